import { coast } from './coast.js';
import { advance, predictCompliance, predictMotion } from './coupled.js';
import {
  GRID_CELL_COUNT,
  GRID_ROW_COUNT,
  GRID_SETTING_COUNT,
  type GridBank,
  MIN_INTERVALS,
  POINT_ALIGNMENT,
} from './grid/layout.js';
import { predictGrid, ringGrid, stepGrid } from './grid/motion.js';
import { type Bank, type KernelBackend, type Kernels, MAX_BANKS, paddedModeCount } from './kernels.js';
import { CELL_COUNT, Cell, MAX_FRAMES, ROW_COUNT, SETTING_COUNT, Setting } from './layout.js';
import { MAX_MIXES, MIX_CELL_COUNT, type Mix, mix } from './mix.js';
import type { Coupling, Potential } from './nonlinear/layout.js';
import { CoupledModes } from './nonlinear/motion.js';
import { SummedSquares } from './nonlinear/potential.js';
import { LINES, PATH_CELL_COUNT, type Paths, reflect } from './paths.js';
import { pull } from './pull.js';
import { retune } from './retune.js';
import { ring } from './ring.js';

class TypeScriptKernels implements Kernels {
  readonly stepList = new Int32Array(MAX_BANKS);
  readonly mixList = new Int32Array(MAX_MIXES);
  private readonly mixes: (Mix & { from: Bank[]; to: Bank[] })[] = [];
  private readonly paths: Paths[] = [];
  private readonly banks: Bank[] = [];
  /** By the same ids: the banks that are grids. */
  private readonly grids: (GridBank | undefined)[] = [];
  /** Likewise, those that a potential couples. */
  private readonly couplings: (CoupledModes | undefined)[] = [];
  private readonly potentials: SummedSquares[] = [];

  addBank(modeCount: number): Bank {
    const capacity = paddedModeCount(modeCount);
    const bank: Bank = {
      id: this.banks.length,
      capacity,
      rows: new Float64Array(ROW_COUNT * capacity),
      cells: new Float64Array(CELL_COUNT),
      settings: new Int32Array(SETTING_COUNT),
      input: new Float64Array(MAX_FRAMES),
      output: new Float64Array(MAX_FRAMES),
    };
    this.banks.push(bank);
    this.grids.push(undefined);
    this.couplings.push(undefined);
    return bank;
  }

  addGrid(columns: number, lines: number): GridBank {
    const maxColumns = Math.max(columns, MIN_INTERVALS);
    const maxLines = lines < MIN_INTERVALS ? 1 : lines;
    const stride = (Math.floor(maxColumns / POINT_ALIGNMENT) + 1) * POINT_ALIGNMENT;
    const capacity = (maxLines + 2) * stride;
    const grid: GridBank = {
      id: this.banks.length,
      capacity,
      rows: new Float64Array(GRID_ROW_COUNT * capacity),
      cells: new Float64Array(GRID_CELL_COUNT),
      settings: new Int32Array(GRID_SETTING_COUNT),
      input: new Float64Array(MAX_FRAMES),
      output: new Float64Array(MAX_FRAMES),
      stride,
      maxColumns,
      maxLines,
    };
    this.banks.push(grid);
    this.grids.push(grid);
    this.couplings.push(undefined);
    return grid;
  }

  addPotential(pairedModes: number, squareCount: number, pointModes: number, pointCount: number): Potential {
    const { potentials } = this;
    potentials.push(new SummedSquares(potentials.length, pairedModes, squareCount, pointModes, pointCount));
    return potentials[potentials.length - 1];
  }

  couple(bank: number, potential: number): Coupling {
    const coupling = new CoupledModes(this.banks[bank], this.potentials[potential]);
    this.couplings[bank] = coupling;
    return coupling;
  }

  /** The bank's coupling, if it acts at present. */
  private couplingOf(id: number): CoupledModes | undefined {
    return this.banks[id].cells[Cell.stretchModulus] > 0 ? this.couplings[id] : undefined;
  }

  retune(id: number): void {
    if (!this.grids[id]) retune(this.banks[id]);
  }

  predict(id: number): void {
    const grid = this.grids[id];
    if (grid) {
      predictGrid(grid, grid.settings[Setting.portCount]);
      return;
    }
    const bank = this.banks[id];
    const coupling = this.couplingOf(id);
    predictCompliance(bank);
    if (coupling) coupling.predict(bank.settings[Setting.portCount]);
    else predictMotion(bank, bank.settings[Setting.portCount]);
  }

  step(count: number, frame: number): void {
    for (let index = 0; index < count; index++) {
      const grid = this.grids[this.stepList[index]];
      if (grid) {
        stepGrid(grid, grid.settings[Setting.portCount], frame);
        continue;
      }
      const bank = this.banks[this.stepList[index]];
      const coupling = this.couplingOf(bank.id);
      if (coupling) {
        coupling.advance(bank.settings[Setting.portCount], frame);
        coupling.predict(bank.settings[Setting.portCount]);
        continue;
      }
      advance(bank, bank.settings[Setting.portCount], frame);
      predictMotion(bank, bank.settings[Setting.portCount]);
    }
  }

  ring(id: number, frames: number): void {
    const grid = this.grids[id];
    const coupling = this.couplingOf(id);
    if (grid) ringGrid(grid, frames);
    else if (coupling) coupling.ring(frames);
    else ring(this.banks[id], frames);
  }

  coast(count: number, from: number, frames: number, again: 0 | 1): void {
    for (let index = 0; index < count; index++)
      coast(this.banks[this.stepList[index]], from, frames, again === 1);
  }

  pull(id: number, source: number, frames: number): void {
    pull(this.banks[id], this.banks[source], frames);
  }

  addMix(fromLeft: number, fromRight: number, toLeft: number, toRight: number): Mix {
    const { banks, mixes } = this;
    const [from, to] = [
      [banks[fromLeft], banks[fromRight]],
      [banks[toLeft], banks[toRight]],
    ];
    mixes.push({ id: mixes.length, cells: new Float64Array(MIX_CELL_COUNT), from, to });
    return mixes[mixes.length - 1];
  }

  mix(count: number, frames: number): void {
    for (let index = 0; index < count; index++) {
      const { cells, from, to } = this.mixes[this.mixList[index]];
      mix(cells, from, to, frames);
    }
  }

  addPaths(length: number): Paths {
    const paths: Paths = {
      id: this.paths.length,
      waves: new Float64Array(Math.max(length, LINES)),
      starts: new Int32Array(LINES + 1),
      cursors: new Int32Array(LINES),
      cells: new Float64Array(PATH_CELL_COUNT),
      input: new Float64Array(2 * MAX_FRAMES),
      output: new Float64Array(2 * MAX_FRAMES),
    };
    this.paths.push(paths);
    return paths;
  }

  reflect(id: number, frames: number): void {
    reflect(this.paths[id], frames);
  }
}

/** The double-precision reference, which also plays where the addon is missing. */
export const typeScriptKernels: KernelBackend = { name: 'ts', create: () => new TypeScriptKernels() };
