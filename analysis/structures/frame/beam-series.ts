// The elements' force as a power series, by the quadratic recast of Debeurre et al. (2023), eqs 39 and 41.
import type { Expansion } from '../../continuation/problem.js';
import { type BeamElement, forcesOf, MEASURES, measuresOf, Strained } from './beam-element.js';

// An element's record at one order. ALONG holds 1 + u'.
const [ALONG, ACROSS, ROTATION, COS, SIN, STRETCH, SHEAR] = [0, 1, 2, 3, 4, 5, 6];
const RECORD = 7;

function firstRecords(elements: readonly BeamElement[], measures: Float64Array): Float64Array {
  const records = new Float64Array(RECORD * elements.length);
  const strained = new Strained();
  elements.forEach((element, index) => {
    const at = MEASURES * index;
    strained.set(element, measures, at);
    const { cos, sin, stretch, shear } = strained;
    records.set(
      [1 + measures[at], measures[at + 1], measures[at + 2], cos, sin, stretch, shear],
      RECORD * index,
    );
  });
  return records;
}

/** Appends the next order, as it would be were that order's displacement zero. */
function extend(orders: Float64Array[]): void {
  const order = orders.length;
  const next = new Float64Array(orders[0].length);
  orders.push(next);
  // The sum ends with the product that needs this order's own sine and cosine.
  for (let low = order - 1; low >= 0; low--) {
    const left = orders[low];
    const right = orders[order - low];
    const share = low / order;
    for (let at = 0; at < next.length; at += RECORD) {
      const cos = right[at + COS];
      const sin = right[at + SIN];
      next[at + COS] -= share * left[at + ROTATION] * sin;
      next[at + SIN] += share * left[at + ROTATION] * cos;
      next[at + STRETCH] += left[at + ALONG] * cos + left[at + ACROSS] * sin;
      next[at + SHEAR] += left[at + ACROSS] * cos - left[at + ALONG] * sin;
    }
  }
}

/** Adds to an order the part that is linear in its own displacement. */
function complete(first: Float64Array, last: Float64Array, measures: Float64Array): void {
  for (let at = 0, from = 0; at < last.length; at += RECORD, from += MEASURES) {
    const [along, across, rotation] = [measures[from], measures[from + 1], measures[from + 2]];
    const [cos, sin] = [first[at + COS], first[at + SIN]];
    last[at + ALONG] = along;
    last[at + ACROSS] = across;
    last[at + ROTATION] = rotation;
    last[at + COS] -= sin * rotation;
    last[at + SIN] += cos * rotation;
    last[at + STRETCH] += cos * along + sin * across + first[at + SHEAR] * rotation;
    last[at + SHEAR] += cos * across - sin * along - (1 + first[at + STRETCH]) * rotation;
  }
}

function lastStresses(elements: readonly BeamElement[], orders: Float64Array[]): Float64Array {
  const order = orders.length - 1;
  const stresses = new Float64Array(MEASURES * elements.length);
  for (let index = 0, at = 0; index < elements.length; index++, at += RECORD) {
    const { axialNewtons, shearNewtons } = elements[index];
    let along = 0;
    let across = 0;
    let product = 0;
    for (let low = 0; low <= order; low++) {
      const left = orders[low];
      const right = orders[order - low];
      const pull = axialNewtons * left[at + STRETCH];
      const push = shearNewtons * left[at + SHEAR];
      along += pull * right[at + COS] - push * right[at + SIN];
      across += pull * right[at + SIN] + push * right[at + COS];
      product += left[at + STRETCH] * right[at + SHEAR];
    }
    stresses[MEASURES * index] = along;
    stresses[MEASURES * index + 1] = across;
    stresses[MEASURES * index + 2] =
      (axialNewtons - shearNewtons) * product - shearNewtons * orders[order][at + SHEAR];
  }
  return stresses;
}

export function beamSeries(elements: readonly BeamElement[], size: number): Expansion {
  const orders: Float64Array[] = [];
  return (terms) => {
    if (orders.length === 0) {
      orders.push(firstRecords(elements, measuresOf(elements, terms[0])));
      extend(orders);
    }
    const known = terms.length - 1;
    complete(orders[0], orders[known], measuresOf(elements, terms[known]));
    extend(orders);
    return forcesOf(elements, lastStresses(elements, orders), size);
  };
}
