import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { KernelBackend } from '../engine/kernels/kernels.js';
import { Row as BankRow, Cell, Setting } from '../engine/kernels/layout.js';
import { nativeKernelBackends } from '../host-bridge/native-kernels.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { BLOCK_FRAMES, cpuSeconds, RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const MODES = 256;
const FIRST_HERTZ = 55;
const DECAY_SECONDS = 4;
const ROUNDS = 3;

const FAUST_SOURCE = `import("stdfaust.lib");
process = _ <: sum(i, ${MODES}, pm.modeFilter(${FIRST_HERTZ} * (i + 1), ${DECAY_SECONDS}, 1 / (i + 1)));
`;

function best(measure: () => number): number {
  return Math.min(...Array.from({ length: ROUNDS }, measure));
}

function faustNanoseconds(): number {
  const folder = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  const run = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
  try {
    writeFileSync(join(folder, 'bank.dsp'), FAUST_SOURCE);
    run('faust', '-vec', '-o', 'bank.h', 'bank.dsp');
    run(
      'g++',
      '-O3',
      '-march=native',
      '-ffast-math',
      '-I.',
      '-o',
      'bank',
      join(packageRoot, 'bench/faust-bank.cc'),
    );
    return best(() => Number(run('./bank', `${MODES}`, `${BLOCK_FRAMES}`, '4000')));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function kernelNanoseconds(backend: KernelBackend): number {
  const blocks = 40000;
  const kernels = backend.create();
  const { id, rows, cells, settings, capacity } = kernels.addBank(MODES);
  settings[Setting.modeCount] = MODES;
  cells[Cell.pitchRatio] = 1;
  for (let mode = 0; mode < MODES; mode++) {
    rows[BankRow.angle * capacity + mode] = (2 * Math.PI * FIRST_HERTZ * (mode + 1)) / RATE_HERTZ;
    rows[BankRow.decay * capacity + mode] = Math.log(1000) / DECAY_SECONDS / RATE_HERTZ;
    rows[BankRow.pickup * capacity + mode] = 1 / (mode + 1);
  }
  kernels.retune(id);
  const seconds = best(() =>
    cpuSeconds(() => {
      for (let block = 0; block < blocks; block++) {
        if (block % 100 === 0) rows.fill(1, 0, MODES);
        kernels.ring(id, BLOCK_FRAMES);
      }
    }),
  );
  return (1e9 * seconds) / blocks / BLOCK_FRAMES / MODES;
}

export function benchKernel(): Row[] {
  const method = `${MODES} modes summed to one output, ${BLOCK_FRAMES}-frame blocks, best of ${ROUNDS}`;
  const unit = 'ns per mode and sample';
  const ours = nativeKernelBackends().map((backend) => ({
    name: `Free ringing, ${backend.name}`,
    value: kernelNanoseconds(backend),
    unit,
    method,
  }));
  const faust = faustNanoseconds();
  return [
    ...ours,
    {
      name: 'Faust -vec',
      value: faust,
      unit,
      method: `pm.modeFilter, -O3 -march=native -ffast-math; it also takes an input; ${method}`,
    },
    {
      name: 'Free ringing against Faust',
      value: faust / ours[0].value,
      unit: 'times as fast',
      target: { atLeast: 7 },
      method: 'the kernels chosen by default',
    },
  ];
}
