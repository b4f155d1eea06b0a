import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import * as library from '../../library/index.js';
import { largestDifference, peakOf, put, SMALL_PRESET, sequenceOf } from '../files/fixtures.js';
import { homeEnvironment, runCli, scratchFolder } from '../support/cli.js';
import { readWav } from '../support/wav.js';

const { InputError, renderMidi, renderNotes } = library;
const NOTE = { key: 60, startSeconds: 0.1, durationSeconds: 0.2 };
const smallPreset = () => put(scratchFolder(), 'small.json', SMALL_PRESET);

test('the exports are these and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'renderMidi', 'renderNotes']);
});

test("the manual's example type-checks and runs against the built package, and prints what it says", () => {
  const page = readFileSync(join(packageRoot, 'docs/library.md'), 'utf8');
  const [code, output] = ['js', 'text'].map((kind) => page.match(`\`\`\`${kind}\\r?\\n([^\`]*)`)?.[1] ?? '');
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageRoot, join(cwd, 'node_modules/tautline'), 'junction');
  put(cwd, 'example.mjs', code);
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd, env: homeEnvironment(cwd), encoding: 'utf8' });
  expect(output).not.toBe('');
  expect(node('example.mjs')).toMatchObject({ status: 0, stdout: output.replaceAll('\r', '') });
  const flags = '--noEmit --strict --allowJs --checkJs --module nodenext --skipDefaultLibCheck'.split(' ');
  const compiler = join(packageRoot, 'node_modules/typescript/bin/tsc');
  expect(node(compiler, ...flags, 'example.mjs')).toMatchObject({ status: 0, stdout: '' });
});

test('notes, MIDI bytes, a MIDI path and the command all give the same samples', () => {
  const [cwd, preset] = [scratchFolder(), smallPreset()];
  const bytes = encodeMidiFile(sequenceOf(0.3, [0.1, 0x90, 60, 80], [0.3, 0x80, 60, 64]));
  const path = put(cwd, 'in.mid', bytes);
  runCli(['render', path, '--preset', preset, '--out', 'out.wav', '--bits', '32f'], { cwd });
  const wav = readWav(join(cwd, 'out.wav'));
  expect(peakOf(wav.left)).toBeGreaterThan(0.01);
  for (const sound of [
    renderNotes([NOTE], { preset }),
    renderMidi(bytes, { preset }),
    renderMidi(path, { preset }),
  ]) {
    expect(largestDifference(sound.left, wav.left) + largestDifference(sound.right, wav.right)).toBe(0);
  }
});

test('instruments by channel give the same samples as the command, and an idle one is pointed out', () => {
  const [cwd, preset] = [scratchFolder(), smallPreset()];
  const struck = put(cwd, 'a=b,c.json', SMALL_PRESET.replace('"type": "pluck"', '"type": "hammer"'));
  const duet = [0, 2].map((channel) => [0.1, 0x90 + channel, 60, 80]);
  const ends = [0, 2].map((channel) => [0.3, 0x80 + channel, 60, 64]);
  put(cwd, 'in.mid', encodeMidiFile(sequenceOf(0.3, ...duet, ...ends)));
  const flags = ['--channel', `1=${preset}`, '--channel', `2-4,9=${struck}`, '--bits', '32f', '--tail', 0];
  runCli(['render', 'in.mid', '--out', 'out.wav', ...flags], { cwd });
  const options = { preset, channels: { 3: struck, 4: 'cello' }, tailSeconds: 0 };
  const { left, warnings } = renderNotes([NOTE, { ...NOTE, channel: 3 }], options);
  expect(peakOf(left)).toBeGreaterThan(0.01);
  expect(largestDifference(left, readWav(join(cwd, 'out.wav')).left)).toBe(0);
  expect(warnings).toEqual(['channel 4 has an instrument but no notes; the notes are on 1, 3']);
});

test('a repeated note is not cut off by the end of the one before', () => {
  const notes = [{ ...NOTE, startSeconds: 0.3, durationSeconds: 2 }, NOTE];
  const { left } = renderNotes(notes, { preset: smallPreset(), dry: true, tailSeconds: 0 });
  expect(left).toHaveLength(110_400);
  expect(peakOf(left, 2)).toBeGreaterThan(peakOf(left) / 30);
});

test('damage comes back as a warning', () => {
  const cut = encodeMidiFile(sequenceOf(1, [0, 0x90, 60, 80])).subarray(0, -2);
  expect(renderMidi(cut, { preset: smallPreset() }).warnings[0]).toContain('cut short');
});

test.each([
  [[{ ...NOTE, key: 128 }], {}, 'notes[0].key is 128, but must be a whole number from 0 to 127'],
  [[NOTE, { ...NOTE, velocity: 0.5 }], {}, 'notes[1].velocity is 0.5, but must be a whole number from 1'],
  [[{ ...NOTE, startSeconds: Number.NaN }], {}, 'startSeconds is NaN'],
  [[{ ...NOTE, velocty: 3 }], {}, 'notes[0].velocty is not known. Did you mean "velocity"?'],
  [[NOTE], { channels: { 0: 'cello' } }, 'its keys must be channels from 1 to 16'],
  [[NOTE], { channels: { 2: 'plate-reverb' } }, 'is an effect'],
  [Array(500_001).fill(NOTE), {}, 'one call takes 500000 at most'],
  [[NOTE], { sampleRateHertz: 8000 }, 'from 22050 to 192000'],
  [[NOTE], { sampleRate: 44100 }, 'options.sampleRate is not known. Did you mean "sampleRateHertz"?'],
  [[{ ...NOTE, startSeconds: 80_000 }], {}, 'the most that can be rendered to memory'],
])('bad arguments are an InputError: %#', (notes, options, message) => {
  const render = () => renderNotes(notes, { preset: smallPreset(), ...options });
  expect(render).toThrow(InputError);
  expect(render).toThrow(message);
});
