// TAUTLINE_SOAK_SECONDS and TAUTLINE_SOAK_LIVE_SECONDS set the two lengths, and 0 leaves one out.
// TAUTLINE_SOAK_PERIOD sets JACK's period, in frames.
import { FACTORY_PROGRAMS } from '../host-bridge/presets/programs.js';
import type { Row } from './row.js';
import { playLive } from './soak-live.js';
import type { Findings, Programme } from './soak-programme.js';
import { simulate } from './soak-simulated.js';

/** Memory is compared between the second round and the last, so there are three at least. */
const ROUNDS = { least: 3, most: 6, secondsEach: 150 } as const;
/** What collections and the allocator move it by. One leaked worker is more. */
const MEMORY_NOISE_MEGABYTES = 15;

function setting(name: string, usual: number): number {
  const value = Number(process.env[name] ?? usual);
  if (!(value >= 0 && value < Number.POSITIVE_INFINITY))
    throw new Error(`${name} must be a number of 0 or more`);
  return value;
}

function programmeOf(seconds: number): Programme {
  const rounds = Math.max(ROUNDS.least, Math.min(ROUNDS.most, Math.floor(seconds / ROUNDS.secondsEach)));
  return { presets: FACTORY_PROGRAMS, rounds, seconds };
}

function rowsOf(title: string, findings: Findings): Row[] {
  const { playedSeconds, presetChanges, complaints, megabytes } = findings;
  for (const complaint of complaints) console.error(`${title}: ${complaint}`);
  const method = `${Math.round(playedSeconds)} s of 20 notes and 100 controls a second, with ${presetChanges} changes through all the factory instruments`;
  const none = (name: string, value: number): Row => ({
    name: `${title}: ${name}`,
    value,
    unit: '',
    target: { atMost: 0 },
    method,
  });
  const medians = megabytes.map((round) => round.toSorted((a, b) => a - b)[round.length >> 1]);
  return [
    none('stuck notes', findings.stuckNotes),
    none('non-finite samples and unstable notes', findings.nonFiniteSamples + findings.unstableNotes),
    none(
      'silences, errors and stray workers',
      findings.silentStints + complaints.length + findings.strayWorkers,
    ),
    {
      name: `${title}: growth in memory`,
      value: medians[medians.length - 1] - medians[1],
      unit: 'MB',
      target: { atMost: MEMORY_NOISE_MEGABYTES },
      method: `from the second round to the last; the median resident MB of each: ${medians.map(Math.round).join(', ')}`,
    },
    { name: `${title}: notes shed`, value: findings.shedNotes, unit: '', method },
  ];
}

async function simulatedRows(seconds: number): Promise<Row[]> {
  const began = performance.now();
  const findings = await simulate(programmeOf(seconds));
  const value = (1000 * findings.playedSeconds) / (performance.now() - began);
  const method = 'the building of every engine included';
  return [
    ...rowsOf('Simulated', findings),
    { name: 'Simulated: speed', value, unit: 'times real time', method },
  ];
}

async function liveRows(seconds: number): Promise<Row[]> {
  const periodFrames = setting('TAUTLINE_SOAK_PERIOD', 256);
  const { findings, dropouts, lateBlocks, emptyClientDropouts } = await playLive(
    programmeOf(seconds),
    periodFrames,
  );
  const method = `JACK's dummy driver at ${periodFrames} frames, in the same run`;
  return [
    ...rowsOf('Live', findings),
    { name: 'Live: dropouts', value: dropouts, unit: '', method },
    { name: 'Live: of these, an engine was late', value: lateBlocks, unit: '', method },
    { name: 'Live: dropouts of an empty JACK client', value: emptyClientDropouts, unit: '', method },
  ];
}

export async function benchSoak(): Promise<Row[]> {
  const simulatedSeconds = setting('TAUTLINE_SOAK_SECONDS', 3600);
  const liveSeconds = setting('TAUTLINE_SOAK_LIVE_SECONDS', 600);
  // Live comes first, in a process that is as fresh as a player's.
  const live = liveSeconds > 0 ? await liveRows(liveSeconds) : [];
  return [...(simulatedSeconds > 0 ? await simulatedRows(simulatedSeconds) : []), ...live];
}
