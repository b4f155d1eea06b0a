// The engine's own kernels and parts, let go from rest in a given shape.
import {
  type GridBank,
  GridCell,
  GridRow,
  GridSetting,
  pointCount,
  Shape,
} from '../../engine/kernels/grid/layout.js';
import type { Bank, KernelBackend } from '../../engine/kernels/kernels.js';
import { Cell, Row, Setting } from '../../engine/kernels/layout.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { gridJoules, gridLossJoules, gridRow } from '../../engine/resonators/grid/energy.js';
import { ReleasedParts } from './released-parts.js';
import { finestGrid, frameCount, middleShape, modeOf, type Release, startMetres } from './taut-string.js';

export type Stretching = 'mean' | 'pointwise';

/** At rest, the step before the start mirrors the step after it. A trial step finds that. */
function startAtRest({ rows, capacity }: Bank, step: () => void, prime: () => void = () => {}): void {
  const start = rows.slice(0, capacity);
  prime();
  step();
  rows.set(start);
  for (let at = capacity; at < 2 * capacity; at++) rows[at] /= -2;
  prime();
}

function record(release: Release, read: () => number, step: () => void): Float64Array {
  return Float64Array.from({ length: frameCount(release) }, (_, frame) => {
    if (frame > 0) step();
    return read();
  });
}

/** The grid kernel with the coefficients of Russo, Bilbao and Ducceschi (2024), eq. 36. */
export class ReleasedGrid {
  private readonly bank: GridBank;
  private readonly unitMetres: number;
  private readonly step: () => void;

  constructor(
    private readonly release: Release,
    stretching: Stretching,
    backend: KernelBackend = typeScriptKernels,
  ) {
    const { string, rateHertz } = release;
    const { intervals, spacing, tension, bending, viscosity, loss } = finestGrid(release);
    const kernels = backend.create();
    this.bank = kernels.addGrid(intervals, 1);
    const { id, rows, cells, settings, stride } = this.bank;
    this.step = () => kernels.ring(id, 1);
    // Their centred loss acts as this much more mass.
    const inertia = 1 + loss / 2;
    this.unitMetres = 1 / (rateHertz * Math.sqrt(string.kilogramsPerMetre * spacing * inertia));
    cells[GridCell.shape + Shape.intervals] = intervals;
    cells.set(
      [tension, bending, viscosity, loss].map((value) => value / inertia),
      GridCell.shape + Shape.tension,
    );
    const pointwise = stretching === 'pointwise';
    const newtonsPerMetre = pointwise
      ? (string.stretchNewtons - string.tensionNewtons) / spacing
      : string.stretchNewtons / string.lengthMetres;
    cells[Cell.stretchModulus] = (newtonsPerMetre * this.unitMetres ** 4) / (4 * spacing ** 2);
    settings[GridSetting.pointwise] = Number(pointwise);
    for (let point = 1; point <= intervals; point++)
      rows[stride + point - 1] =
        startMetres(release, Math.min(point, intervals - 1) / intervals) / this.unitMetres;
    startAtRest(this.bank, this.step, () => {
      // With no limit on it, the correction gives the auxiliary variable's true value.
      cells[GridCell.reserve] = Number.MAX_VALUE;
      kernels.predict(id);
      cells[GridCell.auxiliary] = cells[GridCell.corrected];
      cells[GridCell.reserve] = 0;
    });
  }

  /** Each of these methods plays the whole release, once. */
  play(): { middleMetres: Float64Array; auxiliary: Float64Array } {
    const { rows, cells, stride } = this.bank;
    const middle = stride + pointCount(this.bank, 0) / 2 - 1;
    const auxiliary: number[] = [];
    const read = (): number => {
      auxiliary.push(cells[GridCell.auxiliary] * Math.sqrt(cells[Cell.stretchModulus]));
      return rows[middle] * this.unitMetres;
    };
    return { middleMetres: record(this.release, read, this.step), auxiliary: Float64Array.from(auxiliary) };
  }

  /** Stored plus lost energy. */
  totalJoules(): Float64Array {
    const { bank } = this;
    const loss = bank.cells[GridCell.shape + Shape.loss];
    let lostJoules = 0;
    const step = (): void => {
      const before = gridRow(bank, GridRow.increment);
      this.step();
      lostJoules += gridLossJoules(
        bank,
        gridRow(bank, GridRow.increment).map((after, at) => (after + before[at]) / 2),
      );
      lostJoules += (bank.cells[Cell.stretchModulus] * bank.cells[GridCell.reserve] * loss) / (1 - loss) / 2;
    };
    return record(this.release, () => gridJoules(bank) + lostJoules, step);
  }
}

function middleOfModes({ rows }: Bank, { amplitudes }: Release): number {
  return amplitudes.reduce((sum, _, mode) => sum + middleShape(mode) * rows[mode], 0);
}

/** The middle of the string on the modal kernel, with one mode for each amplitude. */
export function releaseModes(release: Release): Float64Array {
  const { string, amplitudes, rateHertz } = release;
  const kernels = typeScriptKernels.create();
  const bank = kernels.addBank(amplitudes.length);
  const { id, rows, cells, capacity } = bank;
  amplitudes.forEach((metres, mode) => {
    const { wavenumber, radiansPerSecond, nepersPerSecond } = modeOf(string, mode);
    rows[mode] = metres;
    rows[Row.angle * capacity + mode] = Math.sqrt(radiansPerSecond ** 2 - nepersPerSecond ** 2) / rateHertz;
    rows[Row.decay * capacity + mode] = nepersPerSecond / rateHertz;
    rows[Row.inverseMass * capacity + mode] =
      2 / (string.kilogramsPerMetre * string.lengthMetres * rateHertz ** 2);
    rows[Row.stretch * capacity + mode] = (wavenumber ** 2 * string.lengthMetres) / 2;
  });
  bank.settings[Setting.modeCount] = amplitudes.length;
  cells[Cell.pitchRatio] = 1;
  cells[Cell.stretchModulus] = string.stretchNewtons / (4 * string.lengthMetres);
  kernels.retune(id);
  const step = (): void => kernels.ring(id, 1);
  startAtRest(bank, step);
  return record(release, () => middleOfModes(bank, release), step);
}

/** The middle of a flexible `string` or `gridString` as a preset builds it, with the least loss it takes. */
export function releasePart(release: Release, type: 'string' | 'gridString', headroom: number): Float64Array {
  const { string, amplitudes, rateHertz } = release;
  const part = {
    type,
    pitchHertz: modeOf(string, 0).radiansPerSecond / (2 * Math.PI),
    lengthMetres: string.lengthMetres,
    kilogramsPerMetre: string.kilogramsPerMetre,
    stretchNewtons: string.stretchNewtons,
    inharmonicity: 0,
    decaySeconds: 120,
    trebleDecaySeconds: 120,
    ...(type === 'string'
      ? { polarisations: 1, maxPartials: amplitudes.length }
      : { maxPoints: 1024, headroom }),
  };
  const resonator = new ReleasedParts({ part }, rateHertz).resonators.get('part');
  if (!resonator) throw new Error('The string was not built');
  const step = (): void => resonator.ring(1);
  if (type === 'string') {
    resonator.bank.rows.set(amplitudes);
    startAtRest(resonator.bank, step);
    return record(release, () => middleOfModes(resonator.bank, release), step);
  }
  const bank = resonator.bank as GridBank;
  const { rows, cells, stride } = bank;
  const intervals = cells[GridCell.shape + Shape.intervals];
  const unitMetres = 1 / cells[GridCell.shape + Shape.outputGain];
  const count = pointCount(bank, 0);
  for (let point = 1; point <= count; point++)
    rows[stride + point - 1] =
      startMetres(release, (point < count ? point : intervals - 1) / intervals) / unitMetres;
  startAtRest(bank, step);
  const left = stride + Math.floor(intervals / 2) - 1;
  return record(
    release,
    () => unitMetres * (rows[left] + ((intervals / 2) % 1) * (rows[left + 1] - rows[left])),
    step,
  );
}
