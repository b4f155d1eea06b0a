import { InputError } from '../../engine/input-error.js';
import { printable } from '../files/printable.js';
import { readTextFile } from '../files/text.js';
import { type Keymap, LINEAR_KEYMAP, parseKeymap, placeKey } from './keymap.js';
import { degreeCents, EQUAL_TEMPERAMENT, parseScale, type Scale } from './scale.js';

// A scale with wide steps runs far out of hearing within 128 keys.
const LOWEST_HERTZ = 1;
const HIGHEST_HERTZ = 20000;

/** The pitch of each of the 128 keys from a Scala scale, a keymap or both. A silent key has 0. */
export function loadTuning(paths: { scale?: string; keymap?: string }): Float64Array {
  const scale =
    paths.scale === undefined
      ? EQUAL_TEMPERAMENT
      : parseScale(readTextFile(paths.scale, 'scale'), paths.scale);
  const keymap =
    paths.keymap === undefined
      ? LINEAR_KEYMAP
      : parseKeymap(readTextFile(paths.keymap, 'keymap'), paths.keymap);
  const referenceCents = keyCents(scale, keymap, keymap.referenceKey);

  const tuningHertz = Float64Array.from({ length: 128 }, (_, key: number): number => {
    if (key < keymap.firstKey || key > keymap.lastKey) return 440 * 2 ** ((key - 69) / 12);
    const hertz = keymap.referenceHertz * 2 ** ((keyCents(scale, keymap, key) - referenceCents) / 1200);
    return hertz >= LOWEST_HERTZ && hertz <= HIGHEST_HERTZ ? hertz : 0;
  });
  if (tuningHertz.every((hertz: number): boolean => hertz === 0)) {
    throw new InputError(
      `${printable(paths.keymap ?? '')}: the keymap puts no key between ${LOWEST_HERTZ} and ${HIGHEST_HERTZ} Hz`,
    );
  }
  return tuningHertz;
}

/** An unmapped key lies infinitely low, which is 0 Hz. */
function keyCents(scale: Scale, keymap: Keymap, key: number): number {
  const place = placeKey(keymap, key);
  if (place === undefined) return -Infinity;
  return (
    place.repeat * degreeCents(scale, keymap.octaveDegree || scale.length) + degreeCents(scale, place.degree)
  );
}
