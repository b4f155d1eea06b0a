// The modes of the engine's dynamic grid, as Willemsen et al. (2022), §5.1, study them.
import { GridCell, GridRow, Shape } from '../../engine/kernels/grid/layout.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';

const MAX_POINTS = 21;
const SCAN_STEPS = 800;
const HALVINGS = 45;

/** λ² and μ², as the kernel takes them. */
export interface Scheme {
  tension: number;
  bending: number;
}

/** Sine waves that meet across the seam, lowest first: the shapes that the modes should have. */
function shapesAlong(intervals: number): number[][] {
  const count = Math.floor(intervals);
  const seam = (intervals - count - 1) / (intervals - count + 1);
  const shapeAt = (wavenumber: number): number[] => {
    const sines = Array.from({ length: count }, (_, point) => Math.sin((point + 1) * wavenumber));
    sines[count - 1] -= seam * sines[count - 2];
    return sines;
  };
  const mismatch = (wavenumber: number): number => {
    const [before, inner, outer] = shapeAt(wavenumber).slice(-3);
    return Math.sign(inner - seam * before - (2 * Math.cos(wavenumber) - seam) * outer);
  };
  const shapes: number[][] = [];
  for (let step = 0.5; step < SCAN_STEPS - 1; step++) {
    let [low, high] = [step, step + 1].map((at) => (Math.PI * at) / SCAN_STEPS);
    const sign = mismatch(low);
    if (sign === mismatch(high)) continue;
    for (let halving = 0; halving < HALVINGS; halving++) {
      if (mismatch((low + high) / 2) === sign) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    shapes.push(shapeAt(low));
  }
  if (shapes.length !== count) throw new Error(`${shapes.length} modes found on ${count} points`);
  return shapes;
}

export class GridModes {
  /** How far one step has ever taken a shape from a multiple of itself. Near zero, they are all modes. */
  largestResidual = 0;
  private readonly kernels = typeScriptKernels.create();
  private readonly banks = [
    this.kernels.addGrid(MAX_POINTS, 1),
    this.kernels.addGrid(MAX_POINTS, MAX_POINTS),
  ];
  private readonly shapes = new Map<number, number[][]>();

  /** Radians per sample of each mode, on the grid and by the scheme's dispersion relation. */
  angles(scheme: Scheme, sides: number[]): { measured: number; expected: number }[] {
    const [along, across = [[1]]] = sides.map((intervals) => this.shapesOf(intervals));
    return along.flatMap((columns, first) =>
      across.map((lines, second) => {
        const eigenvalue =
          sides.reduce(
            (sum, intervals, axis) =>
              sum + 4 * Math.sin((((axis ? second : first) + 1) * Math.PI) / (2 * intervals)) ** 2,
            0,
          ) / sides.length;
        const stiffnesses = [
          this.stiffnessOf(scheme, sides, columns, lines),
          eigenvalue * (scheme.tension + scheme.bending * eigenvalue),
        ];
        const [measured, expected] = stiffnesses.map((stiffness) => 2 * Math.asin(Math.sqrt(stiffness) / 2));
        return { measured, expected };
      }),
    );
  }

  /** The flattest mode. */
  deviationCents(scheme: Scheme, sides: number[]): number {
    return Math.min(
      ...this.angles(scheme, sides).map(({ measured, expected }) => 1200 * Math.log2(measured / expected)),
    );
  }

  private shapesOf(intervals: number): number[][] {
    const shapes = this.shapes.get(intervals) ?? shapesAlong(intervals);
    this.shapes.set(intervals, shapes);
    return shapes;
  }

  /** Steps the kernel once from a shape, and reads by how much it is pulled back. */
  private stiffnessOf(
    { tension, bending }: Scheme,
    sides: number[],
    columns: number[],
    lines: number[],
  ): number {
    const { id, rows, cells, capacity, stride } = this.banks[sides.length - 1];
    rows.fill(0);
    cells.set(sides, GridCell.shape + Shape.intervals);
    cells.set([tension, bending], GridCell.shape + Shape.tension);
    cells[GridCell.shape + Shape.acrossShare] = 0.5;
    for (let line = 0; line < lines.length; line++) {
      for (let column = 0; column < columns.length; column++)
        rows[(line + 1) * stride + column] = lines[line] * columns[column];
    }
    this.kernels.predict(id);
    const frees = GridRow.freeIncrement * capacity;
    let pull = 0;
    let square = 0;
    for (let at = 0; at < capacity; at++) {
      pull -= rows[frees + at] * rows[at];
      square += rows[at] * rows[at];
    }
    const stiffness = pull / square;
    let residual = 0;
    for (let at = 0; at < capacity; at++) residual += (rows[frees + at] + stiffness * rows[at]) ** 2;
    this.largestResidual = Math.max(this.largestResidual, Math.sqrt(residual / square));
    return stiffness;
  }
}
