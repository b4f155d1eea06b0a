// How cost and memory grow with voices and with time.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { encodeMidiFile } from '../host-bridge/files/midi-file.js';
import { packageRoot } from '../host-bridge/package-root.js';
import { loadPreset } from '../host-bridge/presets/load.js';
import { densePlaying } from './dense-playing.js';
import { Take } from './load.js';
import { bestInTurn, inScratch } from './peers.js';
import type { Row } from './row.js';

const ROUNDS = 5;
/** Leaves room for the caches and for the machine's own unsteadiness. */
const PROPORTIONAL = { atMost: 1.25 };
const RENDER_SECONDS = 30;
const TAIL_SECONDS = 20;

function byVoices(name: string, key: number, few: number, many: number): Row {
  const { preset } = loadPreset(name);
  // Each channel plays the same four keys, so that all counts have the same mix of strings.
  const takes = [few, many].map(
    (count) =>
      new Take(
        preset,
        0.5,
        Array.from({ length: count }, (_, voice) => key + (voice % 4)),
      ),
  );
  const [low, high] = bestInTurn(ROUNDS, ...takes.map((take) => () => take.play()));
  return {
    name: `Cost of a voice at ${many} over that at ${few}, ${name}`,
    value: high / many / (low / few),
    unit: 'times',
    target: PROPORTIONAL,
    method: `the same four keys on more channels, held for half a second, body and room included; best of ${ROUNDS}`,
  };
}

function byDuration(name: string): Row {
  const { preset } = loadPreset(name);
  const takes = [0.5, 5].map((seconds) => new Take(preset, seconds, [48, 52, 55, 60]));
  const [short, long] = bestInTurn(ROUNDS, ...takes.map((take) => () => take.play()));
  return {
    name: `Cost of a second in 5 s over that in 0.5 s, ${name}`,
    value: long / short / 10,
    unit: 'times',
    target: PROPORTIONAL,
    method: `four notes held throughout; best of ${ROUNDS}`,
  };
}

/** Dense playing for so many seconds, drawn out to `slowing` times its length. */
function peakMegabytes(folder: string, seconds: number, slowing: number): number {
  const [piece, reporter] = [join(folder, 'piece.mid'), join(folder, 'peak.mjs')];
  const messages = densePlaying([40, 84], seconds).map((message) => ({
    ...message,
    seconds: slowing * message.seconds,
  }));
  writeFileSync(piece, encodeMidiFile({ messages, endSeconds: slowing * seconds }));
  writeFileSync(reporter, "process.on('exit', () => console.log(process.resourceUsage().maxRSS));");
  const render = [
    join(packageRoot, 'dist/cli/main.js'),
    'render',
    piece,
    '--preset',
    'nylon-guitar',
    '--out',
    devNull,
  ];
  const kilobytes = execFileSync(process.execPath, ['--import', pathToFileURL(reporter).href, ...render], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return (Number(kilobytes) * 1024) / 1e6;
}

function byMemory(folder: string): Row[] {
  const short = peakMegabytes(folder, RENDER_SECONDS, 1);
  const row = (name: string, long: number): Row => ({
    name: `Memory for ten times the length, ${name}`,
    value: long / short,
    unit: 'times',
    target: { atMost: 1.1 },
    method: `peak resident memory of \`render\`: ${long.toFixed(0)} MB against ${short.toFixed(0)} MB for ${RENDER_SECONDS} s of nylon-guitar with 20 notes and 100 controls a second`,
  });
  return [
    row('the same messages', peakMegabytes(folder, RENDER_SECONDS, 10)),
    row('ten times the messages', peakMegabytes(folder, 10 * RENDER_SECONDS, 1)),
  ];
}

/** The fast modes reach the subnormal numbers while the slow ones still keep the engine awake. */
function byTail(name: string, keys: number[]): Row {
  const take = new Take(loadPreset(name).preset, TAIL_SECONDS, keys);
  take.input.fill(0, take.input.length / TAIL_SECONDS / 2);
  const rounds = Array.from({ length: 3 }, () => {
    take.play();
    return take.secondCosts.slice();
  });
  const [attack, ...tail] = rounds[0].map((_, second) => Math.min(...rounds.map((round) => round[second])));
  return {
    name: `Dearest second of the tail over the attack, ${name}`,
    value: Math.max(...tail) / attack,
    unit: 'times',
    target: PROPORTIONAL,
    method: `${keys.length > 0 ? 'a held chord' : 'half a second of noise'}, left to die away for ${TAIL_SECONDS} s; each second's best of 3`,
  };
}

export function benchScaling(): Row[] {
  const chord = [43, 48, 52, 55, 60, 64];
  return [
    byVoices('steel-guitar', 45, 16, 64),
    byVoices('cello', 45, 8, 32),
    byVoices('grand-piano', 45, 16, 64),
    byDuration('cello'),
    ...inScratch(byMemory),
    ...['nylon-guitar', 'steel-guitar', 'slide-guitar', 'marimba', 'grand-piano'].map((name) =>
      byTail(name, chord),
    ),
    byTail('plate-reverb', []),
  ];
}
