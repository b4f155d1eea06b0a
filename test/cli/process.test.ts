import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { peakOf } from '../support/analysis.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { engineFor, factoryPreset, note, play } from '../support/playing.js';
import { readWav } from '../support/wav.js';
import { noise, through } from '../surfaces/rig.js';

const RATE = 16000;
const INPUT = noise(0.25);
const NOTE = note(0.125, 0.25, 57);

function studio() {
  const cwd = scratchFolder();
  const writer = new WavWriter(join(cwd, 'in.wav'), { sampleRateHertz: RATE, bits: '32f' });
  writer.write(INPUT, INPUT, INPUT.length);
  writer.close();
  const messages = NOTE.map(([seconds, ...bytes]) => ({ seconds, bytes: Uint8Array.from(bytes) }));
  writeFileSync(join(cwd, 'in.mid'), encodeMidiFile({ messages, endSeconds: 0.5 }));
  return {
    cwd,
    run: (line: string) => runCli(line.split(' '), { cwd }),
    output: () => readWav(join(cwd, 'out.wav')),
  };
}

const largestGap = (samples: Float32Array, other: (at: number) => number) =>
  peakOf({ rate: RATE, samples: samples.map((sample, at) => sample - other(at)) });

test('process mixes the input with the engine’s sound, at the file’s rate and with MIDI and macros', () => {
  const { run, output } = studio();
  const flags = '--midi in.mid --mix 0.75 --macro decay=0.2 --macro hardness=1 --bits 32f --tail 0.5 --dry';
  expect(run(`process in.wav -p sympathetic-strings -o out.wav ${flags}`)).toMatchObject({
    status: 0,
    stdout: '',
  });
  const { left, frames, sampleRateHertz } = output();
  expect([sampleRateHertz, frames]).toEqual([RATE, INPUT.length + RATE / 2]);
  const engine = engineFor(factoryPreset('sympathetic-strings'), { sampleRateHertz: RATE });
  engine.macros.set([1, 0.2]);
  const input = new Float32Array(frames);
  input.set(INPUT);
  const wet = through(engine, input, [NOTE], { sampleRateHertz: RATE });
  expect(peakOf(wet)).toBeGreaterThan(0.005);
  expect(largestGap(left, (at) => 0.25 * input[at] + 0.75 * wet.samples[at])).toBeLessThan(1e-7);
});

test('by default process rings out until quiet, and it warns of a macro that does nothing', () => {
  const { run, output } = studio();
  const { stderr } = run('process in.wav -p guitar-body -o out.wav --macro vibrato=1');
  expect(stderr).toContain('the macro vibrato does nothing');
  const { left, frames, bits } = output();
  expect(bits).toBe(24);
  expect((frames - INPUT.length) / RATE).toBeGreaterThan(0.4);
  expect((frames - INPUT.length) / RATE).toBeLessThan(2);
  expect(peakOf({ rate: RATE, samples: left.subarray(-1000) })).toBeLessThan(1e-5);
});

test('render takes macros too', () => {
  const { run, output } = studio();
  run('render in.mid -p marimba -o out.wav --macro hardness=0.9 --bits 32f --tail 0 --dry');
  const engine = engineFor(factoryPreset('marimba'));
  engine.macros[0] = 0.9;
  const { samples } = play(engine, [NOTE], 0.5);
  expect(largestGap(output().left, (at) => samples[at])).toBe(0);
});

test.each([
  ['process in.wav -p cello -o out.wav', 1, 'cello is an instrument'],
  ['render in.mid -p plate-reverb -o out.wav', 1, 'plate-reverb is an effect'],
  ['play -p plate-reverb', 1, 'plate-reverb is an effect'],
  ['process in.wav -p guitar-body -o ./in.wav', 1, 'would replace the input'],
  ['process in.wav -p guitar-body -o out.wav --macro colour=1', 2, 'hardness, decay'],
  ['process in.wav -p guitar-body -o out.wav --macro decay=64', 2, 'from 0 to 1'],
])('%s is refused', (line, status, reason) => {
  const { cwd, run } = studio();
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect(readdirSync(cwd).sort()).toEqual(['in.mid', 'in.wav']);
});
