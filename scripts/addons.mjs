// Compiles the native addons, in a clone or in an installed package.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, fingerprint, isFresh, nodePrefix, npmFile, run, say } from './steps.mjs';

function missingBuildTools() {
  if (process.platform === 'win32') return [];
  const works = (command) => {
    const [program, ...args] = command.split(' ');
    return spawnSync(program, [...args, '--version']).status === 0;
  };
  const compiler = process.env.CXX ?? (process.platform === 'linux' ? 'g++' : 'c++');
  return [compiler, 'make', process.env.PYTHON ?? 'python3'].filter((tool) => !works(tool));
}

/** Resolves to whether they are built. */
export async function buildAddons() {
  const stampPath = 'build/setup.json';
  const inputs = fingerprint([
    'binding.gyp',
    ...filesUnder(['engine', 'host-bridge', 'plugin/bridge'], /\.(cc|h|inc|gypi)$/),
  ]);
  if (isFresh(stampPath, inputs)) return true;
  const fallback = 'Until then Tautline renders files on its TypeScript kernels and cannot play live.';
  const missing = missingBuildTools();
  if (missing.length > 0) {
    const advice =
      process.platform === 'darwin'
        ? 'xcode-select --install'
        : 'sudo apt install g++ make python3 (or the same from your package manager)';
    say(
      `The native addons need ${missing.join(', ')}. Run: ${advice}\nand then: tautline build\n${fallback}`,
    );
    return false;
  }
  say('Compiling the native addons...');
  const args = ['configure', 'build', '--jobs', 'max'];
  // Headers that came with Node save node-gyp a download.
  if (existsSync(join(nodePrefix, 'include/node/common.gypi'))) args.push(`--nodedir=${nodePrefix}`);
  const nodeGyp = process.env.npm_config_node_gyp ?? npmFile('node_modules/node-gyp/bin/node-gyp.js');
  if (await (nodeGyp ? run(process.execPath, [nodeGyp, ...args]) : run('node-gyp', args))) {
    writeFileSync(stampPath, JSON.stringify({ inputs, outputs: filesUnder(['build/Release'], /\.node$/) }));
    return true;
  }
  say(`The native addons did not compile; mend the error above.\n${fallback}`);
  return false;
}
