// The lowest solutions of Δu + k² u = 0 that vanish on an outline.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../../engine/input-error.js';
import { weylWavenumber } from '../../engine/resonators/membrane-head.js';
import { meshOutline } from '../elements/mesh.js';
import { areaOf, contains, type Point } from '../elements/polygon.js';
import { Collocation } from './collocation.js';
import { boundsOf, Rim } from './rim.js';
import { scatterNodes } from './scatter.js';

export interface LaplaceModes {
  /** In radians per metre, rising. */
  wavenumbers: number[];
  /** Each shape's mean over the area. Its mean square is 1. */
  means: number[];
  /** Points spread over the inside. */
  nodes: Point[];
  /** A row for each point, which must lie inside, and a column for each mode. */
  shapesAt(points: Point[]): Matrix;
}

const NODES_PER_WAVE = 3.3;
/** The nodes are never coarser than this many modes need, or they would not follow the outline. */
const LEAST_RESOLVED_MODES = 40;
const MOST_RIM_SPACINGS = 400;
const TOO_NARROW = 'its outline is too narrow for its length; widen it, or ask for fewer modes';
/** Of the points at which the shapes are checked, inside and on the rim, in spacings of the nodes. */
const SAMPLE_SPACING = 0.55;
const CHECK_SPACING = 0.23;
/** Root mean squares, as shares of a shape's own: what is left of the equation, and motion at the rim. */
const MOST_RESIDUAL = 0.15;
const MOST_RIM_MOTION = 0.03;

/** The middles of a grid's cells, and how many cells' worth the area is. */
function samplesIn(outline: Point[]): { samples: Point[]; cells: number } {
  const bounds = boundsOf(outline);
  const [xs, ys] = [0, 1].map((axis) => {
    const [low, high] = [bounds[axis], bounds[axis + 2]];
    const count = Math.ceil((high - low) / SAMPLE_SPACING);
    return Array.from({ length: count }, (_, index) => low + ((index + 0.5) * (high - low)) / count);
  });
  return {
    samples: ys.flatMap((y) => xs.map((x): Point => [x, y])).filter((point) => contains(outline, point)),
    cells: (areaOf(outline) * xs.length * ys.length) / ((bounds[2] - bounds[0]) * (bounds[3] - bounds[1])),
  };
}

const columnSizes = (matrix: Matrix): number[] => matrix.clone().mul(matrix).mean('column').map(Math.sqrt);

/**
 * Collocation is not symmetric, so twins come out askew, or as a complex pair. These are the combinations
 * of the shapes that are orthonormal and make the Laplacian's symmetric part diagonal.
 */
function straighten(
  values: Matrix,
  laplacians: Matrix,
  cells: number,
): { squares: number[]; weights: Matrix } {
  const eigen = (matrix: Matrix): EigenvalueDecomposition =>
    new EigenvalueDecomposition(matrix.add(matrix.transpose()).div(2 * cells), {
      assumeSymmetric: true,
    });
  const overlaps = eigen(values.transpose().mmul(values));
  const unit = overlaps.eigenvectorMatrix.divRowVector(overlaps.realEigenvalues.map(Math.sqrt));
  const stiffness = eigen(unit.transpose().mmul(values.transpose().mmul(laplacians)).mmul(unit).neg());
  return { squares: stiffness.realEigenvalues, weights: unit.mmul(stiffness.eigenvectorMatrix) };
}

/** Throws `InputError` for an outline on which the answer fails its own check. */
export function laplaceModes(
  corners: Point[],
  count: number,
  onProgress?: (share: number) => void,
): LaplaceModes {
  const area = areaOf(corners);
  if (!(area > 0)) throw new InputError('its outline encloses nothing, or crosses itself');
  const perimeter = new Rim(corners).length;
  const highest = weylWavenumber(area, perimeter, Math.max(count, LEAST_RESOLVED_MODES));
  const spacing = (2 * Math.PI) / (NODES_PER_WAVE * highest);
  if (perimeter / spacing > MOST_RIM_SPACINGS) throw new InputError(TOO_NARROW);
  const scaled = (points: Point[]): Point[] => points.map(([x, y]) => [x / spacing, y / spacing]);
  const { points, rimCount } = meshOutline(corners, spacing);
  const rim = new Rim(scaled(points.slice(0, rimCount)));
  const inner = scaled(points.slice(rimCount));
  const nodes = scatterNodes(rim, inner);
  if (inner.length < 1.5 * count) throw new InputError(TOO_NARROW);

  const collocation = new Collocation(nodes);
  // A mode's Laplacian vanishes on the rim as the mode does, so only the inner centres are loaded.
  const green = collocation.green().subMatrix(0, inner.length - 1, 0, inner.length - 1);
  onProgress?.(0.3);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(green.neg());
  onProgress?.(0.8);
  // The spare ones keep the last mode's twin among them.
  const lowest = [...inner.keys()]
    .sort((a, b) => realEigenvalues[b] - realEigenvalues[a])
    .slice(0, count + 3);
  const loads = eigenvectorMatrix.subMatrixColumn(lowest);
  const sizes = columnSizes(loads).map((size, mode) => size * realEigenvalues[lowest[mode]]);
  const padded = Matrix.zeros(nodes.centres.length, lowest.length).setSubMatrix(
    loads.divRowVector(sizes),
    0,
    0,
  );
  const found = collocation.weights(padded);

  const { samples, cells } = samplesIn(rim.outline);
  const [values, laplacians] = [collocation.reader(found)(samples), collocation.laplacians(found, samples)];
  const straight = straighten(values, laplacians, cells);
  const squares = straight.squares.slice(0, count);
  const weights = straight.weights.subMatrix(0, lowest.length - 1, 0, count - 1);
  const means = values
    .mmul(weights)
    .sum('column')
    .map((sum) => sum / cells);
  const modes = found.mmul(weights.clone().mulRowVector(means.map((mean) => (mean < 0 ? -1 : 1))));

  const residual = Math.max(
    ...columnSizes(laplacians.mmul(weights).divRowVector(squares).add(values.mmul(weights))),
  );
  const rimPoints = rim.pieces(CHECK_SPACING).map(([from, to]) => rim.at((from + to) / 2));
  const read = collocation.reader(modes);
  const rimMotion = Math.max(...columnSizes(read(rimPoints)));
  if (!(squares[0] > 0 && residual < MOST_RESIDUAL && rimMotion < MOST_RIM_MOTION))
    throw new InputError(
      'its modes cannot be found accurately; round its sharpest corners, or widen its slits',
    );
  return {
    wavenumbers: squares.map((square) => Math.sqrt(square) / spacing),
    means: means.map(Math.abs),
    nodes: points.slice(rimCount),
    shapesAt: (places) => read(scaled(places)),
  };
}
