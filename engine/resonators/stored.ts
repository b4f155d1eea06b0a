// How baked results are kept in a preset: two characters for each number, and a fingerprint of their source.

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const FULL_SCALE = 2047;
export const PACKED_PATTERN: RegExp = /^[\w-]*$/;

/** Each value becomes a 12-bit share of `peak`. */
export function pack(values: ArrayLike<number>, peak: number): string {
  const codes = Array.from(values, (value) => Math.round((value / peak) * FULL_SCALE) + FULL_SCALE);
  return codes.map((code) => DIGITS[code >> 6] + DIGITS[code & 63]).join('');
}

export function unpack(text: string, peak: number): Float64Array {
  return Float64Array.from({ length: text.length / 2 }, (_, index) => {
    const code = 64 * DIGITS.indexOf(text[2 * index]) + DIGITS.indexOf(text[2 * index + 1]);
    return ((code - FULL_SCALE) / FULL_SCALE) * peak;
  });
}

/** Rows of one length, each packed against its own peak. */
export interface PackedRows {
  peaks: number[];
  values: string;
}

export function packRows(rows: readonly ArrayLike<number>[]): PackedRows {
  const largest = (row: ArrayLike<number>): number =>
    Array.from(row).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // Five digits move a peak by less than half a step of the packing.
  const peaks = rows.map((row) => Number(largest(row).toPrecision(5)));
  return { peaks, values: rows.map((row, index) => pack(row, peaks[index] || 1)).join('') };
}

export function unpackRows({ peaks, values }: PackedRows): Float64Array[] {
  const length = values.length / peaks.length;
  return peaks.map((peak, row) => unpack(values.slice(row * length, (row + 1) * length), peak));
}

export function hasSize({ peaks, values }: PackedRows, rowCount: number, rowLength: number): boolean {
  return peaks.length === rowCount && values.length === 2 * rowCount * rowLength;
}

function sortedFields(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** FNV-1a. */
function hash(field: [string, unknown]): string {
  let bits = 0x811c9dc5;
  for (const letter of JSON.stringify(field, sortedFields))
    bits = Math.imul(bits ^ letter.charCodeAt(0), 0x01000193);
  return (bits >>> 0).toString(36);
}

function givenFields(description: object): [string, unknown][] {
  return Object.entries(description).filter(([, value]) => value !== undefined);
}

/** One word for each field of a description, so that a mismatch can name the field. */
export function fingerprintOf(description: object): string {
  return givenFields(description).map(hash).join(' ');
}

/** The names of the fields that differ; empty only if the description is the one fingerprinted. */
export function changedFields(description: object, fingerprint: string): string[] {
  const known = fingerprint.split(' ');
  const fields = givenFields(description);
  const changed = fields.filter((field) => !known.includes(hash(field))).map(([name]) => name);
  return changed.length === 0 && fields.length < known.length ? ['a field was removed'] : changed;
}
