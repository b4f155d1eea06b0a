import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plainString } from '../../analysis/fit/index.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { changed, record } from './recordings.js';

/** In stereo, with one channel wired the wrong way round. */
function folderWith(samples: Float32Array) {
  const cwd = scratchFolder();
  const writer = new WavWriter(join(cwd, 'note.wav'), { sampleRateHertz: 48000, bits: '24' });
  writer.write(
    samples,
    samples.map((sample) => -sample),
    samples.length,
  );
  writer.close();
  return cwd;
}

test('writes a preset that loads', () => {
  // Baroque pitch, which only the key can tell from a note a semitone lower.
  const cwd = folderWith(record(changed(plainString(), { string: { detuneCents: -101 } }), 69, 0.5).samples);
  const { status, stdout, stderr } = runCli(['fit', 'note.wav', '--keys', 69, '--name', 'lute', '--json'], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('matching');
  const { path, notes } = JSON.parse(stdout);
  expect(notes[0].key).toBe(69);
  expect(loadPreset(path).preset.parts.string).toMatchObject({ detuneCents: expect.closeTo(-101, 0) });
});

test('leaves the folder as it was when it refuses', () => {
  const cwd = folderWith(new Float32Array(48000));
  writeFileSync(join(cwd, 'old.json'), 'mine');
  for (const [out, message] of [
    ['old.json', 'old.json already exists'],
    ['new.json', 'note.wav is silent'],
  ]) {
    expect(runCli(['fit', 'note.wav', '--out', out], { cwd })).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  }
  expect(readdirSync(cwd).sort()).toEqual(['note.wav', 'old.json']);
  expect(readFileSync(join(cwd, 'old.json'), 'utf8')).toBe('mine');
});
