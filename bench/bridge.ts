import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Compiler } from '../plugin/install/compiler.js';
import { CACHE_FOLDER, compileCore, coreHeaders, SOURCE_FOLDER } from '../plugin/install/core.js';
import type { Row } from './row.js';

const BLOCKS = 2000;
const BLOCK_MICROSECONDS = (128 / 48000) * 1e6;

/** What it costs the plugin's shell to have a block rendered in its Node process. Empty where there is no plugin. */
export async function benchBridge(): Promise<Row[]> {
  if (process.platform !== 'linux') return [];
  const compiler = new Compiler(CACHE_FOLDER);
  const main = compiler.compile(join(SOURCE_FOLDER, 'bench/round-trip.cc'), coreHeaders());
  const { stdout } = await promisify(execFile)(await compiler.link([main, ...compileCore(compiler)]), [
    `${BLOCKS}`,
  ]);
  const { realTime, microseconds }: { realTime: boolean; microseconds: number[] } = JSON.parse(stdout);
  microseconds.sort((a, b) => a - b);
  const share = (quantile: number): number =>
    (100 * microseconds[Math.floor(quantile * BLOCKS)]) / BLOCK_MICROSECONDS;
  const unit = '% of a block';
  const method = `${BLOCKS} paced blocks of 128 frames at 48 kHz through the shell to a silent engine and back, at ${realTime ? 'real-time' : 'normal'} priority`;
  return [
    { name: 'plugin bridge round trip, median', value: share(0.5), unit, target: { atMost: 5 }, method },
    { name: 'plugin bridge round trip, 99th percentile', value: share(0.99), unit, method },
  ];
}
