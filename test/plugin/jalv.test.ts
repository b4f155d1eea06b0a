import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { centsFromKey, excerpt, onsets } from '../live/measures.js';
import { Rig } from '../live/rig.js';
import { needPrograms } from '../support/programs.js';
import { RATE_HERTZ, Studio, smallString } from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

const KEY = 57;

test('jalv plays the LV2 from JACK MIDI at the right pitch', async (context) => {
  needPrograms(context, 'jalv');
  const studio = new Studio(context);
  studio.writeData('presets/small.json', smallString());
  studio.install();
  const jack = await Rig.start(context);
  const env = { ...jack.env, XDG_DATA_HOME: studio.env.XDG_DATA_HOME, LV2_PATH: join(studio.home, '.lv2') };
  const jalv = spawn('jalv', ['-i', '-n', 'synth', '-c', 'preset=64', 'urn:tautline:instrument'], {
    env,
    stdio: 'ignore',
  });
  onTestFinished(async () => {
    if (jalv.kill('SIGKILL')) await once(jalv, 'exit');
  });
  jack.background('jack_midiseq', 'keys', RATE_HERTZ, 0, KEY, RATE_HERTZ / 2);
  await vi.waitFor(() => jack.run('jack_connect', 'keys:out', 'synth:lv2_events_in'), {
    timeout: 60_000,
    interval: 100,
  });

  // The first notes may come before the chosen preset has loaded.
  const note = await vi.waitFor(
    async () => {
      const heard = await jack.listen(2, ['synth:lv2_audio_out_1']);
      const start = onsets(heard).find((frame) => frame < 1.5 * RATE_HERTZ);
      if (start === undefined) throw new Error('no note was heard');
      return excerpt(heard.subarray(start), 0.1, 0.3);
    },
    { timeout: 60_000 },
  );
  expect(Math.abs(centsFromKey(note, KEY))).toBeLessThan(3);
});
