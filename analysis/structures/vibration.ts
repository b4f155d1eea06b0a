// The modes of any structure, held or loose, without its rigid motions.

import { InputError } from '../../engine/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import { Skyline } from '../algebra/skyline.js';
import { dot, patternless, scaled } from '../algebra/vectors.js';
import { type Mode, softestPairs } from '../elements/modes.js';
import { Subset } from './subset.js';

export interface Vibration {
  stiffness: BandMatrix;
  mass: BandMatrix;
  /** The unknowns that have inertia. The others follow them at once. */
  moving: Subset;
  /** Whether the others stay still, so that they can be left out of the solves. */
  uncoupled: boolean;
  /** The most rigid motions that such a structure can have. */
  mostRigid: number;
  /** How to get more unknowns, as advice. */
  refinement: string;
}

type Solved = Pick<Vibration, 'stiffness' | 'mass' | 'moving'>;
type Solver = (loads: Float64Array[]) => void;

interface Spectrum {
  /** With zeros for the unknowns that have no inertia. */
  modes: Mode[];
  rigidCount: number;
}

const MOST_MODES = 400;
/** A mode that symmetry gives the last one's frequency must be found too, to tell the two apart. */
export const SPARE_MODES = 2;
/** Shares of the stiffness that each unknown has alone: a shift that barely holds a loose structure... */
const SLIGHT_SHARE = 1e-12;
/** ...and the stiffness that rounding leaves in a rigid motion. */
const RIGID_SHARE = 1e-14;
const PROBING_ROUNDS = 4;
const LOOSE = 'its stiffness is singular: some part of it is loose, buckled or far too soft';

function diagonalOf({ entries, size, reach }: BandMatrix): Float64Array {
  return Float64Array.from({ length: size }, (_, row) => entries[row * (reach + 1)]);
}

/** Solves (K + shift M) x = load in place, with M only for the moving unknowns. A shift of -ω² gives the response at ω. */
export function responder({ stiffness, mass, moving }: Solved, shift: number): Solver {
  const { size } = stiffness;
  const { entries, reach } = new BandMatrix(size, Math.max(stiffness.reach, mass.reach));
  const moves = moving.spread(new Float64Array(moving.size).fill(1));
  for (let row = 0; row < size; row++) {
    for (let column = row; column <= row + stiffness.reach; column++) {
      entries[row * reach + column] = stiffness.entries[row * stiffness.reach + column];
    }
    for (let column = row; column <= row + mass.reach && column < size; column++) {
      entries[row * reach + column] +=
        shift * moves[row] * moves[column] * mass.entries[row * mass.reach + column];
    }
  }
  const factors = new Skyline({ entries, size, reach });
  if (shift >= 0 && !factors.isPositive) throw new InputError(LOOSE);
  return (loads) => factors.solve(loads);
}

/** Likewise, for loads on the moving unknowns alone. */
function deflector(solved: Solved, shift: number): Solver {
  const { moving } = solved;
  const respond = responder(solved, shift);
  return (loads) => {
    const wholes = loads.map((load) => moving.spread(load));
    respond(wholes);
    for (const [at, load] of loads.entries()) load.set(moving.pick(wholes[at]));
  };
}

/** In rising order, with unit masses: at least `count` of them, and `upTo` if it has so many. */
export function spectrumOf(
  vibration: Vibration,
  count: number,
  { upTo = count, onProgress }: { upTo?: number; onProgress?(share: number): void } = {},
): Spectrum {
  const { moving, mostRigid, refinement } = vibration;
  if (!Number.isInteger(count) || count < 1 || count > MOST_MODES) {
    throw new InputError(`from 1 to ${MOST_MODES} modes can be computed, not ${count}`);
  }
  const mass = moving.block(vibration.mass);
  const diagonal = moving.pick(diagonalOf(vibration.stiffness));
  const inertias = diagonalOf(mass);
  const ratios = diagonal.map((stiffness, at) => stiffness / inertias[at]).sort();
  let shift = SLIGHT_SHARE * ratios[Math.floor(ratios.length / 2)];
  const solved = vibration.uncoupled
    ? {
        stiffness: moving.block(vibration.stiffness),
        mass,
        moving: new Subset(Array.from(diagonal, () => true)),
      }
    : vibration;
  let deflect = deflector(solved, shift);
  const isRigid = ([softness, shape]: [number, Float64Array]): boolean =>
    1 / softness - shift <
    RIGID_SHARE * shape.reduce((sum, value, at) => sum + diagonal[at] * value * value, 0);

  // Inverse iteration finds a rigid motion at once, if there is one.
  let softest: [number, Float64Array] = [0, patternless(mass.size)];
  for (let round = 0; round < PROBING_ROUNDS; round++) {
    const load = mass.times(softest[1]);
    const shape = load.slice();
    deflect([shape]);
    const square = dot(shape, mass.times(shape));
    softest = [square / dot(shape, load), scaled(shape, 1 / Math.sqrt(square))];
  }
  let rigidCount = 0;
  if (1 / softest[0] < 2 * shift || isRigid(softest)) {
    const first = softestPairs(mass, deflect, Math.min(mostRigid + 1, mass.size), {
      multiplicity: mostRigid + 1,
    });
    rigidCount = first.filter(isRigid).length;
    if (rigidCount > mostRigid) throw new InputError(LOOSE);
    if (rigidCount < first.length) {
      // Under so slight a shift the rigid motions would drown the digits of the others.
      shift = 1 / first[rigidCount][0];
      deflect = deflector(solved, shift);
    }
  }

  const most = mass.size - rigidCount;
  if (most < count) {
    throw new InputError(`it has only ${most} modes where ${count} are asked for; ${refinement}`);
  }
  const multiplicity = Math.max(rigidCount, 4);
  const pairs = softestPairs(mass, deflect, Math.min(upTo, most) + rigidCount, { multiplicity, onProgress });
  const modes = pairs.slice(rigidCount).map(([softness, shape]) => ({
    hertz: Math.sqrt(1 / softness - shift) / (2 * Math.PI),
    shape: moving.spread(shape),
  }));
  if (!modes.every(({ hertz }) => hertz > 0 && Number.isFinite(hertz))) throw new InputError(LOOSE);
  return { modes, rigidCount };
}
