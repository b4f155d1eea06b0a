// Compiles a clone's TypeScript and the studio's page.
import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, fingerprint, isFresh, readJson, run, say } from './steps.mjs';

/** What is left of a source that was moved or removed would still be run, and packed. */
function removeOrphans(outputs) {
  const wanted = new Set(outputs);
  const folders = readJson('tsconfig.json').include.map((folder) => join('dist', folder));
  for (const path of filesUnder(folders, /\.(js|d\.ts)$/)) {
    if (!wanted.has(path.replace(/\.d\.ts$/, '.js'))) rmSync(path);
  }
}

export async function compileTypeScript() {
  const stampPath = 'dist/setup.json';
  const sources = filesUnder(readJson('tsconfig.json').include, /(?<!\.d)\.ts$/);
  const inputs = fingerprint(['tsconfig.json', 'package-lock.json', ...sources]);
  if (isFresh(stampPath, inputs)) return;
  say('Compiling TypeScript...');
  const outputs = sources.map((path) => join('dist', path.replace(/\.ts$/, '.js')));
  // An incremental build does not notice that one of its outputs is gone.
  if (!outputs.every((path) => existsSync(path))) rmSync('dist/tsconfig.tsbuildinfo', { force: true });
  removeOrphans(outputs);
  if (await run(process.execPath, ['node_modules/typescript/bin/tsc'])) {
    for (const command of Object.values(readJson('package.json').bin)) chmodSync(command, 0o755);
    writeFileSync(stampPath, JSON.stringify({ inputs, outputs }));
  } else {
    say('TypeScript did not compile.');
    process.exitCode = 1;
  }
}

export async function buildPage() {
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
