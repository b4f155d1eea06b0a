// Seeded calls, well and badly made.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { setImmediate as turn } from 'node:timers/promises';
import { Random } from '../../../dist/engine/random.js';

export const load = (name) => createRequire(import.meta.url)(`../../../build/Release/tautline_${name}.node`);

const random = new Random(Number(process.env.MISUSE_SEED ?? 1));

export function below(count) {
  random.draw();
  return Math.floor(((random.value + 1) / 2) * count) % count;
}

export const pick = (values) => values[below(values.length)];

/** Makes an argument that has the right type, and often a value that is accepted. */
export const oneOf =
  (...values) =>
  () =>
    pick(values);
export const flag = oneOf(true, false);

const WRONG_NUMBERS = [Number.NaN, Infinity, -Infinity, -1, -(2 ** 31), 2 ** 32, 2 ** 32 + 1, 1e300];
const WRONG_VIEWS = [Uint8Array, Int16Array, Float64Array].map((View) => new View(512));
const WRONG_OBJECTS = [null, {}, [1], { valueOf: () => 1 }, new Proxy(new Float32Array(8), {})];
const WRONG_BUFFERS = [new ArrayBuffer(64), new DataView(new ArrayBuffer(64))];
const NEVER_RIGHT = [undefined, 1n, Symbol(), ...WRONG_OBJECTS, ...WRONG_VIEWS, ...WRONG_BUFFERS];
const SOMETIMES_RIGHT = [1, '1', true, () => {}, new Float32Array(4)];

function wrongFor(value) {
  if (typeof value === 'number' && below(2)) return pick(WRONG_NUMBERS);
  return pick([...NEVER_RIGHT, ...SOMETIMES_RIGHT.filter((other) => typeof other !== typeof value)]);
}

/** For each entry point, whether a call has ever returned. */
export const reached = {};

/** Fails on a function with no recipe, so that a new entry point cannot be overlooked. */
export function entryPoints(label, object, recipes) {
  const names = Object.keys(object).filter((name) => typeof object[name] === 'function');
  assert.deepEqual(names.toSorted(), Object.keys(recipes).toSorted());
  return names.map((name) => ({ name: `${label}.${name}`, method: object[name], recipe: recipes[name] }));
}

/** On any receiver. A call with one wrong argument, or too few, must throw. */
export function call({ name, method, recipe }) {
  const args = recipe.map((make) => make());
  const receiver = pick(NEVER_RIGHT);
  reached[name] ??= false;
  if (args.length > 0 && below(4) === 0) {
    const at = below(args.length);
    if (below(8)) args[at] = wrongFor(args[at]);
    else args.length = at;
    assert.throws(() => method.apply(receiver, args), Error, `${name} took a wrong argument ${at}`);
    return undefined;
  }
  try {
    const result = method.apply(receiver, args);
    reached[name] = true;
    return result;
  } catch (error) {
    assert.ok(error instanceof Error);
    return undefined;
  }
}

/** Takes the memory from under a view, in one of the ways that JavaScript has. */
export function takeAway({ buffer }) {
  try {
    if (buffer.resizable) buffer.resize(0);
    else if (below(2)) buffer.transfer();
    else structuredClone(buffer, { transfer: [buffer] });
  } catch {
    // It is shared, or gone already.
  }
}

/** Finalizers run a turn after the collection, and may free more. */
export async function collect() {
  for (let round = 0; round < 2; round++) {
    globalThis.gc();
    await turn();
  }
}
