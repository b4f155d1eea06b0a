// npm run bench [-- --json] [-- --only GROUP,GROUP]. Exits with 1 if a target is missed or cannot be measured.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import type { Row } from './row.js';

const GROUPS: Record<string, () => Promise<Row[]>> = {
  kernel: async () => (await import('./kernel.js')).benchKernel(),
  voices: async () => (await import('./voices.js')).benchVoices(),
  garbage: async () => (await import('./garbage.js')).benchGarbage(),
  'start-up': async () => (await import('./start-up.js')).benchStartUp(),
  bows: async () => (await import('./bows.js')).benchBows(),
  grids: async () => (await import('./grids.js')).benchGrids(),
  contacts: async () => (await import('./contacts.js')).benchContacts(),
  effects: async () => (await import('./effects.js')).benchEffects(),
  piano: async () => (await import('./piano.js')).benchPiano(),
  fluidsynth: async () => (await import('./fluidsynth.js')).benchFluidSynth(),
  rattles: async () => (await import('./rattles.js')).benchRattles(),
  plates: async () => (await import('./plates.js')).benchPlates(),
  scaling: async () => (await import('./scaling.js')).benchScaling(),
  parallel: async () => (await import('./parallel.js')).benchParallel(),
  studio: async () => (await import('./studio.js')).benchStudio(),
  bridge: async () => (await import('./bridge.js')).benchBridge(),
  blocks: async () => (await import('./blocks.js')).benchBlocks(),
  gong: async () => (await import('./gong.js')).benchGong(),
  backbone: async () => (await import('./backbone.js')).benchBackbone(),
  soak: async () => (await import('./soak.js')).benchSoak(),
};
/** These take far longer than all the rest, and run only when named. */
const ON_REQUEST = ['soak'];

function meetsTarget({ value, target }: Row): boolean {
  if (!target) return true;
  return 'atLeast' in target ? value >= target.atLeast : value <= target.atMost;
}

function lineFor(row: Row): string {
  const { name, value, unit, target } = row;
  const figure = `${name.padEnd(60)}${`${Number(value.toPrecision(3))}`.padStart(8)} ${unit}`;
  if (!target) return figure;
  const limit = 'atLeast' in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`;
  return `${figure.padEnd(92)} ${meetsTarget(row) ? 'ok' : 'MISSED'} (${limit})`;
}

/** A process for each group, since V8 specialises on whatever it has run before. */
function measureApart(group: string): Row[] {
  try {
    const args = [fileURLToPath(import.meta.url), '--group', group];
    return JSON.parse(
      execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }),
    );
  } catch {
    process.exitCode = 1;
    return [];
  }
}

async function measureHere(group: string): Promise<void> {
  try {
    console.log(JSON.stringify(await GROUPS[group]()));
  } catch (error) {
    const { code, path, message } = error as NodeJS.ErrnoException;
    console.error(`Cannot measure ${group}: ${code === 'ENOENT' ? `${path} is missing` : message}`);
    process.exitCode = 1;
  }
}

function report(groups: string[], json: boolean): void {
  console.error(
    `${cpus()[0].model}, Node ${process.versions.node}, ${loadNativeKernels()?.name ?? 'ts'} kernels`,
  );
  const rows = groups.flatMap((group) => {
    const measured = measureApart(group);
    if (!json)
      for (const row of measured)
        console.log(row.differs ? `${lineFor(row)}\n  ${row.differs}` : lineFor(row));
    return measured.map((row) => ({ group, ...row, ok: meetsTarget(row) }));
  });
  if (json) console.log(JSON.stringify(rows, undefined, 2));
  if (rows.some(({ ok }) => !ok)) process.exitCode = 1;
}

const { values } = parseArgs({
  options: { json: { type: 'boolean' }, only: { type: 'string' }, group: { type: 'string' } },
});
const groups = values.only?.split(',') ?? Object.keys(GROUPS).filter((group) => !ON_REQUEST.includes(group));
const unknown = groups.find((group) => !Object.hasOwn(GROUPS, group));
if (unknown !== undefined) {
  console.error(`"${unknown}" is not one of ${Object.keys(GROUPS).join(', ')}.`);
  process.exitCode = 2;
} else if (values.group) await measureHere(values.group);
else report(groups, values.json ?? false);
