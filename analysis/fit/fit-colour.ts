// Hardness and the body's response, from the level of each partial. Both shape the spectrum, so they are
// solved together, and hardness takes as much of the slope as it can.
import { NEPERS_PER_DECIBEL } from '../../engine/context.js';
import type { Preset } from '../../engine/instrument/schema.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { responseAt } from '../../engine/resonators/body-radiation.js';
import { type Comparison, type PartialPair, tryExciter } from './comparison.js';
import type { Draft } from './draft.js';
import { earliness } from './envelopes.js';
import { LeastSquares, type Terms } from './least-squares.js';
import { clamp, geometricSteps, sum } from './numbers.js';

import type { Subject } from './subject.js';

type Response = [number, number][];

/** `step` is a change of hardness that is plainly heard, on the parameter's scale. */
export const HARDNESS = {
  pluck: { parameter: 'hardness', step: 0.1 },
  hammer: { parameter: 'feltNewtons', step: 0.8 },
};
/** Half octaves: too coarse to follow single partials. */
const KNOTS_HERTZ = geometricSteps(50, 12800, 17).map((hertz) => Number(hertz.toPrecision(2)));
const KNOT_OCTAVES = KNOTS_HERTZ.map(Math.log2);
const MOST_POINTS = 64;
const SCATTER_DECIBELS = 3;
const MOST_STEPS = 2.5;
/** Against a weight of about 1 for a partial, in decibels and in steps of hardness. */
const HOLD = { response: 0.02, bend: 0.02, hardness: 0.02, hardnessBend: 30 };

const responseOf = (preset: Preset, body: string): Response =>
  (preset.parts[body] as { response: Response }).response;
const decibelsAt = (response: Response, hertz: number): number =>
  Math.log(responseAt(response, hertz)) / NEPERS_PER_DECIBEL;

/** The two knots about a frequency, with their shares. */
function knotTerms(hertz: number): Terms {
  const upper = clamp(KNOTS_HERTZ.findLastIndex((knot) => knot < hertz) + 1, 1, KNOTS_HERTZ.length - 1);
  const [low, high] = [KNOT_OCTAVES[upper - 1], KNOT_OCTAVES[upper]];
  const share = clamp((Math.log2(hertz) - low) / (high - low), 0, 1);
  return [
    [upper - 1, 1 - share],
    [upper, share],
  ];
}

/** How far the recorded partial lies above the played one while it is clear, or else at the attack. */
function gapDecibels({ recorded, played, frames, playedFrames }: PartialPair, seconds: number[]): number {
  const weights = seconds.slice(0, Math.max(Math.min(frames, playedFrames), 1)).map(earliness);
  return sum(weights.map((weight, frame) => weight * (recorded[frame] - played[frame]))) / sum(weights);
}

/** The decibels that each partial gains from a step of hardness, found by playing it. */
function hardnessGains(
  draft: Draft,
  subject: Subject,
  comparison: Comparison,
  kernels?: KernelBackend,
): number[] {
  if (subject.kind === 'bow') return [];
  const { parameter, step } = HARDNESS[subject.kind];
  const [softer, harder] = [-step / 2, step / 2].map((change) =>
    tryExciter(draft, subject, comparison.take, { [parameter]: change }, kernels),
  );
  return harder.map((level, index) => level - softer[index]);
}

/** What the fit has added to the start's response, at each knot. */
function colourOf(draft: Draft, body: string): number[] {
  const [now, before] = [draft.preset, draft.start].map((preset) => responseOf(preset, body));
  return KNOTS_HERTZ.map((hertz) => decibelsAt(now, hertz) - decibelsAt(before, hertz));
}

function addColour(draft: Draft, subject: Subject, change: (knot: number) => number): void {
  for (const body of subject.bodies) {
    const colour: Response = colourOf(draft, body).map((now, knot) => [
      KNOTS_HERTZ[knot],
      now + change(knot),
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

/** Raises the whole response. */
export function addGain(draft: Draft, subject: Subject, decibels: number): void {
  addColour(draft, subject, () => decibels);
}

export function fitColour(
  draft: Draft,
  subject: Subject,
  comparisons: Comparison[],
  kernels?: KernelBackend,
): void {
  const { keys } = draft;
  const hardnessAt = KNOTS_HERTZ.length;
  // Each recording has a gain of its own, since nobody knows how loud it was.
  const gainAt = hardnessAt + keys.length;
  const system = new LeastSquares(gainAt + comparisons.length);
  comparisons.forEach((comparison, note) => {
    const gains = hardnessGains(draft, subject, comparison, kernels);
    for (const pair of comparison.partials) {
      const terms: Terms = [
        ...(subject.bodies.length > 0 ? knotTerms(pair.hertz) : []),
        [hardnessAt + comparison.slot, gains[pair.index] ?? 0],
        [gainAt + note, 1],
      ];
      const target = gapDecibels(pair, comparison.envelopes.seconds);
      // Of a partial lost in the noise, we know only that it is no louder than that.
      system.add({
        terms,
        target,
        weight: pair.weight,
        tolerance: SCATTER_DECIBELS,
        atMost: pair.frames === 0,
      });
    }
  });

  if (subject.bodies.length > 0) {
    const colour = colourOf(draft, subject.bodies[0]);
    for (const [knot, decibels] of colour.entries()) {
      system.add({ terms: [[knot, 1]], target: -decibels, weight: HOLD.response });
    }
    system.keepSmooth(0, KNOT_OCTAVES, colour, HOLD.bend);
  }
  const hardness = subject.kind === 'bow' ? undefined : HARDNESS[subject.kind];
  if (hardness) {
    const [now, before] = [draft.preset, draft.start].map((preset) =>
      draft.scaled(subject.exciters[0], hardness.parameter, preset).map((value) => value / hardness.step),
    );
    for (const slot of keys.keys()) {
      system.add({
        terms: [[hardnessAt + slot, 1]],
        target: before[slot] - now[slot],
        weight: HOLD.hardness,
      });
    }
    system.keepSmoothOverKeys(hardnessAt, keys, now, HOLD.hardnessBend);
  }

  const solution = system.solve();
  const steps = solution.slice(hardnessAt, gainAt);
  // A long step leaves the range in which the gains hold, so all of it is shortened alike.
  const share = Math.min(MOST_STEPS / Math.max(...steps.map(Math.abs)), 1);
  addColour(draft, subject, (knot) => share * solution[knot]);
  if (!hardness) return;
  const changes = steps.map((step) => share * step * hardness.step);
  draft.move(subject.exciters, hardness.parameter, changes);
}
