// The point of excitation, from the partials that have a node there and are weak for it.
import type { Comparison } from './comparison.js';
import type { Draft } from './draft.js';
import { moveSmoothly, type Wish } from './fit-tuning.js';
import { cheapest, clamp, geometricSteps, largest, median, powerDecibels, sum } from './numbers.js';
import type { Subject } from './subject.js';
import type { Take } from './takes.js';

/** A point and its mirror image give one spectrum, so only the half by the bridge is searched. */
const POSITIONS = geometricSteps(0.04, 0.5, 500);
/** The width of a finger and the give of the bridge keep a notch from being deeper than about 20 dB. */
const NOTCH_POWER = 0.01;
const MOST_PARTIALS = 30;
const LEAST_PARTIALS = 6;
/** How far a body throws single partials off. */
const SCATTER_DECIBELS = 4;
/** The colour that is set aside is the mean over about this many nepers of frequency to each side. */
const COLOUR_REACH = 0.5;
const REFINING_RATIO = 1.12;

function combDecibels(position: number, index: number): number {
  return powerDecibels(Math.sin(Math.PI * (index + 1) * position) ** 2 + NOTCH_POWER);
}

const attackDecibels = (levels: number[]): number => largest(levels.slice(0, 3));

function usablePartials({ clearFrames }: Take): number {
  return clearFrames.slice(0, MOST_PARTIALS).findLastIndex((frames) => frames > 0) + 1;
}

/** Gives, for a position, what its comb and a smooth colour leave unexplained of `levels`. */
function misfitOf(levels: number[]): (position: number) => number {
  const logs = levels.map((_, index) => Math.log(index + 2));
  // Each row is a local straight line through the levels, as weights on them.
  const smoother = logs.map((centre) => {
    const gaps = logs.map((log) => log - centre);
    const near = gaps.map((gap) => Math.exp(-0.5 * (gap / COLOUR_REACH) ** 2));
    const [zeroth, first, second] = [0, 1, 2].map((power) => sum(near.map((at, n) => at * gaps[n] ** power)));
    return near.map((at, n) => (at * (second - first * gaps[n])) / (zeroth * second - first * first));
  });
  return (position) => {
    const rest = levels.map((level, index) => level - combDecibels(position, index));
    let misfit = 0;
    for (let index = 0; index < rest.length; index++) {
      let colour = 0;
      for (let other = 0; other < rest.length; other++) colour += smoother[index][other] * rest[other];
      // High notches wander, since the point of contact is not sharp.
      misfit += Math.hypot(1, (rest[index] - colour) / SCATTER_DECIBELS) / (1 + index / 15);
    }
    return misfit;
  };
}

function wishFor(draft: Draft, subject: Subject, key: number, position: number, weight: number): Wish {
  const now = draft.values(subject.exciters[0], key).position;
  return { slot: draft.keys.indexOf(key), step: Math.log(position / now), weight };
}

/** Searches the whole string, from the recordings alone. False if none has enough partials. */
export function findPosition(draft: Draft, subject: Subject, takes: Take[]): boolean {
  const usable = takes.filter((take) => usablePartials(take) >= LEAST_PARTIALS);
  if (usable.length === 0) return false;
  const misfits = usable.map((take) =>
    POSITIONS.map(misfitOf(take.envelopes.decibels.slice(0, usablePartials(take)).map(attackDecibels))),
  );
  // A hand stays in about one place, which settles the notes that have two good answers.
  const places = [...POSITIONS.keys()];
  const bestNear = (misfit: number[], centre: number): [number, number] => {
    const costs = misfit.map((cost, place) => cost + 2 * Math.log(POSITIONS[place] / POSITIONS[centre]) ** 2);
    const least = Math.min(...costs);
    return [costs.indexOf(least), least];
  };
  const centre = cheapest(
    places.filter((place) => place % 10 === 0),
    (place) => sum(misfits.map((misfit) => bestNear(misfit, place)[1])),
  );
  const wishes = misfits.map((misfit, index) => {
    const [place] = bestNear(misfit, centre);
    const confidence = clamp((median(misfit) - misfit[place]) / 4, 0.05, 2);
    return wishFor(draft, subject, usable[index].key, POSITIONS[place], confidence);
  });
  moveSmoothly(draft, subject.exciters, 'position', wishes);
  return true;
}

/** Searches nearby, once the draft's own note can show what is due to the body and the exciter. */
export function refinePosition(draft: Draft, subject: Subject, comparisons: Comparison[]): void {
  const wishes = comparisons.flatMap(({ take, partials }) => {
    const pairs = partials.slice(0, usablePartials(take));
    if (pairs.length < LEAST_PARTIALS) return [];
    const now = draft.values(subject.exciters[0], take.key).position;
    const levels = pairs.map(
      ({ recorded, played, index }) =>
        attackDecibels(recorded) - attackDecibels(played) + combDecibels(now, index),
    );
    const nearby = geometricSteps(now / REFINING_RATIO, now * REFINING_RATIO, 81);
    return wishFor(draft, subject, take.key, cheapest(nearby, misfitOf(levels)), 1);
  });
  moveSmoothly(draft, subject.exciters, 'position', wishes);
}
