import { type Command, Option } from 'commander';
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
  sampleRate: number;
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
    .option('-p, --preset <name|file>', 'instrument to play (required, unless --programs is given)')
    .option('--sample-rate <hertz>', 'sample rate', parseSampleRate, SAMPLE_RATE_HERTZ.usual);
  addSoundOptions(addFileOptions(command)).action(async (input: string, flags: RenderFlags) => {
    const preset =
      flags.preset ??
      flags.programs?.[0] ??
      command.error("error: required option '-p, --preset <name|file>' not specified");
    const { runRender } = await import('./run-render.js');
    await runRender(input, preset, flags);
  });
  addExamples(command, [
    'tautline render song.mid --preset nylon-guitar --out song.wav',
    'tautline render song.mid --preset ./mine.json --out stem.wav --dry --bits 32f',
    'tautline render duet.mid --programs violin,cello --out duet.wav',
  ]);
}
