import { type Command, Option } from 'commander';
import { WAV_BITS, type WavBits } from '../host-bridge/files/wav-format.js';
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
  parseSampleRate,
  type SoundFlags,
} from './options.js';

export interface RenderFlags extends SoundFlags {
  preset?: string;
  out: string;
  sampleRate: number;
  block: number;
  bits: WavBits;
  tail?: number;
}

export function addRenderCommand(program: Command): void {
  const command = program
    .command('render')
    .description('render a MIDI file to a stereo WAV file')
    .argument('<in.mid>', 'Standard MIDI File')
    .option('-p, --preset <name|file>', 'instrument to play (required, unless --programs is given)')
    .requiredOption('-o, --out <out.wav>', 'file to write')
    .option('--sample-rate <hertz>', 'sample rate', parseSampleRate, SAMPLE_RATE_HERTZ.usual)
    .option('--block <frames>', 'block size; it does not change the sound', parseBlock, BLOCK_FRAMES.usual)
    .addOption(new Option('--bits <depth>', 'sample format').choices(WAV_BITS).default('24'))
    .option(
      '--tail <seconds>',
      `time after the end of the track (default: until quiet, ${LONGEST_RING_OUT_SECONDS} at most)`,
      numberIn(TAIL_SECONDS.least, TAIL_SECONDS.most),
    );
  addSoundOptions(command).action(async (input: string, flags: RenderFlags) => {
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
