// Places on a string or beam.
import { InputError } from '../../../engine/input-error.js';
import type { Place } from '../model.js';

const PLACE_COUNT = 240;
const ROUNDING = 1e-9;

export function linePlaces(lengthMetres: number): Place[] {
  return Array.from({ length: PLACE_COUNT + 1 }, (_, index) => [(lengthMetres * index) / PLACE_COUNT]);
}

/** How far along a place lies, from 0 to 1. */
export function shareAlong(lengthMetres: number, place: Place): number {
  const share = place[0] / lengthMetres;
  if (!(share >= -ROUNDING && share <= 1 + ROUNDING) || place.slice(1).some((value) => value !== 0)) {
    throw new InputError(
      `the place [${place.join(', ')}] is not on it: give one x from 0 to ${lengthMetres} m`,
    );
  }
  return Math.min(Math.max(share, 0), 1);
}
