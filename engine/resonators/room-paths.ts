import type { Context } from '../context.js';
import { MAX_FRAMES } from '../kernels/layout.js';
import { LINES, PathCell, type Paths } from '../kernels/paths.js';
import { Random } from '../random.js';
import { SOUND_METRES_PER_SECOND } from './room-modes.js';

/** The longest path over the shortest. */
const PATH_SPREAD = 5;
const SMOOTHING_PER_SECOND = 300;

function nextPrime(from: number): number {
  for (let candidate = Math.max(from, 2); ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}

/** Paths of unrelated lengths around `sizeMetres`, each driven and heard with a sign of its own. */
export function drawPaths(context: Context, sizeMetres: number): Paths {
  const random = new Random(7);
  const draws = Array.from({ length: 3 * LINES }, () => {
    random.draw();
    return random.value;
  });
  const meanFrames = (sizeMetres / SOUND_METRES_PER_SECOND) * context.sampleRateHertz;
  const starts = new Int32Array(LINES + 1);
  for (let line = 0; line < LINES; line++) {
    const spread = PATH_SPREAD ** ((line + 0.3 * draws[3 * line]) / (LINES - 1) - 0.5);
    starts[line + 1] = starts[line] + nextPrime(Math.round(meanFrames * spread));
  }
  const paths = context.kernels.addPaths(starts[LINES]);
  paths.starts.set(starts);
  paths.cells[PathCell.smoothing] = SMOOTHING_PER_SECOND * context.stepSeconds;
  for (let line = 0; line < LINES; line++) {
    paths.cells[PathCell.inputWeights + line] = Math.sign(draws[3 * line + 1]) / Math.sqrt(LINES / 2);
    paths.cells[PathCell.outputWeights + line] = Math.sign(draws[3 * line + 2]);
  }
  return paths;
}

export function clearPaths({ waves, starts, cursors, cells }: Paths): void {
  waves.fill(0);
  for (let line = 0; line < LINES; line++) {
    cells[PathCell.walls + line] = 0;
    cursors[line] = starts[line];
  }
  cells[PathCell.openness] = 1;
  cells[PathCell.level] = 0;
}

/** What the walls will take from the sum of the squared waves in the next frame. */
export function squaresLostNext({ waves, cursors, cells }: Paths): number {
  const gap = cells[PathCell.targetOpenness] - cells[PathCell.openness];
  const openness = cells[PathCell.openness] + cells[PathCell.smoothing] * gap;
  let squares = 0;
  for (let line = 0; line < LINES; line++) {
    const incident = waves[cursors[line]];
    const pole = cells[PathCell.poles + line];
    const arriving = (incident * cells[PathCell.gains + line] * openness) / (1 - pole);
    squares += incident ** 2 - arriving ** 2 + pole * (arriving - cells[PathCell.walls + line]) ** 2;
  }
  return squares;
}

/** What the input added to that sum in a run of one frame. */
export function squaresSuppliedLast({ waves, starts, cursors, cells, input }: Paths): number {
  let squares = 0;
  for (let line = 0; line < LINES; line++) {
    const added = cells[PathCell.inputWeights + line] * input[line & 2 ? MAX_FRAMES : 0];
    const written = (cursors[line] === starts[line] ? starts[line + 1] : cursors[line]) - 1;
    squares += added * (2 * waves[written] - added);
  }
  return squares;
}

export function storedSquares({ waves, cells }: Paths): number {
  let squares = 0;
  for (const wave of waves) squares += wave * wave;
  for (let line = 0; line < LINES; line++) {
    const pole = cells[PathCell.poles + line];
    squares += (pole / (1 - pole)) * cells[PathCell.walls + line] ** 2;
  }
  return squares;
}
