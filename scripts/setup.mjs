// Makes a clone ready to run: dependencies, addons and compiled TypeScript, each only when missing or stale.
//   --with-page    adds the studio's page; --page-only builds nothing else
//   --addons-only  is `tautline build`
//   --prepare and --install are npm's hooks of those names
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildAddons } from './addons.mjs';
import { buildPage, compileTypeScript } from './compile.mjs';
import { npmFile, readJson, run, say } from './steps.mjs';

process.chdir(dirname(dirname(fileURLToPath(import.meta.url))));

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

const [, , mode] = process.argv;
if (mode === '--page-only') {
  await buildPage();
} else if (mode === '--addons-only') {
  if (!(await buildAddons())) process.exitCode = 1;
} else if (mode === '--install') {
  // Never fails, since the package works without them. A clone builds them when it is first run.
  if (!existsSync('tsconfig.json')) await buildAddons();
} else if (mode === '--prepare') {
  // npm calls this hook when the last branch installs the dependencies, too.
  if (!process.env.TAUTLINE_SETTING_UP) {
    await installDependencies();
    await Promise.all([compileTypeScript(), buildPage()]);
  }
} else {
  await installDependencies();
  await Promise.all([buildAddons(), compileTypeScript(), mode === '--with-page' && buildPage()]);
}
