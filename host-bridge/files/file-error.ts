import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../engine/input-error.js';
import { printable } from './printable.js';

const REASONS: Readonly<Record<string, string>> = {
  EISDIR: 'it is a folder',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EDQUOT: 'the disk quota is used up',
  ERR_INVALID_ARG_VALUE: 'that is not a valid file name',
};

/** Words a system error as "cannot ACTION PATH: reason". Any other error comes back as it is. */
export function fileError(error: unknown, action: string, path: string): unknown {
  const { code = '', errno = 0 } = error as NodeJS.ErrnoException;
  const reason = REASONS[code] ?? getSystemErrorMap().get(errno)?.[1];
  return reason ? new InputError(`cannot ${action} ${printable(path)}: ${reason}`, { cause: error }) : error;
}
