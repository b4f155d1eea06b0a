import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { fileError } from '../../host-bridge/files/file-error.js';
import { BRIDGE_PATH, loadBridge } from '../node/lane.js';
import { Builder } from './build.js';
import { type Bundle, bundlesIn } from './bundles.js';
import { digest } from './compiler.js';
import { CACHE_FOLDER, coreHeaders, ENGINE_PATH, installationSource } from './core.js';
import { SYSTEM_DPF_FOLDER } from './dpf.js';

/** What an installation was built for. It lies in the first bundle. */
interface Receipt {
  nodePath: string;
  enginePath: string;
  digest: string;
}

const RECEIPT = 'installation.json';

function currentReceipt(): Receipt {
  return {
    nodePath: process.execPath,
    enginePath: ENGINE_PATH,
    digest: digest([installationSource(), coreHeaders()]),
  };
}

/** Swaps by renaming, so that a running host keeps the library that it has loaded. */
function replace(path: string, built: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const holder = mkdtempSync(join(dirname(path), '.tautline-'));
    try {
      cpSync(built, join(holder, 'new'), { recursive: true });
      if (existsSync(path)) renameSync(path, join(holder, 'old'));
      renameSync(join(holder, 'new'), path);
    } finally {
      rmSync(holder, { recursive: true, force: true });
    }
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** Builds all six bundles before it touches any that is installed. */
export async function install(folder?: string, dpfFolder: string = SYSTEM_DPF_FOLDER): Promise<Bundle[]> {
  if (process.platform !== 'linux') throw new InputError('the plugin runs only on Linux so far.');
  if (!existsSync(BRIDGE_PATH)) {
    throw new InputError(
      'the native addons are missing.\nRun: sudo apt install g++ make python3 && tautline build',
    );
  }
  const bundles = bundlesIn(folder);
  let stage: string | undefined;
  try {
    const builder = new Builder(dpfFolder);
    stage = mkdtempSync(join(CACHE_FOLDER, 'stage-'));
    const staged = bundles.map(({ path }) => join(stage ?? '', basename(path)));
    const results = await Promise.allSettled(
      bundles.map((bundle, index) => builder.build(bundle, staged[index])),
    );
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    writeFileSync(join(staged[0], RECEIPT), JSON.stringify(currentReceipt()));
    for (const [index, { path }] of bundles.entries()) replace(path, staged[index]);
  } catch (error) {
    throw fileError(error, 'build in', CACHE_FOLDER);
  } finally {
    if (stage) rmSync(stage, { recursive: true, force: true });
  }
  return bundles;
}

/** Returns the bundles that were there. */
export function uninstall(folder?: string): Bundle[] {
  const present = bundlesIn(folder).filter(({ path }) => existsSync(path));
  for (const { path } of present) {
    try {
      rmSync(path, { recursive: true });
    } catch (error) {
      throw fileError(error, 'remove', path);
    }
  }
  return present;
}

/** Why the bundles in `folder` should be installed again, if they should. */
export function findProblem(folder?: string): string | undefined {
  const bundles = bundlesIn(folder);
  const missing = bundles.filter(({ path, library }) => !existsSync(join(path, library)));
  if (missing.length > 0)
    return missing.length < bundles.length ? 'Some formats are missing.' : 'Not installed.';
  let receipt: Receipt;
  try {
    receipt = JSON.parse(readFileSync(join(bundles[0].path, RECEIPT), 'utf8'));
    loadBridge();
  } catch {
    return 'The installation is incomplete.';
  }
  const gone = [receipt.nodePath, receipt.enginePath].find((path) => !existsSync(path));
  if (gone) return `The plugin looks for ${gone}, which is gone.`;
  if (receipt.digest !== currentReceipt().digest)
    return 'Tautline, Node or the names in the menus have changed.';
  return undefined;
}
