import type { Command } from 'commander';
import type { BackendName } from '../host-bridge/audio/backend.js';
import type { Assignments } from '../host-bridge/midi/controller-targets.js';
import type { Zone } from '../host-bridge/midi/zones.js';
import { addExamples, addSoundOptions, integerIn, parseSampleRate, type SoundFlags } from './options.js';
import {
  backendOption,
  each,
  parseAssignments,
  parseChannels,
  parseRecordPath,
  parseTargets,
  parseTransposition,
  parseZone,
} from './play-options.js';

export interface PlayFlags extends SoundFlags {
  preset?: string;
  demo?: boolean;
  record?: string[];
  device?: string;
  backend: BackendName;
  sampleRate?: number;
  block?: number;
  buffer: number;
  midi?: string[];
  channel?: number[];
  transpose?: number;
  split?: Zone[];
  layer?: Zone[];
  learn?: string[];
  map?: Assignments;
  forget?: boolean;
}

/** Each part may have four engines at once while presets change, and the mixer has 32 lanes. */
const MAX_ZONES = 7;

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('play live from MIDI')
    .option('-p, --preset <name|file>', 'instrument to play (default: the first program)')
    .option('--demo', 'begin with a short piece; with no audio device, write it to a WAV file')
    .option(
      '--record <file>',
      'record the sound (.wav) or the performance (.mid); repeatable',
      parseRecordPath,
    )
    .option('--device <name|number>', 'audio output, from `tautline devices`')
    .addOption(backendOption())
    .option('--sample-rate <hertz>', "sample rate (default: the device's)", parseSampleRate)
    .option('--block <frames>', "block size (default: JACK's period, or else 128)", integerIn(16, 8192))
    .option('--buffer <blocks>', 'blocks from a MIDI message to the device', integerIn(2, 8), 2)
    .option('--midi <port>', 'use only inputs whose name contains this; repeatable', each(String))
    .option('--channel <a,b,c>', 'listen only to these MIDI channels, 1 to 16', parseChannels)
    .option('--transpose <semitones>', 'transpose every key', parseTransposition)
    .option(
      '--split <preset,settings>',
      'give keys to another preset: low=KEY, high=KEY, channel=N, transpose=N, level=DB; repeatable',
      each((text) => parseZone('split', text)),
    )
    .option(
      '--layer <preset,settings>',
      'add another preset to the keys, with the same settings; repeatable',
      each((text) => parseZone('layer', text)),
    )
    .option('--learn <a,b,c>', 'give these targets to the next controls you move, and remember', parseTargets)
    .option('--map <number=target>', 'give a target to a controller for this run', parseAssignments)
    .option('--forget', 'forget all learnt controllers');
  addSoundOptions(command).action(async (flags: PlayFlags) => {
    const zones = [...(flags.split ?? []), ...(flags.layer ?? [])];
    if (zones.length > MAX_ZONES) command.error(`error: there can be ${MAX_ZONES} splits and layers at most`);
    (await import('../host-bridge/live/audio-thread.js')).launchSpareWorker();
    await (await import('./play-run.js')).runPlay(flags, zones);
  });
  addExamples(command, [
    'tautline play --preset steel-guitar --record take.wav --record take.mid',
    'tautline play --preset violin --split cello,high=F#3',
    'tautline play --layer dulcimer,transpose=12,level=-9 --learn hardness,decay',
  ]);
}
