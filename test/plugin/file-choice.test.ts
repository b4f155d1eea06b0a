import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ClapHost } from './clap-host.js';
import { buildHost, expectSame, FIVE_TONE_SCALE, PHRASE, RATE_HERTZ, Studio, smallString } from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

test('the LV2’s file choosers load a preset and a scale, and a bad file is explained', async (context) => {
  const studio = new Studio(context).install();
  const preset = studio.writeData('elsewhere/my "côrde"=1.json', smallString());
  const scale = studio.writeData('elsewhere/five.scl', FIVE_TONE_SCALE);
  const program = await buildHost('lv2-host.cc');
  const choose = (...choices: string[]) => {
    const library = join(studio.home, '.lv2/Tautline.lv2/Tautline.so');
    const { stdout, stderr } = spawnSync(program, [library, ...choices], { env: studio.env });
    const left = new Float32Array(new Uint8Array(stdout).buffer);
    return { left, right: left, stderr: `${stderr}` };
  };
  const { left } = studio.render([[0, 0x90, 57, 100]], '--preset', preset, '--tuning', scale);
  expectSame(choose('presetFile', preset, 'scaleFile', scale), { left, right: left });
  expect(choose('presetFile', scale).stderr).toMatch(/^Tautline: .*five\.scl/);
});

test('a project does not read a chosen file again', async (context) => {
  const studio = new Studio(context).install();
  const preset = studio.writeData('elsewhere/mine.json', smallString());
  const expected = studio.render(PHRASE, '--preset', preset);
  const host = await ClapHost.start(studio);
  const state = join(studio.home, 'state');
  // To the plugin, one key of DPF's state by itself is a file chooser's message.
  writeFileSync(state, `__dpf_state_begin__\0presetFile\0${preset}\0__dpf_state_end__\0`);
  await host.open('offline 1', `load ${state}`, `save ${state}`);
  rmSync(preset);
  const reopened = await host.bounce(`load ${state}`);
  expectSame(await reopened.run(RATE_HERTZ, { midi: PHRASE }), expected);
  expect(host.stderr).toBe('');
});
