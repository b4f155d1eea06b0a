import { type Command, InvalidArgumentError, Option } from 'commander';
import { MACRO_SLOTS } from '../engine/instrument/macros.js';
import type { VoiceMode } from '../engine/voices/voice.js';
import type { MacroValues } from '../host-bridge/offline/engine-rack.js';
import { BLOCK_FRAMES, SAMPLE_RATE_HERTZ } from '../host-bridge/offline/limits.js';

/** The flags of `addSoundOptions`. `loadSound` in sound.ts turns them into engine options. */
export interface SoundFlags {
  tuning?: string;
  keymap?: string;
  mpe?: boolean;
  voices?: VoiceMode;
  kernels?: 'native' | 'ts';
  programs?: string[];
  dry?: boolean;
}

type Parser = (text: string) => number;

const VOICE_MODES: readonly VoiceMode[] = ['poly', 'mono', 'legato'];
const PROGRAM_COUNT = 128;

function parserFor(form: RegExp, noun: string, least: number, most: number): Parser {
  return (text) => {
    const value = form.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be ${noun} from ${least} to ${most}.`);
  };
}

export function integerIn(least: number, most: number): Parser {
  return parserFor(/^[-+]?\d+$/, 'a whole number', least, most);
}

export function numberIn(least: number, most: number): Parser {
  return parserFor(/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i, 'a number', least, most);
}

export const parseSampleRate: Parser = integerIn(SAMPLE_RATE_HERTZ.least, SAMPLE_RATE_HERTZ.most);
export const parseBlock: Parser = integerIn(BLOCK_FRAMES.least, BLOCK_FRAMES.most);

function parsePrograms(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('') || names.length > PROGRAM_COUNT) {
    throw new InvalidArgumentError(`It must be 1 to ${PROGRAM_COUNT} presets with commas between them.`);
  }
  return names;
}

export function parseMacro(text: string, earlier: MacroValues = {}): MacroValues {
  const [, name, value] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  const slot = MACRO_SLOTS.find((known) => known === name?.trim().toLowerCase());
  if (slot) return { ...earlier, [slot]: numberIn(0, 1)(value.trim()) };
  throw new InvalidArgumentError(
    `It must be NAME=VALUE, with one of these names: ${MACRO_SLOTS.join(', ')}.`,
  );
}

/** The flags that `play` and `render` share. */
export function addSoundOptions(command: Command): Command {
  return addEngineOptions(
    command.option('--programs <a,b,c>', 'presets that program changes 0, 1, 2... choose', parsePrograms),
  );
}

/** Those of them that `process` has too. */
export function addEngineOptions(command: Command): Command {
  const kernelsHelp = 'inner loops to use (default: native, if built)';
  return command
    .option('--dry', 'leave out the room, but not the body')
    .option('--tuning <file.scl>', 'Scala scale')
    .option('--keymap <file.kbm>', 'Scala keyboard map')
    .option('--mpe', 'treat the MIDI as MPE without waiting for a configuration message')
    .addOption(new Option('--voices <mode>', "voice mode (default: the preset's)").choices(VOICE_MODES))
    .addOption(new Option('--kernels <kind>', kernelsHelp).choices(['native', 'ts']));
}

/** Adds example command lines to the end of a command's help. */
export function addExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`);
}
