// Delay lines that end at lossy walls and are mixed by a Hadamard matrix. native/paths.h is its twin.
import type { Samples } from './kernels.js';
import { MAX_FRAMES } from './layout.js';

export const LINES = 16;
export const MAX_PATH_FRAMES = 2 ** 24;
/** Keeps a silent room out of the subnormal numbers. */
export const NOISE_FLOOR = 1e-30;

/** The scalars of a set of paths. Each of the first five has one value for each line. */
export const PathCell = {
  /** A wall's next wave is gain * openness * the arriving one + pole * its last. */
  gains: 0,
  poles: LINES,
  /** State: each wall's last wave. */
  walls: 2 * LINES,
  /** Lines 0 and 1 of every four take the left input. Even lines give the left output. */
  inputWeights: 3 * LINES,
  outputWeights: 4 * LINES,
  /** State: a factor on every reflection, and one on the output. */
  openness: 5 * LINES,
  level: 5 * LINES + 1,
  /** Where those two are going, and the share of the way that they go in each frame. */
  targetOpenness: 5 * LINES + 2,
  targetLevel: 5 * LINES + 3,
  smoothing: 5 * LINES + 4,
} as const;
export const PATH_CELL_COUNT = 5 * LINES + 5;

export interface Paths {
  /** Names it in calls to `Kernels.reflect`. */
  readonly id: number;
  /** The waves under way, line after line. */
  readonly waves: Float64Array;
  /** Line n spans `starts[n]` to `starts[n + 1]` of the waves, and is read and written at `cursors[n]`. */
  readonly starts: Int32Array;
  readonly cursors: Int32Array;
  readonly cells: Float64Array;
  /** The left channel from 0, and the right from MAX_FRAMES. */
  readonly input: Samples;
  readonly output: Samples;
}

const GROUP = 4;
const HADAMARD_SCALE = 1 / Math.sqrt(LINES);
const openness = new Float64Array(MAX_FRAMES);

/** The 16-point transform is done in place as two rounds of four, so that each loop's state fits in registers. */
export function reflect(paths: Paths, frames: number): void {
  const { cells, cursors, starts, output } = paths;
  const smoothing = cells[PathCell.smoothing];
  for (let frame = 0; frame < frames; frame++) {
    cells[PathCell.openness] += smoothing * (cells[PathCell.targetOpenness] - cells[PathCell.openness]);
    openness[frame] = cells[PathCell.openness];
    output[frame] = 0;
    output[MAX_FRAMES + frame] = 0;
  }
  for (let from = 0; from < frames; ) {
    // No line wraps round within a run.
    let count = frames - from;
    for (let line = 0; line < LINES; line++) count = Math.min(count, starts[line + 1] - cursors[line]);
    for (let group = 0; group < GROUP; group++) meetWalls(paths, GROUP * group, from, count);
    for (let line = 0; line < GROUP; line++) scatter(paths, line, from, count);
    for (let line = 0; line < LINES; line++) {
      cursors[line] += count;
      if (cursors[line] === starts[line + 1]) cursors[line] = starts[line];
    }
    from += Math.max(count, 1);
  }
  for (let frame = 0; frame < frames; frame++) {
    cells[PathCell.level] += smoothing * (cells[PathCell.targetLevel] - cells[PathCell.level]);
    output[frame] *= cells[PathCell.level];
    output[MAX_FRAMES + frame] *= cells[PathCell.level];
  }
}

/** The walls of four neighbouring lines, and the first round of the transform. */
function meetWalls(
  { waves, cursors, cells, output }: Paths,
  line: number,
  from: number,
  count: number,
): void {
  const atA = cursors[line] - from;
  const atB = cursors[line + 1] - from;
  const atC = cursors[line + 2] - from;
  const atD = cursors[line + 3] - from;
  const poleA = cells[PathCell.poles + line];
  const poleB = cells[PathCell.poles + line + 1];
  const poleC = cells[PathCell.poles + line + 2];
  const poleD = cells[PathCell.poles + line + 3];
  const gainA = cells[PathCell.gains + line];
  const gainB = cells[PathCell.gains + line + 1];
  const gainC = cells[PathCell.gains + line + 2];
  const gainD = cells[PathCell.gains + line + 3];
  const weightA = cells[PathCell.outputWeights + line];
  const weightB = cells[PathCell.outputWeights + line + 1];
  const weightC = cells[PathCell.outputWeights + line + 2];
  const weightD = cells[PathCell.outputWeights + line + 3];
  let a = cells[PathCell.walls + line];
  let b = cells[PathCell.walls + line + 1];
  let c = cells[PathCell.walls + line + 2];
  let d = cells[PathCell.walls + line + 3];
  for (let frame = from; frame < from + count; frame++) {
    const open = openness[frame];
    a = waves[atA + frame] * gainA * open + NOISE_FLOOR + poleA * a;
    b = waves[atB + frame] * gainB * open + NOISE_FLOOR + poleB * b;
    c = waves[atC + frame] * gainC * open + NOISE_FLOOR + poleC * c;
    d = waves[atD + frame] * gainD * open + NOISE_FLOOR + poleD * d;
    output[frame] += a * weightA + c * weightC;
    output[MAX_FRAMES + frame] += b * weightB + d * weightD;
    waves[atA + frame] = a + b + (c + d);
    waves[atB + frame] = a - b + (c - d);
    waves[atC + frame] = a + b - (c + d);
    waves[atD + frame] = a - b - (c - d);
  }
  cells[PathCell.walls + line] = a;
  cells[PathCell.walls + line + 1] = b;
  cells[PathCell.walls + line + 2] = c;
  cells[PathCell.walls + line + 3] = d;
}

/** The second round, over every fourth line, and the new sound. */
function scatter({ waves, cursors, cells, input }: Paths, line: number, from: number, count: number): void {
  const atA = cursors[line] - from;
  const atB = cursors[line + GROUP] - from;
  const atC = cursors[line + 2 * GROUP] - from;
  const atD = cursors[line + 3 * GROUP] - from;
  const weightA = cells[PathCell.inputWeights + line];
  const weightB = cells[PathCell.inputWeights + line + GROUP];
  const weightC = cells[PathCell.inputWeights + line + 2 * GROUP];
  const weightD = cells[PathCell.inputWeights + line + 3 * GROUP];
  const channel = line & 2 ? MAX_FRAMES : 0;
  const scale = HADAMARD_SCALE;
  for (let frame = from; frame < from + count; frame++) {
    const added = input[channel + frame];
    const a = waves[atA + frame] * scale;
    const b = waves[atB + frame] * scale;
    const c = waves[atC + frame] * scale;
    const d = waves[atD + frame] * scale;
    waves[atA + frame] = a + b + (c + d) + weightA * added;
    waves[atB + frame] = a - b + (c - d) + weightB * added;
    waves[atC + frame] = a + b - (c + d) + weightC * added;
    waves[atD + frame] = a - b - (c - d) + weightD * added;
  }
}
