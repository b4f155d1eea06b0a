import { lstatSync } from 'node:fs';

/** `stem.extension` if nothing has that name, or else the first free one of `stem-2.extension` and so on. */
export function unusedPath(stem: string, extension: string): string {
  for (let number = 1; ; number++) {
    const path = `${stem}${number === 1 ? '' : `-${number}`}.${extension}`;
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  }
}
