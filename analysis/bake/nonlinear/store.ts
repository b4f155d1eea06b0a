// Turns unit-mass modes and their squares into what a `nonlinear` part stores.
import type { BakedModes } from '../../../engine/families/nonlinear-schema.js';
import { packRows } from '../../../engine/resonators/stored.js';
import type { Square } from '../../reduction/reduction.js';

/** Unit-mass shapes at evenly spread places. */
export interface ShapeGrid {
  columns: number;
  lines: number;
  lengthMetres: number;
  /** For each place, by lines, every mode's value. */
  values: Float64Array[];
}

export interface Solution {
  hertz: ArrayLike<number>;
  /** Over the first `coupledCount` modes. */
  squares: Square[];
  coupledCount: number;
  grid: ShapeGrid;
  kilograms: number;
  thicknessMetres: number;
  /** A magnitude of the first mode at which the structure is clearly nonlinear. */
  scale: number;
  validMetres: number;
}

const rounded = (value: number, digits = 6): number => Number(value.toPrecision(digits));

/** From the upper half of the modes, where a plate's edges and its rise matter least. */
function spacingOf(hertz: number[]): number {
  const half = hertz.length >> 1;
  const last = hertz[hertz.length - 1];
  return hertz.length < 16 ? last / hertz.length : (last - hertz[half - 1]) / (hertz.length - half);
}

export function store(solution: Solution, fingerprint: string): BakedModes {
  const { coupledCount, grid } = solution;
  const hertz = Array.from(solution.hertz, (value) => rounded(value, 7));
  const kilograms = rounded(solution.kilograms);
  // The engine's modes have half the mass of the whole, and its variables are as mode-table.ts says.
  const rootMass = Math.sqrt(kilograms / 2);
  const unitMetres = rounded(solution.scale / rootMass);
  const units = hertz.map((value) => (rootMass * unitMetres * hertz[0]) / value);
  const squares = solution.squares.map(({ linear, quadratic }) => {
    const row: number[] = [];
    for (let first = 0; first < coupledCount; first++) {
      for (let second = first; second < coupledCount; second++) {
        const factor = (first === second ? 1 : 2) * quadratic[first * coupledCount + second];
        row.push(factor * units[first] * units[second]);
      }
    }
    return [...row, ...linear.map((factor, mode) => factor * units[mode])];
  });
  return {
    fingerprint,
    hertz,
    coupledCount,
    spacingHertz: grid.lines > 1 ? rounded(spacingOf(hertz), 4) : 0,
    kilograms,
    lengthMetres: rounded(grid.lengthMetres),
    thicknessMetres: rounded(solution.thicknessMetres),
    unitMetres,
    validMetres: rounded(solution.validMetres, 3),
    columns: grid.columns,
    lines: grid.lines,
    shapes: packRows(hertz.map((_, mode) => grid.values.map((values) => rootMass * values[mode]))),
    squares: packRows(squares),
  };
}
