// Has every writer write into the working folder, and prints what each answered. The test leaves no room.
import { readFileSync } from 'node:fs';
import { bakePreset } from '../../dist/analysis/bake/bake-preset.js';
import { runFit } from '../../dist/cli/run-fit.js';
import { runProcess } from '../../dist/cli/run-process.js';
import { runRender } from '../../dist/cli/run-render.js';
import { AudioRecorder, MidiRecorder } from '../../dist/host-bridge/live/recorder.js';
import { writeLearntControllers } from '../../dist/host-bridge/midi/learnt-controllers.js';
import { createPreset } from '../../dist/host-bridge/presets/create.js';
import { openPreset, savePreset } from '../../dist/studio/server/library.js';

const flags = { out: 'out.wav', bits: '24', block: 128, sampleRate: 48000, mix: 0.5, tail: 0 };

/** A mixer that has played `pieces` pieces of 50 frames. */
const mixer = (pieces) => ({
  setTap() {},
  readTap: () => (pieces-- > 0 ? 50 : 0),
  status: () => ({ frames: 0, tapLostFrames: 0 }),
  frameNow: () => 48000,
  latencyFrames: () => 0,
});

const writers = {
  render: () => runRender('in.mid', 'mine', flags),
  process: () => runProcess('note.wav', { ...flags, preset: 'guitar-body' }),
  new: () => createPreset('fresh', 'mine'),
  bake: () => bakePreset('unbaked.json', () => {}),
  fit: () => runFit(['note.wav'], { out: 'fitted.json', from: 'small.json' }),
  studio() {
    const text = `${readFileSync('small.json')}// ${'An edit. '.repeat(200)}`;
    savePreset({ name: 'mine', text }, openPreset('mine').revision);
  },
  learn: () =>
    writeLearntControllers('controllers.json', new Map(Array.from({ length: 99 }, (_, at) => [at, 'decay']))),
  'record MIDI'() {
    const recorder = new MidiRecorder('take.mid', mixer(0), 48000);
    for (let frame = 0; frame < 999; frame++) recorder.add({ frame, bytes: Uint8Array.of(0x90, 60, 80) });
    recorder.finish();
  },
  'record sound': () => new AudioRecorder('take.wav', mixer(9), 48000, console.error).finish(),
};

const answers = {};
for (const [name, write] of Object.entries(writers)) {
  try {
    answers[name] = (await write()) ?? 'written';
  } catch (error) {
    answers[name] = `${error.name}: ${error.message}`;
  }
}
console.log(JSON.stringify(answers));
