import { InputError } from './input-error.js';
import { type Kernels, MAX_BANKS } from './kernels/kernels.js';

/** For a whole preset. Each comes to a few hundred megabytes, and far more than a core can play at once. */
const LIMITS = { modes: 1_000_000, 'grid points': 2_000_000, resonators: MAX_BANKS } as const;

type Size = Record<keyof typeof LIMITS, number>;

/** Counts what an engine's parts take from its kernels, whatever their type. */
export class SizeCheck {
  private readonly size: Size = { modes: 0, 'grid points': 0, resonators: 0 };

  constructor(kernels: Kernels) {
    const addBank = kernels.addBank.bind(kernels);
    const addGrid = kernels.addGrid.bind(kernels);
    kernels.addBank = (...sizes) => this.count('modes', addBank(...sizes));
    kernels.addGrid = (...sizes) => this.count('grid points', addGrid(...sizes));
  }

  /** Builds `count` voices, or throws `InputError` after the first if they would not all fit. */
  buildVoices<Voice>(count: number, build: () => Voice): Voice[] {
    const before = { ...this.size };
    const first = build();
    for (const kind of Object.keys(LIMITS) as (keyof Size)[]) {
      const each = this.size[kind] - before[kind];
      const total = before[kind] + count * each;
      if (total <= LIMITS[kind]) continue;
      throw new InputError(
        `the preset is too large: it has ${total} ${kind} in all, ${each} for each voice, and the most is ` +
          `${LIMITS[kind]}. Lower voices.count, or make its parts smaller.`,
      );
    }
    return [first, ...Array.from({ length: count - 1 }, build)];
  }

  private count<Bank extends { capacity: number }>(kind: keyof Size, bank: Bank): Bank {
    this.size[kind] += bank.capacity;
    this.size.resonators++;
    return bank;
  }
}
