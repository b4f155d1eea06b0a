// The lowest modes of K x = ω² M x, by block Lanczos on the inverse with full reorthogonalisation.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../../engine/input-error.js';
import { Random } from '../../engine/random.js';
import type { BandMatrix } from '../algebra/band-matrix.js';
import { addMixture, dotsWith, mixture } from '../algebra/batches.js';
import { Skyline } from '../algebra/skyline.js';
import { addScaled, dot } from '../algebra/vectors.js';
import type { Assembly } from './assembly.js';
import { type SparseRows, sparseOf } from './sparse-rows.js';

export interface Mode {
  hertz: number;
  /** Every node's freedoms in turn, scaled to a modal mass of 1 kg. */
  shape: Float64Array;
}

interface ModeOptions {
  /** Lets a structure that nothing holds be solved. Choose it near the lowest mode that bends. */
  shiftHertz?: number;
  /** The most modes that may share one frequency; a free solid has six. */
  multiplicity?: number;
  /** Called now and then with the rough share of the work that is done. */
  onProgress?(share: number): void;
}

/** Of the residual; the error of a frequency goes with its square. */
const TOLERANCE = 1e-7;
/** A pivot that has lost this much of its diagonal entry is rounding error. */
const LEAST_PIVOT_SHARE = 1e-11;
/** A vector that shrinks this much on being made orthogonal held nothing new. */
const LEAST_NEW_SHARE = 1e-12;
/** A pass of Gram-Schmidt that takes less than this share of what it leaves need not be repeated. */
const SETTLED_SHARE = 0.1;

function factored({ stiffness, mass }: Assembly, shift: number): Skyline {
  const { reach } = stiffness;
  const shifted = stiffness.copy();
  if (shift !== 0) addScaled(shifted.entries, shift, mass.entries);
  const factors = new Skyline(shifted);
  if (
    !factors.pivots.every(
      (pivot, row) => pivot > LEAST_PIVOT_SHARE * Math.abs(stiffness.entries[row * (reach + 1)]),
    )
  ) {
    throw new InputError('its stiffness is singular: some part of it is loose, buckled or far too soft');
  }
  return factors;
}

/** Vectors that are orthonormal through the mass matrix. */
class Basis {
  readonly vectors: Float64Array[] = [];
  /** The mass matrix times each. */
  readonly momenta: Float64Array[] = [];
  private readonly random = new Random(1);

  /** A new vector lies mostly along the last `recentCount`. */
  constructor(
    private readonly mass: SparseRows,
    private readonly recentCount: number,
  ) {}

  addRandom(): void {
    const vector = new Float64Array(this.mass.count).map(() => {
      this.random.draw();
      return this.random.value;
    });
    this.add(vector);
  }

  /** Takes in what is new in a vector, and returns the vector's coordinates. */
  add(vector: Float64Array): number[] {
    const coordinates = this.vectors.map(() => 0);
    const remove = (first: number): number => {
      const shares = dotsWith(this.momenta.slice(first), vector);
      addMixture(vector, -1, this.vectors.slice(first), shares);
      for (const [index, share] of shares.entries()) coordinates[first + index] += share;
      return Math.hypot(...shares);
    };
    remove(Math.max(this.vectors.length - this.recentCount, 0));
    // Rounding leaves traces of all the others, which would return as false copies of modes.
    const traces = remove(0);
    if (this.vectors.length === this.mass.count) return coordinates;
    let momentum = this.mass.times(vector);
    if (!(traces < SETTLED_SHARE * Math.sqrt(dot(vector, momentum)))) {
      remove(0);
      momentum = this.mass.times(vector);
    }
    const length = Math.sqrt(dot(vector, momentum));
    if (coordinates.length > 0 && !(length > LEAST_NEW_SHARE * Math.hypot(...coordinates))) {
      this.addRandom();
      return coordinates;
    }
    this.vectors.push(vector.map((value) => value / length));
    this.momenta.push(momentum.map((value) => value / length));
    return [...coordinates, length];
  }
}

/** The largest eigenvalues of the projected operator with their vectors, or nothing if any is unsettled. */
function settledPairs(columns: number[][], count: number): [number, number[]][] | undefined {
  const size = columns.length;
  const projected = new Matrix(size, size);
  columns.forEach((column, index) => {
    for (let row = index; row < Math.min(column.length, size); row++) {
      projected.set(row, index, column[row]);
      projected.set(index, row, column[row]);
    }
  });
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, {
    assumeSymmetric: true,
  });
  const pairs = realEigenvalues
    .map((value, index): [number, number[]] => [value, eigenvectorMatrix.getColumn(index)])
    .sort(([a], [b]) => b - a)
    .slice(0, count);
  const rowCount = Math.max(...columns.map(({ length }) => length));
  const settled = pairs.every(([value, weights]) => {
    const residual = Array.from({ length: rowCount - size }, (_, extra) =>
      columns.reduce((sum, column, index) => sum + (column[size + extra] ?? 0) * weights[index], 0),
    );
    return Math.hypot(...residual) <= TOLERANCE * value;
  });
  return settled ? pairs : undefined;
}

/**
 * The largest eigenvalues of K⁻¹ M with their unit-mass vectors, where `deflect` turns loads into K⁻¹ times
 * them in place.
 */
export function softestPairs(
  mass: BandMatrix,
  deflect: (loads: Float64Array[]) => void,
  count: number,
  { multiplicity = 3, onProgress }: Omit<ModeOptions, 'shiftHertz'> = {},
): [number, Float64Array][] {
  const { size } = mass;
  const basis = new Basis(sparseOf(mass), 2 * multiplicity);
  for (let start = 0; start < Math.min(multiplicity, size); start++) basis.addRandom();
  const columns: number[][] = [];
  const usualSteps = Math.ceil(2.5 * count) + 10 * multiplicity;
  for (let steps = usualSteps; steps < 4 * usualSteps; steps = Math.ceil(1.25 * steps)) {
    while (columns.length < Math.min(steps, size)) {
      const deflections = basis.momenta.slice(columns.length, steps).map((momentum) => momentum.slice());
      deflect(deflections);
      for (const deflection of deflections) columns.push(basis.add(deflection));
      onProgress?.(Math.min(columns.length / usualSteps, 1));
    }
    const pairs = settledPairs(columns, count);
    if (pairs !== undefined) return pairs.map(([value, weights]) => [value, mixture(basis.vectors, weights)]);
  }
  throw new InputError('its modes lie too close together to be told apart; ask for more or fewer');
}

/** In rising order. Throws `InputError` for a structure that is singular or has too few unknowns. */
export function lowestModes(assembly: Assembly, count: number, options: ModeOptions = {}): Mode[] {
  const { size } = assembly.mass;
  if (count > size) {
    throw new InputError(`it has ${size} unknowns, too few for ${count} modes; use smaller elements`);
  }
  const shift = (2 * Math.PI * (options.shiftHertz ?? 0)) ** 2;
  const factors = factored(assembly, shift);
  return softestPairs(assembly.mass, (loads) => factors.solve(loads), count, options).map(
    ([value, free]) => ({
      hertz: Math.sqrt(Math.max(1 / value - shift, 0)) / (2 * Math.PI),
      shape: Float64Array.from(assembly.rows, (row) => (row < 0 ? 0 : free[row])),
    }),
  );
}
