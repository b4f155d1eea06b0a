import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { SYSTEM_DPF_FOLDER } from '../../plugin/install/dpf.js';
import { runCli } from '../support/cli.js';
import { Studio, smallString } from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

test('installs into a named folder, reports on it, and removes only its own files', (context) => {
  const studio = new Studio(context).install();
  studio.writeData('presets/Côrde "nue".json', smallString());
  expect(studio.run('plugin', 'status')).toMatch(/names in the menus have changed/);
  const folder = join(studio.home, 'my "plugins" $HOME');
  expect(studio.run('plugin', 'status', '--dir', folder)).toMatch(/Not installed/);
  expect(studio.run('plugin', 'install', '--dir', folder).trim().split('\n')).toHaveLength(6);
  expect(studio.run('plugin', 'status', '--dir', folder)).toMatch(/Up to date/);
  const turtle = readFileSync(join(folder, 'Tautline.lv2/Tautline.ttl'), 'utf8');
  expect(turtle).toContain('"64 Corde _nue_"');
  expect(turtle).toMatch(/"freewheel" ;\s+lv2:designation lv2:freeWheeling/);

  writeFileSync(join(folder, 'Other.clap'), '');
  studio.run('plugin', 'uninstall', '--dir', folder);
  expect(readdirSync(folder)).toEqual(['Other.clap']);
  expect(existsSync(join(studio.home, '.clap/Tautline.clap'))).toBe(true);
});

test('a user’s preset keeps its number when others come and go', (context) => {
  const studio = new Studio(context);
  const first = studio.writeData('presets/m.json', smallString());
  studio.writeData('presets/z.json', smallString());
  studio.writeData('presets/broken.json', '{');
  expect(studio.run('plugin', 'status')).toMatch(/64 {2}m\n +65 {2}z\n\n/);
  rmSync(first);
  studio.writeData('presets/a.json', smallString());
  expect(studio.run('plugin', 'status')).toMatch(/65 {2}z\n +66 {2}a\n\n/);
});

test('a missing tool is named with its cure, and nothing is installed', (context) => {
  const { home } = new Studio(context);
  const install = (flags: string[], env = {}) => runCli(['plugin', 'install', ...flags], { cwd: home, env });
  const failure = (text: string) => ({ status: 1, stdout: '', stderr: expect.stringContaining(text) });
  expect(install(['--dpf', 'nowhere'])).toEqual(failure('sudo apt install dpf-source'));
  expect(install([], { PATH: '/nowhere', CXX: '' })).toEqual(failure('sudo apt install g++'));

  for (const part of ['distrho', 'utils/lv2-ttl-generator']) {
    cpSync(join(SYSTEM_DPF_FOLDER, part), join(home, 'dpf', part), { recursive: true, dereference: true });
  }
  writeFileSync(join(home, 'dpf/distrho/src/DistrhoPluginCLAP.cpp'), '');
  expect(install(['--dpf', 'dpf'])).toEqual(failure('a version of DPF that Tautline does not know'));
  expect(existsSync(join(home, '.lv2'))).toBe(false);
});
