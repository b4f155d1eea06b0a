// Loads the kernels' potential: the baked squares, and points through which the dense modes join in.
import type { PartOf } from '../../instrument/part-schema.js';
import type { Kernels } from '../../kernels/kernels.js';
import { type Potential, pairCount, pairIndex } from '../../kernels/nonlinear/layout.js';
import { Random } from '../../random.js';
import { unpackRows } from '../stored.js';
import type { ModeTable } from './mode-table.js';

/** A stored square lists the factor of each x_i x_j with i <= j, by rows, and then that of each x_i. */
export function squareLength(modeCount: number): number {
  return (modeCount * (modeCount + 3)) / 2;
}

function writeSquares({ squares, pairedModes }: Potential, { baked }: ModeTable): void {
  const pairs = pairCount(pairedModes);
  for (const [square, values] of unpackRows(baked.squares).entries()) {
    const start = square * (pairs + pairedModes);
    let at = 0;
    for (let first = 0; first < baked.coupledCount; first++) {
      for (let second = first; second < baked.coupledCount; second++)
        squares[start + pairIndex(pairedModes, first, second)] = values[at++];
    }
    squares.set(values.subarray(at), start + pairs);
  }
}

/**
 * Random waves of mean square slope σ² stretch a plate by about E h A σ⁴ / 16 joules. In modes η of unit
 * mass that is this factor, 12 (1 - ν²) / 16, times (Σ ω η²)² / (mass × h²).
 */
const RANDOM_WAVE_FACTOR = 0.68;
/** The mean fourth power of a Gaussian, over its squared variance. */
const KURTOSIS = 3;
/** The spread in frequency of the modes that meet at one point. */
const BAND_OCTAVES = 0.6;
/** The lowest band lies this far below the top of the baked modes, whose lowest it leaves as they are. */
const OVERLAP_OCTAVES = 1.5;

/** Each point takes the slope of one band of modes, so energy climbs from band to band. */
function writePoints(
  potential: Potential,
  table: ModeTable,
  modeCount: number,
  part: PartOf<'nonlinear'>,
): void {
  const { points, pointCount, pointModes } = potential;
  const { baked, ratios } = table;
  const lowest = Math.log2(ratios[baked.hertz.length - 1]) - OVERLAP_OCTAVES;
  const octavesApart = (Math.log2(ratios[modeCount - 1]) - lowest) / pointCount;
  // The fourth powers of the bands add up to this at any frequency.
  const overlap = Math.max((BAND_OCTAVES * Math.sqrt(Math.PI / 2)) / octavesApart, 1);
  const joules =
    (part.denseModes.coupling * RANDOM_WAVE_FACTOR) / (baked.kilograms * baked.thicknessMetres ** 2);
  const scale =
    ((2 * joules) / (KURTOSIS * overlap)) ** 0.25 *
    baked.unitMetres *
    Math.sqrt(Math.PI * baked.hertz[0] * baked.kilograms);
  const random = new Random(part.denseModes.seed + 1);
  for (let point = 0; point < pointCount; point++) {
    for (let mode = 0; mode < modeCount; mode++) {
      const distance = (Math.log2(ratios[mode]) - lowest - point * octavesApart) / BAND_OCTAVES;
      random.draw();
      const slope = Math.sqrt(2 / ratios[mode]) * Math.sin((Math.PI / 2) * random.value);
      points[point * pointModes + mode] = scale * slope * Math.exp(-(distance * distance) / 2);
    }
  }
}

/** Modes above `topRatio` times the first are never coupled. */
export function loadPotential(
  kernels: Kernels,
  table: ModeTable,
  part: PartOf<'nonlinear'>,
  topRatio: number,
): Potential {
  const { baked, ratios } = table;
  const modeCount = ratios.filter((ratio) => ratio <= topRatio).length;
  const pointCount = modeCount > baked.hertz.length ? part.denseModes.pointCount : 0;
  const potential = kernels.addPotential(
    baked.coupledCount,
    baked.squares.peaks.length,
    pointCount && modeCount,
    pointCount,
  );
  writeSquares(potential, table);
  if (pointCount > 0) writePoints(potential, table, modeCount, part);
  return potential;
}

/**
 * Few points stand for the whole plate, so one of them may grow too stiff for the time step. This saturation
 * keeps the stiffest from swinging faster than `mostRatio` times the first mode.
 */
export function saturationOf(
  { points, pointModes, pointCount }: Potential,
  { baked, ratios }: ModeTable,
  mostRatio: number,
): number {
  const mobilities = Array.from({ length: pointCount }, (_, point) =>
    ratios
      .subarray(0, pointModes)
      .reduce((sum, ratio, mode) => sum + (points[point * pointModes + mode] * ratio) ** 2, 0),
  );
  const radiansPerSecond = 2 * Math.PI * baked.hertz[0] * mostRatio;
  return (2 * Math.max(0, ...mobilities)) / (baked.kilograms * (baked.unitMetres * radiansPerSecond) ** 2);
}
