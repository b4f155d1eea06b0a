// From a string, beam or plate to a few coupled modes (Givois et al. 2019).

import { InputError } from '../../engine/input-error.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { dot, largest, scaled } from '../algebra/vectors.js';
import type { Row } from '../elements/sparse-rows.js';
import { oriented, type PlacedMode } from '../structures/orient.js';
import { Condensation } from '../structures/shallow/condensation.js';
import { isShallow, shallowModel } from '../structures/shallow/index.js';
import { SPARE_MODES, spectrumOf } from '../structures/vibration.js';
import type { Reduction, ReductionOptions } from './reduction.js';
import { squaresOf } from './squares.js';

export type { Reduction } from './reduction.js';

const USUAL_MODES = 12;
const MOST_COUPLED_MODES = 256;
const MOST_SQUARES = 512;
/** About one mode in eight of a symmetric plate shares the first one's symmetry. */
const CANDIDATES_PER_PARTNER = 8;
const MOST_CANDIDATES = 120;
/** Of the energy in the most driven mode; anything less is the rounding of a coupling that symmetry forbids. */
const LEAST_DRIVE = 1e-12;
const MODES_SHARE = 0.4;

function checkCount(what: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new InputError(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

function check({ modeCount, leadMode, modes, squareCount }: ReductionOptions): void {
  checkCount('the count of coupled modes', modes?.length ?? modeCount, 1, MOST_COUPLED_MODES);
  checkCount('the count of squares', squareCount, 0, MOST_SQUARES);
  for (const number of [leadMode, ...(modes ?? [])])
    checkCount('a mode’s number', number, 1, MOST_COUPLED_MODES);
  if (new Set(modes).size < (modes?.length ?? 0)) throw new InputError('its list of modes holds one twice');
}

/** The lead and the modes in which its motion would store the most energy, in rising order. */
function partners(condensation: Condensation, modes: PlacedMode[], lead: number, count: number): number[] {
  const { strain, size, parts } = condensation.model;
  const { shape, deflections, hertz } = modes[lead - 1];
  const drives = modes.map(() => 0);
  for (const sign of [-1, 1]) {
    const motion = scaled(shape, (sign * parts.amplitudeMetres) / largest(deflections));
    const slopes = strain.slopes.times(motion);
    const [stresses, linear] = condensation
      .relaxed([strain.strainsOf(motion, slopes), strain.linear.times(motion)])
      .map((strains) => strain.stressesOf(strains));
    const force = strain.linear.addTransposed(
      new Float64Array(size),
      stresses.map((stress, at) => stress - linear[at]),
    );
    strain.slopes.addTransposed(force, strain.addPull(new Float64Array(slopes.length), stresses, slopes));
    for (const [at, mode] of modes.entries())
      drives[at] += (dot(mode.shape, force) / Math.max(mode.hertz, hertz)) ** 2;
  }
  const least = LEAST_DRIVE * Math.max(...drives);
  const driven = [...drives.keys()]
    .filter((at) => at !== lead - 1 && drives[at] > least)
    .sort((a, b) => drives[b] - drives[a]);
  return [lead, ...driven.slice(0, count - 1).map((at) => at + 1)].sort((a, b) => a - b);
}

/** The lowest modes that a reduction can choose from. */
export function candidateModes(condensation: Condensation, options: ReductionOptions): PlacedMode[] {
  const { modeCount, leadMode, modes: listed, onProgress } = options;
  const needed = listed ? Math.max(...listed) : (leadMode ?? modeCount ?? 1);
  const pool = Math.min(CANDIDATES_PER_PARTNER * (modeCount ?? USUAL_MODES), MOST_CANDIDATES);
  const sought = listed ? needed : leadMode ? Math.max(pool, 2 * leadMode) : (modeCount ?? USUAL_MODES);
  const { modes } = spectrumOf(condensation.vibration(), needed, {
    upTo: sought + SPARE_MODES,
    onProgress: (share) => onProgress?.(MODES_SHARE * share, 'finding the modes'),
  });
  return oriented(condensation.model, modes).slice(0, sought);
}

/** Couples some of the modes, which are given in rising order from the first. */
export function reduceModes(
  condensation: Condensation,
  all: PlacedMode[],
  options: ReductionOptions,
): Reduction {
  const {
    modeCount = USUAL_MODES,
    leadMode,
    squareCount,
    thicknesses = 1,
    rolloff = 1,
    onProgress,
  } = options;
  const { model } = condensation;
  const { kilograms, amplitudeMetres, pressure } = model.parts;
  const lowest = all.slice(0, modeCount).map((_, at) => at + 1);
  const modeNumbers = [
    ...(options.modes ?? (leadMode ? partners(condensation, all, leadMode, modeCount) : lowest)),
  ];
  const modes = modeNumbers.map((number) => all[number - 1]);
  const size = modes.length;
  const shapes = modes.map(({ shape }) => shape);

  const weights = modes.map(({ hertz }) => (hertz / modes[0].hertz) ** -rolloff);
  const typical = thicknesses * amplitudeMetres * Math.sqrt(kilograms / dot(weights, weights));
  const amplitudes = weights.map((weight) => typical * weight);
  const squares = squaresOf(condensation, shapes, amplitudes, squareCount, (share, stage) =>
    onProgress?.(MODES_SHARE + (1 - MODES_SHARE) * share, stage),
  );
  // Whatever linear stiffness the squares do not hold stays here, so no pitch depends on their number.
  const bending = new Float64Array(size * size);
  for (const [row, { hertz }] of modes.entries()) {
    bending[row * size + row] = (2 * Math.PI * hertz) ** 2;
    for (const { linear } of squares) {
      for (let column = 0; column < size; column++)
        bending[row * size + column] -= linear[row] * linear[column];
    }
  }
  // A short wave can miss every place, but no peak lies below the root mean square.
  const peaks = Float64Array.from(modes, ({ deflections }) =>
    Math.max(largest(deflections), kilograms ** -0.5),
  );
  return {
    modeNumbers,
    hertz: Float64Array.from(modes, ({ hertz }) => hertz),
    bending,
    squares,
    flat: model.strain.flat,
    thicknessMetres: model.thicknessMetres,
    kilograms,
    peaks,
    scales: peaks.map((peak) => amplitudeMetres / peak),
    places: model.places,
    pressure: Float64Array.from(shapes, (shape) => dot(shape, pressure)),
    shapesAt(place) {
      const { columns, values } = model.parts.rowsAt(place).at(-1) as Row;
      return Float64Array.from(shapes, (shape) => {
        let sum = 0;
        for (let at = 0; at < columns.length; at++)
          if (columns[at] >= 0) sum += values[at] * shape[columns[at]];
        return sum;
      });
    },
  };
}

/** For a string, beam or plate. Throws `InputError`, whose message calls the structure "it". */
export function reduce(plan: StructurePlan, options: ReductionOptions = {}): Reduction {
  if (!isShallow(plan))
    throw new InputError(`only a string, beam or plate reduces to coupled modes, and it is a ${plan.type}`);
  check(options);
  const condensation = new Condensation(shallowModel(plan));
  return reduceModes(condensation, candidateModes(condensation, options), options);
}
