import type { Bank, KernelBackend, Kernels } from '../../engine/kernels/kernels.js';
import { Cell } from '../../engine/kernels/layout.js';

/**
 * Kernels that note down what happens at one port of an engine's first coupled resonator, on every sample
 * in which something touches it. It lets a live scheme be compared inside the engine that plays it.
 */
export class PortProbe implements KernelBackend {
  readonly name: string;
  readonly newtons: number[] = [];
  /** The port's displacement as the sample begins. */
  readonly metres: number[] = [];
  /** The resonator's output as the sample ends. */
  readonly output: number[] = [];

  constructor(
    private readonly backend: KernelBackend,
    private readonly port = 0,
  ) {
    this.name = backend.name;
  }

  create(): Kernels {
    const kernels = this.backend.create();
    const banks = new Map<number, Bank>();
    // The kernels are ours alone, so two of their methods can be wrapped in place.
    const addBank = kernels.addBank.bind(kernels);
    const step = kernels.step.bind(kernels);
    kernels.addBank = (...size) => {
      const bank = addBank(...size);
      banks.set(bank.id, bank);
      return bank;
    };
    kernels.step = (count, frame) => {
      const { cells, output } = banks.get(kernels.stepList[0]) as Bank;
      this.newtons.push(cells[Cell.force + this.port]);
      this.metres.push(cells[Cell.displacement + this.port]);
      step(count, frame);
      this.output.push(output[frame]);
    };
    return kernels;
  }

  /** The centred difference of `metres`. */
  velocity(sampleRateHertz: number): Float64Array {
    const { metres } = this;
    return Float64Array.from(
      metres,
      (at, frame) => (((metres[frame + 1] ?? at) - (metres[frame - 1] ?? at)) * sampleRateHertz) / 2,
    );
  }
}
