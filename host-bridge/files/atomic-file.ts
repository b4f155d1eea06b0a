import { PendingFile } from './pending-file.js';

/** Writes the whole file or, on an error, leaves the path as it was. Strings are written as UTF-8. */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  const file = new PendingFile(path);
  try {
    file.append(typeof data === 'string' ? Buffer.from(data) : data);
    file.commit();
  } finally {
    file.discard();
  }
}
