// The colour that a fit adds to a body's response: a smooth curve through knots half an octave apart.
import { NEPERS_PER_DECIBEL } from '../../engine/context.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { responseAt } from '../../engine/resonators/body-radiation.js';
import type { Draft } from './draft.js';
import type { LeastSquares, Terms } from './least-squares.js';
import { clamp, geometricSteps, mean } from './numbers.js';
import type { Subject } from './subject.js';

type Response = [number, number][];

const KNOTS_HERTZ = geometricSteps(50, 12800, 17).map((hertz) => Number(hertz.toPrecision(2)));
const KNOT_OCTAVES = KNOTS_HERTZ.map(Math.log2);
/** A system that fits colour has the changes at the knots as its first unknowns. */
export const KNOT_COUNT = KNOTS_HERTZ.length;
const MOST_POINTS = 64;
/** The skirts of louder modes fill any valley deeper than this, and the fit would dig on in vain. */
const REACH_DECIBELS = 20;
/** Against a weight of about 1 for a partial. */
const HOLD = 0.02;
const STIFFNESS = 0.02;

const responseOf = (preset: Preset, body: string): Response =>
  (preset.parts[body] as { response: Response }).response;
const decibelsAt = (response: Response, hertz: number): number =>
  Math.log(responseAt(response, hertz)) / NEPERS_PER_DECIBEL;

function colourOf(draft: Draft, body: string): number[] {
  const [now, before] = [draft.preset, draft.start].map((preset) => responseOf(preset, body));
  return KNOTS_HERTZ.map((hertz) => decibelsAt(now, hertz) - decibelsAt(before, hertz));
}

/** The two knots about a frequency, with their shares. */
export function knotTerms(hertz: number): Terms {
  const upper = clamp(KNOTS_HERTZ.findLastIndex((knot) => knot < hertz) + 1, 1, KNOT_COUNT - 1);
  const [low, high] = [KNOT_OCTAVES[upper - 1], KNOT_OCTAVES[upper]];
  const share = clamp((Math.log2(hertz) - low) / (high - low), 0, 1);
  return [
    [upper - 1, 1 - share],
    [upper, share],
  ];
}

/** Asks for a colour that is slight and smooth. */
export function restrainColour(system: LeastSquares, draft: Draft, body: string): void {
  const colour = colourOf(draft, body);
  for (const [knot, decibels] of colour.entries())
    system.add({ terms: [[knot, 1]], target: -decibels, weight: HOLD });
  system.keepSmooth(0, KNOT_OCTAVES, colour, STIFFNESS);
}

/** `change` gives the decibels to add at each knot. */
export function addColour(draft: Draft, subject: Subject, change: (knot: number) => number): void {
  for (const body of subject.bodies) {
    const wanted = colourOf(draft, body).map((now, knot) => now + change(knot));
    const middle = mean(wanted);
    const colour: Response = wanted.map((decibels, knot) => [
      KNOTS_HERTZ[knot],
      clamp(decibels, middle - REACH_DECIBELS, middle + REACH_DECIBELS),
    ]);
    const before = responseOf(draft.start, body);
    const all = [...new Set([...KNOTS_HERTZ, ...before.map(([hertz]) => hertz)])].sort((a, b) => a - b);
    const response = (all.length > MOST_POINTS ? KNOTS_HERTZ : all).map((hertz) => [
      hertz,
      clamp(Number((decibelsAt(before, hertz) + decibelsAt(colour, hertz)).toFixed(1)), -100, 40),
    ]);
    draft.set(['parts', body, 'response'], response);
  }
}
