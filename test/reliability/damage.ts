// What the property tests of all the readers share.
import fc from 'fast-check';
import { InputError } from '../../engine/input-error.js';

/** A fixed seed and few runs, unless the environment asks for a wider search. */
export const runs = (count: number) => ({
  seed: Number(process.env.TAUTLINE_PROPERTY_SEED ?? 1),
  numRuns: count * Number(process.env.TAUTLINE_PROPERTY_EFFORT ?? 1),
});

/** Undefined where the input is refused. Any error but an `InputError` with a message fails the test. */
export function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && error.message !== '') return undefined;
    throw error;
  }
}

/** Headers matter most, so half of the places are near the start. */
const place = fc.oneof(fc.nat(63), fc.noBias(fc.nat(1 << 24)));
const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom(
      '\0\0\0\0',
      '\xff\xff\xff\xff',
      '\x7f',
      '\n',
      '"',
      '-',
      '/0',
      '1e999',
      '9'.repeat(400),
      'MTrk',
      'data',
    )
    .map((text) => Buffer.from(text, 'latin1')),
);
const byteEdit = fc.record({
  kind: fc.constantFrom('overwrite', 'overwrite', 'insert', 'remove', 'repeat', 'cut'),
  place,
  length: fc.nat(40),
  insertion,
});

/** Files from `valid` with a few bytes overwritten, added, removed or repeated, or with the end cut off. */
export function damagedBytes(valid: fc.Arbitrary<string | Uint8Array>): fc.Arbitrary<Buffer> {
  return fc.tuple(valid, fc.array(byteEdit, { minLength: 1, maxLength: 4 })).map(([file, edits]) =>
    edits.reduce((bytes, { kind, place, length, insertion }) => {
      const at = place % (bytes.length + 1);
      const rest = {
        overwrite: [insertion, bytes.subarray(at + insertion.length)],
        insert: [insertion, bytes.subarray(at)],
        remove: [bytes.subarray(at + length)],
        repeat: [bytes.subarray(at, at + length), bytes.subarray(at)],
        cut: [],
      }[kind];
      return Buffer.concat([bytes.subarray(0, at), ...rest]);
    }, Buffer.from(file)),
  );
}

const WORDS = [
  '',
  'type',
  'byKey',
  'constructor',
  'toString',
  '__proto__',
  'extends',
  'a\0b',
  '\ud800',
  '../',
];
const oddValue = fc.oneof(
  fc.constantFrom(
    null,
    undefined,
    true,
    0,
    -1,
    0.5,
    1e-320,
    1e308,
    2 ** 31,
    [],
    {},
    [[]],
    { byKey: {} },
    ...WORDS,
  ),
  fc.jsonValue({ maxDepth: 2 }),
);
const valueEdit = fc.record({
  kind: fc.constantFrom('replace', 'replace', 'scale', 'rename', 'borrow', 'add'),
  place: fc.noBias(fc.nat(1 << 24)),
  other: fc.noBias(fc.nat(1 << 24)),
  word: fc.constantFrom(...WORDS),
  value: oddValue,
});

/** Every holder and key in some data. A long list counts only with its first few items. */
function fieldsIn(data: unknown): [object, string][] {
  if (typeof data !== 'object' || data === null) return [];
  const keys = Object.keys(data).slice(0, Array.isArray(data) ? 3 : undefined);
  return keys.flatMap((key) => [[data, key], ...fieldsIn(data[key])]);
}

/** Good JSON with wrong contents, which gets further into a reader than damaged bytes do. */
export function damagedData(valid: fc.Arbitrary<object>): fc.Arbitrary<string> {
  return fc.tuple(valid, fc.array(valueEdit, { minLength: 1, maxLength: 3 })).map(([original, edits]) => {
    const data = structuredClone(original);
    for (const { kind, place, other, word, value } of edits) {
      const fields = fieldsIn(data);
      const [[holder, key], [lender, lent]] = [place, other].map((at) => fields[at % fields.length]);
      const old = holder[key];
      const scaled =
        typeof old === 'string'
          ? old.slice(0, other % (old.length + 1))
          : (typeof old === 'number' ? old : 1) * [0, -1, 0.1, 10][other % 4];
      const fresh = { replace: value, add: value, scale: scaled, rename: old, borrow: lender[lent] }[kind];
      if (kind === 'rename') delete holder[key];
      const name = kind === 'rename' || kind === 'add' ? word : key;
      const field = { value: structuredClone(fresh), enumerable: true, writable: true, configurable: true };
      Object.defineProperty(holder, name, field);
    }
    return JSON.stringify(data, (_, item) => item, 1);
  });
}

/** The same text as editors on other systems save it. */
export const encoding = fc.constantFrom<(text: string) => Buffer>(
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
);
