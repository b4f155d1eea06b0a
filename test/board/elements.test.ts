import { describe, expect, it } from 'vitest';
import { assemble } from '../../analysis/elements/assembly.js';
import { solidModuli, youngAlong } from '../../analysis/elements/material.js';
import { cornersOf, locate, meshOutline } from '../../analysis/elements/mesh.js';
import { lowestModes } from '../../analysis/elements/modes.js';
import { deflectionProbe, plateStructure } from '../../analysis/elements/plate.js';
import { areaOf, type Point, signedArea } from '../../analysis/elements/polygon.js';
import { blockStructure } from '../../analysis/elements/solid.js';
import {
  barHertz,
  navierHertz,
  plateHertz,
  rectangle,
  SPRUCE,
  STEEL,
  THICKNESS_METRES,
  tabulatedHertz,
} from '../../analysis/reproduce/board-structures.js';

const panel = (side: number) => ({
  mesh: meshOutline(rectangle(1, 0.6), side),
  thicknessMetres: THICKNESS_METRES,
  material: SPRUCE,
  edge: 'supported' as const,
});
const PANEL_KILOGRAMS = 0.6 * THICKNESS_METRES * SPRUCE.kilogramsPerCubicMetre;
const percentOff = (measured: number, wanted: number) => Math.abs(100 * (measured / wanted - 1));

describe('the mesh', () => {
  const slit: Point[] = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0.53, 1],
    [0.5, 0.2],
    [0.52, 0.93],
    [0, 1],
    [0, 0],
  ];

  it.each([
    ['a turned rectangle', rectangle(1, 0.6, 0.3)],
    ['a slit outline', slit],
    ['the same, clockwise', slit.toReversed()],
  ])('covers %s exactly', (_, outline) => {
    const mesh = meshOutline(outline, 0.11);
    const areas = mesh.triangles.map((_, triangle) => signedArea(...cornersOf(mesh, triangle)));
    expect(Math.min(...areas)).toBeGreaterThan(1e-6);
    expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(areaOf(outline), 10);
  });
});

describe('a plate', () => {
  it('has shapes of unit modal mass', () => {
    const plate = panel(0.06);
    const [{ shape }] = lowestModes(assemble(plateStructure(plate)), 1);
    const { triangle, shares } = locate(plate.mesh, [0.25, 0.2]) ?? expect.unreachable();
    const exact = (2 / Math.sqrt(PANEL_KILOGRAMS)) * Math.sin(Math.PI / 4) * Math.sin(Math.PI / 3);
    expect(percentOff(Math.abs(deflectionProbe(plate.mesh, triangle, shares)(shape)), exact)).toBeLessThan(1);
  });

  it('when free has three rigid modes, then Leissa’s', () => {
    const hertz = plateHertz(rectangle(1, 1), 0.08, STEEL, 'free', 8);
    expect(hertz[2]).toBeLessThan(0.01);
    [13.468, 19.596, 24.27, 34.801, 34.801].forEach((parameter, mode) => {
      expect(percentOff(hertz[3 + mode], tabulatedHertz(parameter, 1, STEEL))).toBeLessThan(1);
    });
  });

  it('with many ribs behaves as if their stiffness and mass were spread over it', () => {
    const section = { bending: 40, twisting: 10, kilogramsPerMetre: 0.1 };
    const beams = Array.from({ length: 10 }, (_, rib) => ({
      from: [(rib + 0.5) / 10, 0] as Point,
      to: [(rib + 0.5) / 10, 0.6] as Point,
      sectionAt: () => section,
    }));
    const [{ hertz }] = lowestModes(assemble(plateStructure({ ...panel(0.05), beams })), 1);
    const [along, across, perArea] = [Math.PI ** 2, (Math.PI / 0.6) ** 2, PANEL_KILOGRAMS / 0.6];
    const bare = perArea * (2 * Math.PI * navierHertz(1, 0.6, SPRUCE, 1)[0]) ** 2;
    const ribs = 10 * across * (section.bending * across + section.twisting * along);
    const exact = Math.sqrt((bare + ribs) / (perArea + 10 * section.kilogramsPerMetre)) / (2 * Math.PI);
    expect(percentOff(hertz, exact)).toBeLessThan(1);
  });

  it('is refused when nothing holds it', () => {
    const loose = assemble(plateStructure({ ...panel(0.1), edge: 'free' }));
    expect(() => lowestModes(loose, 4)).toThrow(/singular/);
  });

  it('gives every mode of a tiny mesh, and refuses more', () => {
    const tiny = assemble(plateStructure(panel(0.3)));
    const all = lowestModes(tiny, tiny.mass.size).map(({ hertz }) => hertz);
    expect(all).toEqual(all.toSorted((a, b) => a - b));
    expect(percentOff(all[0], navierHertz(1, 0.6, SPRUCE, 1)[0])).toBeLessThan(10);
    expect(() => lowestModes(tiny, tiny.mass.size + 1)).toThrow(/too few/);
  });
});

describe('a solid', () => {
  it('turns its moduli with the grain', () => {
    expect(
      solidModuli({ ...SPRUCE, grainRadians: Math.PI / 2 })[1][1] / solidModuli(SPRUCE)[0][0],
    ).toBeCloseTo(1, 9);
  });

  it('cut across the grain bends with the modulus of that direction', () => {
    const material = { ...SPRUCE, grainRadians: 0.5 };
    const strip = blockStructure({
      metres: [1, 0.005, 0.01],
      elementCounts: [40, 1, 1],
      material,
      isFixed: () => false,
    });
    const { hertz } = lowestModes(assemble(strip), 7, { shiftHertz: 20, multiplicity: 6 })[6];
    const speed = Math.sqrt(youngAlong(material, 0) / material.kilogramsPerCubicMetre);
    expect(percentOff(hertz, (22.373 * speed * 0.005) / Math.sqrt(12) / (2 * Math.PI))).toBeLessThan(1);
  });

  it('falls in pitch under compression, and buckles at Euler’s load', () => {
    const euler = (Math.PI ** 2 * STEEL.young[0] * 0.01 ** 4) / 12;
    const pressed = (share: number) =>
      barHertz({ lengthMetres: 1, sideMetres: 0.01, newtons: -share * euler }, 20, 1)[0];
    expect(pressed(0.75) / pressed(0)).toBeCloseTo(0.5, 2);
    expect(() => pressed(1.05)).toThrow(/buckled/);
  });
});
