import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { KernelBackend } from '../engine/kernels/kernels.js';
import { Row as BankRow, Cell, Setting } from '../engine/kernels/layout.js';
import { nativeKernelBackends } from '../host-bridge/native-kernels.js';
import { BLOCK_FRAMES, cpuSeconds, RATE_HERTZ } from './load.js';
import { bestInTurn, compile, inScratch, requireSound } from './peers.js';
import type { Row } from './row.js';

const MODES = 256;
const FIRST_HERTZ = 55;
const DECAY_SECONDS = 4;
const ROUNDS = 7;
const BLOCKS = 20000;
const FAUST_BLOCKS = 2000;
/** For each mode and sample: its loss, its spring, the input and the output. */
const MULTIPLY_ADDS = 4;

const FAUST_SOURCE = `import("stdfaust.lib");
process = _ <: sum(i, ${MODES}, pm.modeFilter(${FIRST_HERTZ} * (i + 1), ${DECAY_SECONDS}, 1 / (i + 1)));
`;

/** The same bank as Faust's, with the same impulse in every hundredth block. */
function timerOf(backend: KernelBackend, driven: boolean): () => number {
  const kernels = backend.create();
  const { id, rows, cells, settings, capacity, input, output } = kernels.addBank(MODES);
  settings[Setting.modeCount] = MODES;
  settings[Setting.driven] = Number(driven);
  cells[Cell.pitchRatio] = 1;
  for (let mode = 0; mode < MODES; mode++) {
    rows[BankRow.angle * capacity + mode] = (2 * Math.PI * FIRST_HERTZ * (mode + 1)) / RATE_HERTZ;
    rows[BankRow.decay * capacity + mode] = Math.log(1000) / DECAY_SECONDS / RATE_HERTZ;
    rows[BankRow.inverseMass * capacity + mode] = 1e-3;
    rows[BankRow.pickup * capacity + mode] = 1 / (mode + 1);
    rows[BankRow.port * capacity + mode] = 1;
  }
  kernels.retune(id);
  return () => {
    const seconds = cpuSeconds(() => {
      for (let block = 0; block < BLOCKS; block++) {
        input[0] = Number(block % 100 === 0);
        if (!driven && block % 100 === 0) rows.fill(0, 0, 2 * capacity).fill(0.1, 0, MODES);
        kernels.ring(id, BLOCK_FRAMES);
      }
    });
    requireSound('the bank', Float32Array.from(output.subarray(0, BLOCK_FRAMES)));
    return (1e9 * seconds) / BLOCKS / BLOCK_FRAMES / MODES;
  };
}

function measure(folder: string): Row[] {
  writeFileSync(join(folder, 'bank.dsp'), FAUST_SOURCE);
  execFileSync('faust', ['-vec', '-o', 'bank.h', 'bank.dsp'], { cwd: folder });
  const faustBank = compile(folder, 'faust-bank', '-ffast-math');
  const backends = nativeKernelBackends();
  if (backends.length === 0) throw new Error('the native kernels are not built');
  const [faust, peak, driven, ...free] = bestInTurn(
    ROUNDS,
    () => faustBank(MODES, BLOCK_FRAMES, FAUST_BLOCKS),
    compile(folder, 'multiply-add', '-ffp-contract=fast'),
    timerOf(backends[0], true),
    ...backends.map((backend) => timerOf(backend, false)),
  );
  const method = `${MODES} modes summed to one output, ${BLOCK_FRAMES}-frame blocks, in turn, best of ${ROUNDS}`;
  const unit = 'ns per mode and sample';
  return [
    ...backends.map(({ name }, index) => ({
      name: `Free ringing, ${name}`,
      value: free[index],
      unit,
      method,
    })),
    { name: `Driven bank, ${backends[0].name}`, value: driven, unit, method },
    {
      name: 'Faust -vec',
      value: faust,
      unit,
      method: `pm.modeFilter, -O3 -march=native -ffast-math; ${method}`,
    },
    {
      name: 'Resonator bank against Faust',
      value: faust / driven,
      unit: 'times as fast',
      target: { atLeast: 10 },
      method: `the same modes and input, both in single precision; ${method}`,
      differs:
        'Faust’s coefficients are fixed and its filters are biquads. Ours are read from memory, and called from JavaScript.',
    },
    {
      name: 'The core’s multiply-add peak',
      value: 1 / peak,
      unit: 'per ns',
      method: `independent single-precision chains in registers, -march=native; best of ${ROUNDS}`,
    },
    {
      name: 'Resonator bank against that peak',
      value: (100 * MULTIPLY_ADDS * peak) / driven,
      unit: '%',
      target: { atLeast: 50 },
      method: `${MULTIPLY_ADDS} multiply-adds for each mode and sample of the driven bank`,
      differs:
        'The bank’s one plain addition for each mode, its sums and its calls are timed but not counted as work.',
    },
  ];
}

export function benchKernel(): Row[] {
  return inScratch(measure);
}
