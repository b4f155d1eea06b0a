// How a board's computed modes are kept in a preset: two characters for each number.

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const FULL_SCALE = 2047;
export const PACKED_PATTERN: RegExp = /^[\w-]*$/;

/** Each value becomes a 12-bit share of `peak`. */
export function pack(values: number[], peak: number): string {
  const codes = values.map((value) => Math.round((value / peak) * FULL_SCALE) + FULL_SCALE);
  return codes.map((code) => DIGITS[code >> 6] + DIGITS[code & 63]).join('');
}

export function unpack(text: string, peak: number): Float64Array {
  return Float64Array.from({ length: text.length / 2 }, (_, index) => {
    const code = 64 * DIGITS.indexOf(text[2 * index]) + DIGITS.indexOf(text[2 * index + 1]);
    return ((code - FULL_SCALE) / FULL_SCALE) * peak;
  });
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

/** One word for each field of a description, so that a mismatch can name the field. */
export function fingerprintOf(description: object): string {
  return Object.entries(description).map(hash).join(' ');
}

export function changedFields(description: object, fingerprint: string): string[] {
  const known = fingerprint.split(' ');
  return Object.entries(description)
    .filter((field) => !known.includes(hash(field)))
    .map(([name]) => name);
}
