// The lowest modes of K x = ω² M x, by block Lanczos on the inverse with full reorthogonalisation.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { Random } from '../../engine/random.js';
import { InputError } from '../../host-bridge/input-error.js';
import { BandMatrix } from '../algebra/band-matrix.js';
import { addScaled, combine, dot } from '../algebra/vectors.js';
import type { Assembly } from './assembly.js';

export interface Mode {
  hertz: number;
  /** Every node's freedoms in turn, scaled to a modal mass of 1 kg. */
  shape: Float64Array;
}

export interface ModeOptions {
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

function factored({ stiffness, mass }: Assembly, shift: number): BandMatrix {
  const { size, reach } = stiffness;
  const factors = new BandMatrix(size, reach);
  factors.entries.set(stiffness.entries);
  addScaled(factors.entries, shift, mass.entries);
  factors.factor();
  for (let diagonal = 0; diagonal < factors.entries.length; diagonal += reach + 1) {
    const pivot = 1 / factors.entries[diagonal];
    if (!(pivot > LEAST_PIVOT_SHARE * Math.abs(stiffness.entries[diagonal]))) {
      throw new InputError('its stiffness is singular: some part of it is loose, buckled or far too soft');
    }
  }
  return factors;
}

/** Vectors that are orthonormal through the mass matrix. */
class Basis {
  readonly vectors: Float64Array[] = [];
  /** The mass matrix times each. */
  readonly momenta: Float64Array[] = [];
  private readonly random = new Random(1);

  constructor(private readonly mass: BandMatrix) {}

  addRandom(): void {
    const vector = new Float64Array(this.mass.size).map(() => {
      this.random.draw();
      return this.random.value;
    });
    this.add(vector);
  }

  /** Takes in what is new in a vector, and returns the vector's coordinates. */
  add(vector: Float64Array): number[] {
    const coordinates = this.vectors.map(() => 0);
    // One pass of Gram-Schmidt leaves rounding errors that would return as false copies of modes.
    for (let pass = 0; pass < 2; pass++) {
      this.vectors.forEach((known, index) => {
        const share = dot(this.momenta[index], vector);
        addScaled(vector, -share, known);
        coordinates[index] += share;
      });
    }
    if (this.vectors.length === this.mass.size) return coordinates;
    const momentum = new Float64Array(vector.length);
    this.mass.multiply(vector, momentum);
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
 * The largest eigenvalues of K⁻¹ M with their unit-mass vectors, where `deflect` turns a load into K⁻¹ times
 * it in place.
 */
export function softestPairs(
  mass: BandMatrix,
  deflect: (load: Float64Array) => void,
  count: number,
  { multiplicity = 3, onProgress }: Omit<ModeOptions, 'shiftHertz'> = {},
): [number, Float64Array][] {
  const { size } = mass;
  const basis = new Basis(mass);
  for (let start = 0; start < Math.min(multiplicity, size); start++) basis.addRandom();
  const columns: number[][] = [];
  const usualSteps = Math.ceil(2.5 * count) + 10 * multiplicity;
  for (let steps = usualSteps; steps < 4 * usualSteps; steps = Math.ceil(1.25 * steps)) {
    while (columns.length < Math.min(steps, size)) {
      const deflection = basis.momenta[columns.length].slice();
      deflect(deflection);
      columns.push(basis.add(deflection));
      onProgress?.(Math.min(columns.length / usualSteps, 1));
    }
    const pairs = settledPairs(columns, count);
    if (pairs !== undefined) return pairs.map(([value, weights]) => [value, combine(basis.vectors, weights)]);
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
  return softestPairs(assembly.mass, (load) => factors.solve(load), count, options).map(([value, free]) => ({
    hertz: Math.sqrt(Math.max(1 / value - shift, 0)) / (2 * Math.PI),
    shape: Float64Array.from(assembly.rows, (row) => (row < 0 ? 0 : free[row])),
  }));
}
