import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../host-bridge/package-root.js';
import { startStudio } from '../studio/server/server.js';
import { printResult, say } from './messages.js';
import type { StudioFlags } from './studio.js';

/** `npm start` leaves the page out, to reach its first sound sooner. An installed package has it built. */
function buildPageOfClone(): void {
  if (!['studio/page', 'node_modules/vite'].every((path) => existsSync(join(packageRoot, path)))) return;
  spawnSync(process.execPath, [join(packageRoot, 'scripts/setup.mjs'), '--page-only'], { stdio: 'inherit' });
}

function openBrowser(url: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => say('No browser could be started. Open the address yourself.'))
    .unref();
}

export async function runStudio({ port, open, device, browserSound = false }: StudioFlags): Promise<void> {
  buildPageOfClone();
  const studio = await startStudio(port, { device, inBrowser: browserSound, notify: say });
  const interrupted = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => once(process, name)));
  say('The studio is at this address. Ctrl-C stops it.');
  printResult(studio.url);
  if (open) openBrowser(studio.url);
  await interrupted;
  await studio.close();
}
