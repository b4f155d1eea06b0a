// Makes a clone ready to run: dependencies, addons and compiled TypeScript, each only when missing or stale.
// The studio's page is added by --with-page, and is all that --page-only builds.
// It runs before anything is installed, so it may import only what Node ships.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(dirname(dirname(fileURLToPath(import.meta.url))));

const nodePrefix = dirname(dirname(process.execPath));
const say = (text) => process.stderr.write(`${text}\n`);
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

/** Resolves to whether the program succeeded. Its output is shown only if it did not. */
function run(program, args) {
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { JOBS: 'max', ...process.env },
    });
    const output = [];
    child.stdout.on('data', (chunk) => output.push(chunk));
    child.stderr.on('data', (chunk) => output.push(chunk));
    child.on('error', (error) => output.push(Buffer.from(`${error.message}\n`)));
    child.on('close', (code) => {
      if (code !== 0) process.stderr.write(Buffer.concat(output));
      resolve(code === 0);
    });
  });
}

function filesUnder(folders, pattern) {
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => pattern.test(path))
    .sort();
}

function fingerprint(paths) {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
  for (const path of paths) {
    const { size, mtimeMs } = statSync(path);
    hash.update(`${path} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

function isFresh(stampPath, inputs) {
  const stamp = readJson(stampPath);
  return stamp?.inputs === inputs && stamp.outputs.every((path) => existsSync(path));
}

/** A file inside the npm that started this script, or inside the one installed with Node. */
function npmFile(relativePath) {
  return [
    join(process.env.npm_execpath ?? '.', '../..'),
    join(nodePrefix, 'lib/node_modules/npm'),
    join(dirname(process.execPath), 'node_modules/npm'),
    join(nodePrefix, 'share/nodejs/npm'),
  ]
    .map((folder) => join(folder, relativePath))
    .find((path) => existsSync(path));
}

async function installDependencies() {
  const isInstalled = ([path, { version, optional }]) =>
    path === '' || optional || readJson(join(path, 'package.json'))?.version === version;
  if (Object.entries(readJson('package-lock.json').packages).every(isInstalled)) return;
  say('Installing dependencies...');
  // `npm ci` would throw away packages that are already compiled.
  const command = existsSync('node_modules') ? ['install', '--no-save'] : ['ci'];
  const args = [...command, '--include=dev', '--no-audit', '--no-fund'];
  const npm = npmFile('bin/npm-cli.js');
  if (await (npm ? run(process.execPath, [npm, ...args]) : run('npm', args))) return;
  say('The dependencies could not be installed.');
  process.exit(1);
}

function missingBuildTools() {
  if (process.platform === 'win32') return [];
  const works = (command) => {
    const [program, ...args] = command.split(' ');
    return spawnSync(program, [...args, '--version']).status === 0;
  };
  const compiler = process.env.CXX ?? (process.platform === 'linux' ? 'g++' : 'c++');
  return [compiler, 'make', process.env.PYTHON ?? 'python3'].filter((tool) => !works(tool));
}

async function buildAddons() {
  const stampPath = 'build/setup.json';
  const inputs = fingerprint([
    'binding.gyp',
    ...filesUnder(['engine', 'host-bridge', 'plugin/bridge'], /\.(cc|h|inc|gypi)$/),
  ]);
  if (isFresh(stampPath, inputs)) return;
  const fallback = 'Until then Tautline renders files on its TypeScript kernels and cannot play live.';
  const missing = missingBuildTools();
  if (missing.length > 0) {
    const advice =
      process.platform === 'darwin'
        ? 'xcode-select --install'
        : 'sudo apt install g++ make python3 (or the same from your package manager)';
    say(`The native addons need ${missing.join(', ')}. Run: ${advice}\n${fallback}`);
    return;
  }
  say('Compiling the native addons...');
  const args = ['configure', 'build', '--jobs', 'max'];
  // Headers that came with Node save node-gyp a download.
  if (existsSync(join(nodePrefix, 'include/node/common.gypi'))) args.push(`--nodedir=${nodePrefix}`);
  const nodeGyp = process.env.npm_config_node_gyp ?? npmFile('node_modules/node-gyp/bin/node-gyp.js');
  if (await (nodeGyp ? run(process.execPath, [nodeGyp, ...args]) : run('node-gyp', args))) {
    writeFileSync(stampPath, JSON.stringify({ inputs, outputs: filesUnder(['build/Release'], /\.node$/) }));
  } else {
    say(`The native addons did not compile; mend the error above.\n${fallback}`);
  }
}

async function compileTypeScript() {
  const stampPath = 'dist/setup.json';
  const sources = filesUnder(readJson('tsconfig.json').include, /(?<!\.d)\.ts$/);
  const inputs = fingerprint(['tsconfig.json', 'package-lock.json', ...sources]);
  if (isFresh(stampPath, inputs)) return;
  say('Compiling TypeScript...');
  const outputs = sources.map((path) => join('dist', path.replace(/\.ts$/, '.js')));
  // An incremental build does not notice that one of its outputs is gone.
  if (!outputs.every((path) => existsSync(path))) rmSync('dist/tsconfig.tsbuildinfo', { force: true });
  if (await run(process.execPath, ['node_modules/typescript/bin/tsc'])) {
    for (const command of Object.values(readJson('package.json').bin)) chmodSync(command, 0o755);
    writeFileSync(stampPath, JSON.stringify({ inputs, outputs }));
  } else {
    say('TypeScript did not compile.');
    process.exitCode = 1;
  }
}

async function buildPage() {
  const stampPath = 'dist/studio/page.json';
  const sources = filesUnder(['studio/page', 'studio/shared'], /\.(tsx?|css|html|svg|mjs)$/);
  const borrowed = ['macros', 'roles', 'sources'].map((name) => `engine/instrument/${name}.ts`);
  const inputs = fingerprint(['package-lock.json', ...borrowed, ...sources]);
  if (isFresh(stampPath, inputs)) return;
  say("Building the studio's page...");
  if (await run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', 'studio/page'])) {
    writeFileSync(stampPath, JSON.stringify({ inputs, outputs: filesUnder(['dist/studio/page'], /\.\w+$/) }));
  } else {
    say("The studio's page did not build.");
    process.exitCode = 1;
  }
}

if (process.argv.includes('--page-only')) {
  await buildPage();
} else {
  await installDependencies();
  await Promise.all([
    buildAddons(),
    compileTypeScript(),
    process.argv.includes('--with-page') && buildPage(),
  ]);
}
