import { type Command, InvalidArgumentError, Option } from 'commander';
import { WAV_BITS, type WavBits } from '../host-bridge/files/wav-format.js';
import type { MacroValues } from '../host-bridge/offline/engine-rack.js';
import {
  BLOCK_FRAMES,
  LONGEST_RING_OUT_SECONDS,
  SAMPLE_RATE_HERTZ,
  TAIL_SECONDS,
} from '../host-bridge/offline/limits.js';
import {
  addExamples,
  addSoundOptions,
  integerIn,
  numberIn,
  parseBlock,
  parseMacro,
  parseSampleRate,
  type SoundFlags,
} from './options.js';

export interface FileFlags {
  out: string;
  block: number;
  bits: WavBits;
  tail?: number;
  macro?: MacroValues;
}

export interface RenderFlags extends FileFlags, SoundFlags {
  preset?: string;
  channel?: Map<number, string>;
  sampleRate: number;
}

const parseChannelNumber = integerIn(1, 16);

/** Channels such as `2`, `2,5` or `2-8`, then `=` and a preset, whose path may hold any of these signs. */
function parseChannelPreset(text: string, earlier = new Map<number, string>()): Map<number, string> {
  const [, list, preset] = /^(\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*)=(.+)$/s.exec(text) ?? [];
  if (!list)
    throw new InvalidArgumentError('It must be channels and a preset, as in 2=cello or 3-5,9=violin.');
  const presets = new Map(earlier);
  for (const span of list.split(',')) {
    const ends = span.split('-').map((end) => parseChannelNumber(end));
    for (let channel = Math.min(...ends); channel <= Math.max(...ends); channel++) {
      if (presets.has(channel)) throw new InvalidArgumentError(`Channel ${channel} is given twice.`);
      presets.set(channel, preset);
    }
  }
  return presets;
}

/** The flags that `render` and `process` share. */
export function addFileOptions(command: Command): Command {
  return command
    .requiredOption('-o, --out <out.wav>', 'file to write')
    .option('--macro <name=value>', 'set a macro, from 0 to 1 (at rest: 0.5); repeatable', parseMacro)
    .option('--block <frames>', 'block size; it does not change the sound', parseBlock, BLOCK_FRAMES.usual)
    .addOption(new Option('--bits <depth>', 'sample format').choices(WAV_BITS).default('24'))
    .option(
      '--tail <seconds>',
      `time after the end of the track (default: until quiet, ${LONGEST_RING_OUT_SECONDS} at most)`,
      numberIn(TAIL_SECONDS.least, TAIL_SECONDS.most),
    );
}

export function addRenderCommand(program: Command): void {
  const command = program
    .command('render')
    .description('render a MIDI file to a stereo WAV file')
    .argument('<in.mid>', 'Standard MIDI File')
    .option(
      '-p, --preset <name|file>',
      'instrument to play (required, unless --programs or --channel is given)',
    )
    .option(
      '--channel <n=preset>',
      'give MIDI channels, 1 to 16, an instrument of their own; repeatable',
      parseChannelPreset,
    )
    .option('--sample-rate <hertz>', 'sample rate', parseSampleRate, SAMPLE_RATE_HERTZ.usual);
  addSoundOptions(addFileOptions(command)).action(async (input: string, flags: RenderFlags) => {
    const preset = flags.preset ?? flags.programs?.[0];
    if (preset === undefined && !flags.channel)
      command.error("error: required option '-p, --preset <name|file>' not specified");
    const { runRender } = await import('./run-render.js');
    await runRender(input, preset, flags);
  });
  addExamples(command, [
    'tautline render song.mid --preset nylon-guitar --out song.wav',
    'tautline render song.mid --preset ./mine.json --out stem.wav --dry --bits 32f',
    'tautline render duet.mid --programs violin,cello --out duet.wav',
    'tautline render trio.mid --preset grand-piano --channel 2=violin --channel 3=cello --out trio.wav',
  ]);
}
