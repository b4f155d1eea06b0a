import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { encodeMidiFile } from '../../host-bridge/files/midi-file.js';
import { wavHeader } from '../../host-bridge/files/wav-format.js';
import { WavWriter } from '../../host-bridge/files/wav-writer.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { put, SMALL_PRESET, sequenceOf } from '../files/fixtures.js';
import { CLI_PATH, homeEnvironment, scratchFolder } from '../support/cli.js';
import { note, play } from '../support/playing.js';
import { readWav } from '../support/wav.js';

const fileAt = (path: string) => fileURLToPath(new URL(path, import.meta.url));

function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

describe.skipIf(process.platform !== 'linux')('no existing file is lost', () => {
  test('when there is no room, whoever writes', () => {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, 'data/tautline/presets'), { recursive: true });
    put(cwd, 'data/tautline/presets/mine.json', SMALL_PRESET);
    const { preset } = loadPreset(put(cwd, 'small.json', SMALL_PRESET));
    const { samples } = play(preset, [note(0, 1, 69)], 0.35, { sampleRateHertz: 22050 });
    const writer = new WavWriter(join(cwd, 'note.wav'), { sampleRateHertz: 22050, bits: '24' });
    writer.write(samples, samples, samples.length);
    writer.close();
    const unbaked = loadPreset(fileAt('../fixtures/version-1/baked-soundboard.jsonc')).preset;
    unbaked.parts.board.modes = undefined;
    put(cwd, 'unbaked.json', unbaked);
    put(cwd, 'in.mid', encodeMidiFile(sequenceOf(0.1, [0, 0x90, 60, 80])));
    for (const name of ['out.wav', 'take.wav', 'take.mid', 'controllers.json']) put(cwd, name, 'earlier');
    const before = contentsOf(cwd);

    const args = ['-c', 'ulimit -f 2 && exec "$@"', 'sh', process.execPath, fileAt('writers.mjs')];
    const { stdout, stderr } = spawnSync('sh', args, { cwd, env: homeEnvironment(cwd), encoding: 'utf8' });
    expect(stderr).toContain('The recording ends here');
    const { 'record sound': take, ...others } = JSON.parse(stdout);
    expect(Object.keys(others)).toHaveLength(8);
    for (const [name, answer] of Object.entries(others)) {
      expect(answer, name).toMatch(/^InputError: cannot write .*: file too large$/);
    }
    const { 'take-unfinished.wav': _, ...after } = contentsOf(cwd);
    expect(after).toEqual(before);
    expect(take).toBe(join(cwd, 'take-unfinished.wav'));
    expect(readWav(take).frames).toBeGreaterThanOrEqual(150);
  });

  test('when the process is killed in the middle of writing, with no chance to clean up', async () => {
    const cwd = scratchFolder();
    put(cwd, 'in.wav', wavHeader({ sampleRateHertz: 48000, bits: '16' }, 0));
    put(cwd, 'out.wav', 'earlier');
    const args = [CLI_PATH, 'process', 'in.wav', '-p', 'guitar-body', '-o', 'out.wav', '--tail', '3600'];
    const child = spawn(process.execPath, args, { cwd, env: homeEnvironment(cwd), stdio: 'ignore' });
    const exit = once(child, 'exit');
    try {
      await vi.waitUntil(() => readdirSync(cwd).length > 2, { timeout: 60_000, interval: 5 });
    } finally {
      child.kill('SIGKILL');
    }
    expect(await exit).toEqual([null, 'SIGKILL']);
    expect(readFileSync(join(cwd, 'out.wav'), 'utf8')).toBe('earlier');
  });
});
