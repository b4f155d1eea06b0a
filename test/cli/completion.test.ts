import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI_PATH, homeEnvironment, runCli, scratchFolder } from '../support/cli.js';
import { needPrograms } from '../support/programs.js';

function inShell(shell: string, script: string, folder = scratchFolder()): string[] {
  symlinkSync(CLI_PATH, join(folder, 'tautline'));
  const env = { ...homeEnvironment(folder), PATH: folder + delimiter + process.env.PATH };
  const { stdout, stderr } = spawnSync(shell, ['-c', script], { cwd: folder, env, encoding: 'utf8' });
  expect(stderr).toBe('');
  return stdout.trim().split('\n');
}

test.for([
  [['re'], 'render\n'],
  [['plugin', 'un'], 'uninstall\n'],
  [['render', 'a.mid', '--preset', 'nyl'], 'nylon-guitar\n'],
  [['render', '--dry', '--bits', '3'], '32f\n'],
  [['analyse', 'backbone', '--harm'], '--harmonics\n'],
  [['render', ''], ''],
])('%j', ([words, offered]) => {
  expect(runCli(['completion', '--words', '--', ...words]).stdout).toBe(offered);
});

test('bash offers a preset’s name as text, whatever it holds', (context) => {
  needPrograms(context, 'bash');
  const folder = scratchFolder();
  const presets = join(folder, 'data/tautline/presets');
  mkdirSync(presets, { recursive: true });
  writeFileSync(join(presets, 'cel $(touch ran).json'), '{}');
  const script = `source <(tautline completion bash); COMP_WORDS=(tautline check cel); COMP_CWORD=2
    _tautline; printf '%s\\n' "\${COMPREPLY[@]}"`;
  expect(inShell('bash', script, folder)).toEqual(['cello', 'cel $(touch ran)']);
  expect(existsSync(join(folder, 'ran'))).toBe(false);
});

test('fish offers presets, and otherwise files', (context) => {
  needPrograms(context, 'fish');
  const script = `tautline completion fish | source; touch song.mid
    complete -C 'tautline play -p vio'; complete -C 'tautline render so'`;
  expect(inShell('fish', script)).toEqual(['violin', 'song.mid']);
});

test('zsh offers presets, and otherwise files', (context) => {
  needPrograms(context, 'zsh');
  const script = `compdef() {}; compadd() { print -l \${(P)2} }; _files() { print files }
    source <(tautline completion zsh)
    words=(tautline play --preset vio); CURRENT=4; _tautline
    words=(tautline render ''); CURRENT=3; _tautline`;
  expect(inShell('zsh', script)).toEqual(['violin', 'files']);
});
