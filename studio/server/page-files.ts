import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { packageRoot } from '../../host-bridge/package-root.js';

const FOLDER = join(packageRoot, 'dist/studio/page');
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The built page by address. Requests only look here, so no address can lead to another file. */
export function readPageFiles(): Map<string, { type: string; bytes: Buffer }> {
  if (!existsSync(join(FOLDER, 'index.html'))) {
    throw new InputError('the studio’s page is not built; run "npm run build"');
  }
  const names = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter(
    (name) => extname(name) in TYPES,
  );
  return new Map(
    names.map((name) => [
      name === 'index.html' ? '/' : `/${name.replaceAll(sep, '/')}`,
      { type: TYPES[extname(name)], bytes: readFileSync(join(FOLDER, name)) },
    ]),
  );
}
