import { homedir, machine } from 'node:os';
import { join, resolve } from 'node:path';
import type { Kind } from '../node/slots.js';

export type Format = 'lv2' | 'vst3' | 'clap';

/** One of the six things that hosts find. */
export interface Bundle {
  kind: Kind;
  format: Format;
  /** A folder, or for CLAP the library itself. */
  path: string;
  /** Where the library lies within `path`. */
  library: string;
}

const FORMATS: readonly Format[] = ['lv2', 'vst3', 'clap'];
const NAMES: readonly [Kind, string][] = [
  ['instrument', 'Tautline'],
  ['effect', 'TautlineFX'],
];

/** All in `folder`, or by default each in the place where hosts look for its format. */
export function bundlesIn(folder?: string): Bundle[] {
  return FORMATS.flatMap((format) =>
    NAMES.map(([kind, name]): Bundle => {
      const libraries = { lv2: `${name}.so`, vst3: `Contents/${machine()}-linux/${name}.so`, clap: '' };
      const path = resolve(folder ?? join(homedir(), `.${format}`), `${name}.${format}`);
      return { kind, format, path, library: libraries[format] };
    }),
  );
}
