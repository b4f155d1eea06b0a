// What the steps of setup.mjs share. It runs before anything is installed, so it imports only what Node ships.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const nodePrefix = dirname(dirname(process.execPath));
export const say = (text) => process.stderr.write(`${text}\n`);
export const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

/** Resolves to whether the program succeeded. Its output is shown only if it did not. */
export function run(program, args) {
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { JOBS: 'max', ...process.env, TAUTLINE_SETTING_UP: '1' },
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

export function filesUnder(folders, pattern) {
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => pattern.test(path))
    .sort();
}

export function fingerprint(paths) {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
  for (const path of paths) {
    const { size, mtimeMs } = statSync(path);
    hash.update(`${path} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

export function isFresh(stampPath, inputs) {
  const stamp = readJson(stampPath);
  return stamp?.inputs === inputs && stamp.outputs.every((path) => existsSync(path));
}

/** A file inside the npm that started this script, or inside the one installed with Node. */
export function npmFile(relativePath) {
  return [
    join(process.env.npm_execpath ?? '.', '../..'),
    join(nodePrefix, 'lib/node_modules/npm'),
    join(dirname(process.execPath), 'node_modules/npm'),
    join(nodePrefix, 'share/nodejs/npm'),
  ]
    .map((folder) => join(folder, relativePath))
    .find((path) => existsSync(path));
}
