import { InvalidArgumentError, Option } from 'commander';
import {
  ASSIGNABLE_CONTROLLERS,
  type Assignments,
  CONTROLLER_TARGETS,
} from '../host-bridge/midi/controller-targets.js';
import type { Zone } from '../host-bridge/midi/zones.js';
import { integerIn, numberIn } from './options.js';

const SEMITONES_ABOVE_C: Readonly<Record<string, number>> = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };
const parseChannel = integerIn(1, 16);
export const parseTransposition: (text: string) => number = integerIn(-48, 48);

export function backendOption(): Option {
  return new Option('--backend <name>', 'audio back end')
    .choices(['portaudio', 'naudiodon'])
    .default('portaudio');
}

/** Makes an option repeatable. */
export function each<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function parseChannels(text: string): number[] {
  return text.split(',').map((channel) => parseChannel(channel.trim()));
}

export function parseRecordPath(path: string, earlier: string[] = []): string[] {
  const isWav = (name: string): boolean => /\.wav$/i.test(name);
  if (!/\.(wav|midi?)$/i.test(path)) throw new InvalidArgumentError('It must end in .wav or .mid.');
  if (earlier.some((other) => isWav(other) === isWav(path))) {
    throw new InvalidArgumentError('One .wav and one .mid file can be recorded at a time.');
  }
  return [...earlier, path];
}

function parseKey(text: string): number {
  const [, letter, accidental, octave] = /^([a-g])([#b]?)(-?\d)$/.exec(text.toLowerCase()) ?? [];
  const shift = accidental === '#' ? 1 : accidental === 'b' ? -1 : 0;
  const named = 12 * (Number(octave) + 1) + SEMITONES_ABOVE_C[letter] + shift;
  const key = /^\d+$/.test(text) ? Number(text) : named;
  if (key >= 0 && key <= 127) return key;
  throw new InvalidArgumentError('It must be a key from 0 to 127, or a name such as C4 (60) or F#2.');
}

const ZONE_SETTINGS = new Map<string, (text: string) => Partial<Zone>>([
  ['low', (text) => ({ lowKey: parseKey(text) })],
  ['high', (text) => ({ highKey: parseKey(text) })],
  ['channel', (text) => ({ channel: parseChannel(text) })],
  ['transpose', (text) => ({ transposeSemitones: parseTransposition(text) })],
  ['level', (text) => ({ levelDecibels: numberIn(-60, 12)(text) })],
]);

function parseZoneSetting(setting: string): Partial<Zone> {
  const [name, value] = setting.split('=').map((word) => word.trim());
  const parse = ZONE_SETTINGS.get(name);
  if (!parse)
    throw new InvalidArgumentError(`"${name}" is not one of ${[...ZONE_SETTINGS.keys()].join(', ')}.`);
  try {
    return parse(value);
  } catch (error) {
    throw new InvalidArgumentError(`Look at ${name}=${value}. ${(error as Error).message}`);
  }
}

/** A preset, then settings such as `,high=B2`. They are taken from the end, since a path may hold commas. */
export function parseZone(kind: Zone['kind'], text: string): Zone {
  const [, preset, settings] = /^(.*?)((?:,\s*\w+\s*=[^,=/]*)*)$/s.exec(text) ?? [];
  if (preset === '') throw new InvalidArgumentError('It must begin with a preset.');
  const zone: Zone = { kind, preset, lowKey: 0, highKey: 127, transposeSemitones: 0, levelDecibels: 0 };
  Object.assign(zone, ...settings.split(',').slice(1).map(parseZoneSetting));
  if (zone.lowKey > zone.highKey) throw new InvalidArgumentError('Its low key is above its high key.');
  if (kind === 'split' && zone.lowKey === 0 && zone.highKey === 127 && zone.channel === undefined) {
    throw new InvalidArgumentError('A split needs low=, high= or channel=, as in cello,high=B2.');
  }
  return zone;
}

function parseTarget(text: string): string {
  const name = text.trim().toLowerCase();
  if (CONTROLLER_TARGETS.has(name)) return name;
  throw new InvalidArgumentError(`"${text}" is not one of ${[...CONTROLLER_TARGETS.keys()].join(', ')}.`);
}

export function parseTargets(text: string, earlier: string[] = []): string[] {
  return [...new Set([...earlier, ...text.split(',').map(parseTarget)])];
}

export function parseAssignments(text: string, earlier: Assignments = new Map()): Assignments {
  const pairs = text.split(',').map((pair): [number, string] => {
    const [, controller, target] = /^\s*(\d+)\s*=(.*)$/.exec(pair) ?? [];
    if (Number(controller) < ASSIGNABLE_CONTROLLERS) return [Number(controller), parseTarget(target)];
    throw new InvalidArgumentError(
      `It must be a controller from 0 to ${ASSIGNABLE_CONTROLLERS - 1} and a target, as in 21=hardness.`,
    );
  });
  return new Map([...earlier, ...pairs]);
}
