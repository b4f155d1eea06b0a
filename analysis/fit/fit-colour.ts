// Hardness and the body's response, from the level of each partial. Both shape the spectrum, so they are
// solved together, and hardness takes as much of the slope as it can.
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { type Comparison, type PartialPair, tryExciter } from './comparison.js';
import type { Draft } from './draft.js';
import { earliness } from './envelopes.js';
import { LeastSquares } from './least-squares.js';
import { sum } from './numbers.js';
import { addColour, KNOT_COUNT, knotTerms, restrainColour } from './response.js';
import type { Subject } from './subject.js';

const SCATTER_DECIBELS = 3;
const MOST_STEPS = 2.5;
/** Against a weight of about 1 for a decibel of a partial. */
const HARDNESS_HOLD = 0.02;
const HARDNESS_STIFFNESS = 30;

/** `step` is a change that is plainly heard, on the parameter's scale. */
export function hardnessOf({ kind }: Subject): { parameter: string; step: number } {
  return kind === 'hammer' ? { parameter: 'feltNewtons', step: 0.8 } : { parameter: 'hardness', step: 0.1 };
}

/** How far the recorded partial lies above the played one while it is clear, or else at the attack. */
function gapDecibels({ recorded, played, frames, playedFrames }: PartialPair, seconds: number[]): number {
  const weights = seconds.slice(0, Math.max(Math.min(frames, playedFrames), 1)).map(earliness);
  return sum(weights.map((weight, frame) => weight * (recorded[frame] - played[frame]))) / sum(weights);
}

export function fitColour(
  draft: Draft,
  subject: Subject,
  comparisons: Comparison[],
  kernels?: KernelBackend,
): void {
  const { keys } = draft;
  const { parameter, step } = hardnessOf(subject);
  const [body] = subject.bodies;
  // Each recording has a gain of its own, since nobody knows how loud it was.
  const gainAt = KNOT_COUNT + keys.length;
  const system = new LeastSquares(gainAt + comparisons.length);
  comparisons.forEach(({ take, slot, partials, envelopes }, note) => {
    const [softer, harder] = [-step / 2, step / 2].map((change) =>
      tryExciter(draft, subject, take, { [parameter]: change }, kernels),
    );
    for (const pair of partials.filter(({ index }) => index < harder.length)) {
      system.add({
        terms: [
          ...(pair.hertz > subject.lowestHertz ? knotTerms(pair.hertz) : []),
          [KNOT_COUNT + slot, harder[pair.index] - softer[pair.index]],
          [gainAt + note, 1],
        ],
        target: gapDecibels(pair, envelopes.seconds),
        weight: pair.weight,
        tolerance: SCATTER_DECIBELS,
        // Of a partial lost in the noise, we know only that it is no louder than that.
        atMost: pair.frames === 0,
      });
    }
  });

  if (body) restrainColour(system, draft, body);
  const [now, before] = [draft.preset, draft.start].map((preset) =>
    draft.scaled(subject.exciters[0], parameter, preset).map((value) => value / step),
  );
  for (const slot of keys.keys()) {
    system.add({ terms: [[KNOT_COUNT + slot, 1]], target: before[slot] - now[slot], weight: HARDNESS_HOLD });
  }
  system.keepSmoothOverKeys(KNOT_COUNT, keys, now, HARDNESS_STIFFNESS);

  const solution = system.solve();
  const steps = solution.slice(KNOT_COUNT, gainAt);
  // A long step leaves the range that was tried, so all of it is shortened alike.
  const share = Math.min(MOST_STEPS / Math.max(...steps.map(Math.abs)), 1);
  addColour(draft, subject, (knot) => share * solution[knot]);
  draft.move(
    subject.exciters,
    parameter,
    steps.map((count) => share * count * step),
  );
}
