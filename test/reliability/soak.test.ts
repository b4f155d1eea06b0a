import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { loadAudioAddon } from '../../host-bridge/audio/addon.js';
import { packageRoot } from '../../host-bridge/package-root.js';
import { put, SMALL_PRESET } from '../files/fixtures.js';
import { scratchFolder } from '../support/cli.js';
import { need } from '../support/programs.js';

test('dense playing through program changes leaves no note or worker behind', async (context) => {
  need(context, loadAudioAddon() !== undefined, 'the audio addon');
  const cwd = scratchFolder();
  const presets = ['pluck', 'bow'].map((type) =>
    put(cwd, `${type}.json`, SMALL_PRESET.replace('"type": "pluck"', `"type": "${type}"`)),
  );
  // A process has one mixer, so the soak gets its own.
  const script = `
    import { simulate } from '${pathToFileURL(join(packageRoot, 'dist/bench/soak-simulated.js'))}';
    console.log(JSON.stringify(await simulate(${JSON.stringify({ presets, rounds: 1, seconds: 5 })})));`;
  const { stdout } = await promisify(execFile)(process.execPath, [put(cwd, 'soak.mjs', script)]);
  expect(JSON.parse(stdout)).toMatchObject({
    playedSeconds: 5,
    presetChanges: 2,
    stuckNotes: 0,
    nonFiniteSamples: 0,
    unstableNotes: 0,
    silentStints: 0,
    strayWorkers: 0,
    complaints: [],
  });
});
