import { advance, predictCompliance, predictMotion } from './coupled.js';
import { type Bank, type KernelBackend, type Kernels, MAX_BANKS, paddedModeCount } from './kernels.js';
import { CELL_COUNT, MAX_FRAMES, ROW_COUNT, SETTING_COUNT, Setting } from './layout.js';
import { retune } from './retune.js';
import { ring } from './ring.js';

class TypeScriptKernels implements Kernels {
  readonly stepList = new Int32Array(MAX_BANKS);
  private readonly banks: Bank[] = [];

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
    return bank;
  }

  retune(id: number): void {
    retune(this.banks[id]);
  }

  predict(id: number): void {
    const bank = this.banks[id];
    predictCompliance(bank);
    predictMotion(bank, bank.settings[Setting.portCount]);
  }

  step(count: number, frame: number): void {
    for (let index = 0; index < count; index++) {
      const bank = this.banks[this.stepList[index]];
      advance(bank, bank.settings[Setting.portCount], frame);
      predictMotion(bank, bank.settings[Setting.portCount]);
    }
  }

  ring(id: number, frames: number): void {
    ring(this.banks[id], frames);
  }
}

/** The double-precision reference, which also plays where the addon is missing. */
export const typeScriptKernels: KernelBackend = { name: 'ts', create: () => new TypeScriptKernels() };
