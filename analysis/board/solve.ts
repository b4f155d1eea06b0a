// Computes a soundboard's modes in the form that a preset stores.
import type { BoardPlan } from '../../engine/families/board-plan-schema.js';
import type { StoredModes } from '../../engine/families/board-schema.js';
import { hertz as audible } from '../../engine/families/schema-fields.js';
import { InputError } from '../../engine/input-error.js';
import { fingerprintOf, pack } from '../../engine/resonators/stored.js';
import { assemble } from '../elements/assembly.js';
import { locate, type Mesh } from '../elements/mesh.js';
import { lowestModes } from '../elements/modes.js';
import { deflectionProbe, plateStructure } from '../elements/plate.js';
import { alongPath } from '../elements/polygon.js';
import { radiationTo } from './radiation.js';
import { boardPlate, scaled } from './structure.js';

/** About 8 cm of a piano's bridge, a tenth of the shortest computed wave on it. */
const KEYS_PER_STATION = 3;
/** With fewer, the highest frequencies would be out by more than about 5%. */
const LEAST_NODES_PER_MODE = 6;
const LEAST_PEAK = 1e-4;
const STORED_DIGITS = 5;

interface Station {
  key: number;
  probe(shape: Float64Array): number;
}

function stations(plan: BoardPlan, mesh: Mesh): Station[] {
  return plan.bridges.flatMap(({ path, keys: [low, high] }, bridge) => {
    const points = path.map((point) => scaled(plan, point));
    const steps = Math.ceil((high - low) / KEYS_PER_STATION);
    return Array.from({ length: steps + 1 }, (_, step) => {
      const key = low + Math.round(((high - low) * step) / steps);
      const place = locate(mesh, alongPath(points, (key - low) / (high - low)));
      if (place === undefined) throw new InputError(`bridges[${bridge}] leaves the outline at key ${key}`);
      return { key, probe: deflectionProbe(mesh, place.triangle, place.shares) };
    });
  });
}

function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Rounded, with modes that symmetry gives one frequency set a last digit apart. */
function storedHertz(exact: number[]): number[] {
  const stored: number[] = [];
  for (const hertz of exact) {
    const least = (stored.at(-1) ?? 0) * (1 + 10 ** (1 - STORED_DIGITS));
    stored.push(Number(Math.max(hertz, least).toPrecision(STORED_DIGITS)));
  }
  if (stored.every((hertz) => audible.safeParse(hertz).success)) return stored;
  throw new InputError(
    `its modes run from ${stored[0]} to ${stored.at(-1)} Hz, and must lie between ${audible.minValue} and ` +
      `${audible.maxValue} Hz; change its size or thickness`,
  );
}

/** Throws `InputError`, whose message calls the board "it". */
export function solveBoard(plan: BoardPlan, onProgress?: (share: number) => void): StoredModes {
  const plate = boardPlate(plan);
  const { mesh } = plate;
  const innerNodes = mesh.points.length - mesh.rimCount;
  if (innerNodes < LEAST_NODES_PER_MODE * plan.modeCount) {
    throw new InputError(
      `its mesh has ${innerNodes} inner nodes, and ${plan.modeCount} modes need ` +
        `${LEAST_NODES_PER_MODE * plan.modeCount}; lower "elementMetres" or "modeCount"`,
    );
  }
  const places = stations(plan, mesh);
  const modes = lowestModes(assemble(plateStructure(plate)), plan.modeCount, { onProgress });
  const hertz = storedHertz(modes.map((mode) => mode.hertz));
  const shapes = modes.flatMap(({ shape }) => places.map(({ probe }) => probe(shape)));
  const peak = Number((1.001 * largest(shapes)).toPrecision(STORED_DIGITS));
  if (peak < LEAST_PEAK) throw new InputError('its bridges cannot move; set them further from the rim');
  const [left, right] = plan.ears.map((ear) => radiationTo(mesh, modes, [...scaled(plan, ear), ear[2]]));
  // Pressure for a unit of velocity, which is what the engine reads.
  const radiation = hertz.flatMap((frequency, mode) => [frequency * left[mode], frequency * right[mode]]);
  return {
    fingerprint: fingerprintOf(plan),
    hertz,
    keys: places.map(({ key }) => key),
    peak,
    shapes: pack(shapes, peak),
    radiation: pack(radiation, largest(radiation)),
  };
}
