// Plates and bars whose frequencies are known in closed form, solved by the finite elements.
import { assemble } from '../elements/assembly.js';
import { isotropic, type Material } from '../elements/material.js';
import { meshOutline } from '../elements/mesh.js';
import { lowestModes } from '../elements/modes.js';
import { type Edge, plateStructure } from '../elements/plate.js';
import { type Point, turned } from '../elements/polygon.js';
import { type Block, blockStructure } from '../elements/solid.js';

export const THICKNESS_METRES = 0.008;
export const STEEL: Material = isotropic(202e9, 0.3, 7850);
export const SPRUCE: Material = {
  young: [11e9, 0.65e9, 0.65e9],
  shear: [0.66e9, 0.66e9, 0.04e9],
  poisson: [0.3, 0.3, 0.4],
  kilogramsPerCubicMetre: 380,
  grainRadians: 0,
};

export function rectangle(length: number, width: number, radians = 0): Point[] {
  const corners: Point[] = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ];
  return corners.map((corner) => turned(corner, radians));
}

export function ellipse(along: number, across: number, corners: number): Point[] {
  return Array.from({ length: corners }, (_, corner) => {
    const [x, y] = turned([1, 0], (2 * Math.PI * corner) / corners);
    return [along * x, across * y];
  });
}

export function plateHertz(
  outline: Point[],
  sideMetres: number,
  material: Material,
  edge: Edge,
  count: number,
): number[] {
  const plate = { mesh: meshOutline(outline, sideMetres), thicknessMetres: THICKNESS_METRES, material, edge };
  const modes = lowestModes(assemble(plateStructure(plate)), count, { shiftHertz: edge === 'free' ? 20 : 0 });
  return modes.map(({ hertz }) => hertz);
}

/** D / ρh along the grain, across it, and for the mixed term D12 + 2 D66. */
function rigidities({ young, shear, poisson, kilogramsPerCubicMetre }: Material): number[] {
  const narrowing = 1 - (poisson[0] ** 2 * young[1]) / young[0];
  const moduli = [
    young[0] / narrowing,
    young[1] / narrowing,
    (poisson[0] * young[1]) / narrowing + 2 * shear[0],
  ];
  return moduli.map((modulus) => (modulus * THICKNESS_METRES ** 2) / (12 * kilogramsPerCubicMetre));
}

/** Navier's solution for a supported rectangle with the grain along its length. */
export function navierHertz(length: number, width: number, material: Material, count: number): number[] {
  const [along, across, mixed] = rigidities(material);
  const orders = Array.from({ length: count }, (_, order) => order + 1);
  const all = orders.flatMap((m) =>
    orders.map((n) => {
      const [p, q] = [(m / length) ** 2, (n / width) ** 2];
      return (Math.PI / 2) * Math.sqrt(along * p * p + 2 * mixed * p * q + across * q * q);
    }),
  );
  return all.sort((a, b) => a - b).slice(0, count);
}

/** From ω a² √(ρh / D), the form in which plates are tabulated. */
export function tabulatedHertz(parameter: number, metres: number, material: Material): number {
  return (parameter * Math.sqrt(rigidities(material)[0])) / (2 * Math.PI * metres ** 2);
}

/**
 * Spruce with Huber's shear modulus, √(E1 E2) / 2(1 + √(ν12 ν21)). Shrinking its plate across the
 * grain by `HUBER_SHRINK` gives exactly the modes of an isotropic one, whatever holds its rim.
 */
export const HUBER_SHRINK: number = (SPRUCE.young[1] / SPRUCE.young[0]) ** (1 / 4);
const huberShear = (SPRUCE.young[0] * HUBER_SHRINK ** 2) / (2 * (1 + SPRUCE.poisson[0] * HUBER_SHRINK ** 2));
export const HUBER_SPRUCE: Material = { ...SPRUCE, shear: [huberShear, SPRUCE.shear[1], SPRUCE.shear[2]] };

export interface Bar {
  lengthMetres: number;
  /** Of its square section. */
  sideMetres: number;
  newtons: number;
}

/** A steel bar whose end faces cannot move sideways, but may tilt about their centres unless `clamped`. */
function barBlock({ lengthMetres, sideMetres, newtons }: Bar, bricks: number, clamped: boolean): Block {
  return {
    metres: [lengthMetres, sideMetres, sideMetres],
    elementCounts: [bricks, 1, 1],
    material: STEEL,
    prestress: [
      [newtons / sideMetres ** 2, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ],
    isFixed: ([x, y, z], axis) => (x === 0 || x === 1) && (clamped || axis > 0 || (y === 0.5 && z === 0.5)),
  };
}

/** Each partial of a pinned bar, which comes in two polarisations, once. */
export function barHertz(bar: Bar, bricks: number, partials: number): number[] {
  const modes = lowestModes(assemble(blockStructure(barBlock(bar, bricks, false))), 2 * partials);
  return modes.filter((_, index) => index % 2 === 1).map(({ hertz }) => hertz);
}

export function stiffStringHertz({ lengthMetres, sideMetres, newtons }: Bar, partial: number): number {
  const wavenumber = (Math.PI * partial) / lengthMetres;
  const bending = (STEEL.young[0] * sideMetres ** 4) / 12;
  const kilogramsPerMetre = STEEL.kilogramsPerCubicMetre * sideMetres ** 2;
  return (wavenumber * Math.sqrt((newtons + bending * wavenumber ** 2) / kilogramsPerMetre)) / (2 * Math.PI);
}

/** The lowest of `count` modes that moves mostly along a clamped bar, or NaN. */
export function longitudinalHertz(bar: Bar, bricks: number, count: number): number {
  const modes = lowestModes(assemble(blockStructure(barBlock(bar, bricks, true))), count);
  const isAxial = (shape: Float64Array): boolean =>
    shape.reduce((sum, value, freedom) => sum + (freedom % 3 === 0 ? 1 : -1) * value ** 2, 0) > 0;
  return modes.find(({ shape }) => isAxial(shape))?.hertz ?? Number.NaN;
}
