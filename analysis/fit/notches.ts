// Judges a point of excitation by the partials that have a node there, and are weak for it.
import { cheapest, clamp, largest, median, powerDecibels, sum } from './numbers.js';
import type { Take } from './takes.js';

/** The width of a finger and the give of the bridge keep a notch from being deeper than about 20 dB. */
const NOTCH_POWER = 0.01;
const NOTCH_DECIBELS = 10;
const MOST_PARTIALS = 30;
export const LEAST_PARTIALS = 6;
/** How far a body throws single partials off. */
const SCATTER_DECIBELS = 4;
/** The colour that is set aside is the mean over about this many nepers of frequency to each side. */
const COLOUR_REACH = 0.5;
export const ATTACK_FRAMES = 3;

export function combDecibels(position: number, index: number): number {
  return powerDecibels(Math.sin(Math.PI * (index + 1) * position) ** 2 + NOTCH_POWER);
}

export const attackDecibels = (levels: number[]): number => largest(levels.slice(0, ATTACK_FRAMES));

/** The recorded partials at the attack, up to the last that is clear. */
export function attackSpectrum({ clearFrames, envelopes }: Take): number[] {
  const count = clearFrames.slice(0, MOST_PARTIALS).findLastIndex((frames) => frames > 0) + 1;
  return envelopes.decibels.slice(0, count).map(attackDecibels);
}

/** A partial right on a node may be 60 dB down, and a hair's breadth away only 20. Such depth is no evidence. */
export function withShallowNotches(levels: number[]): number[] {
  return levels.map((level, index) =>
    Math.max(
      level,
      Math.min(levels[index - 1] ?? level, levels[index + 1] ?? levels[index - 1]) - NOTCH_DECIBELS,
    ),
  );
}

/** Large gaps count in proportion and not squared. High partials count less, since their notches wander. */
export function misfitOf(gaps: number[]): number {
  return sum(gaps.map((gap, index) => Math.hypot(1, gap / SCATTER_DECIBELS) / (1 + index / 15)));
}

/** Gives a function that takes the smooth colour out of the levels of `count` partials. */
export function colourRemover(count: number): (levels: number[]) => number[] {
  const logs = Array.from({ length: count }, (_, index) => Math.log(index + 2));
  // Each row is a local straight line through the levels, as weights on them.
  const smoother = logs.map((centre) => {
    const gaps = logs.map((log) => log - centre);
    const near = gaps.map((gap) => Math.exp(-0.5 * (gap / COLOUR_REACH) ** 2));
    const [zeroth, first, second] = [0, 1, 2].map((power) => sum(near.map((at, n) => at * gaps[n] ** power)));
    return near.map((at, n) => (at * (second - first * gaps[n])) / (zeroth * second - first * first));
  });
  return (levels) =>
    smoother.map((row, index) =>
      row.reduce((rest, weight, other) => rest - weight * levels[other], levels[index]),
    );
}

/**
 * For each note, the best of `values` by its row of `misfits`, and how sure that is. One hand plays all
 * the notes, which settles those that have two good answers: `pull` is the cost of straying by a neper.
 */
export function chooseTogether(
  values: number[],
  misfits: number[][],
  pull: number,
): { value: number; weight: number }[] {
  const logs = values.map(Math.log);
  const costsNear = (misfit: number[], centre: number): number[] =>
    misfit.map((cost, place) => cost + pull * (logs[place] - centre) ** 2);
  const centre = cheapest(logs, (log) => sum(misfits.map((misfit) => Math.min(...costsNear(misfit, log)))));
  return misfits.map((misfit) => {
    const costs = costsNear(misfit, centre);
    const place = costs.indexOf(Math.min(...costs));
    return { value: values[place], weight: clamp((median(misfit) - misfit[place]) / 4, 0.05, 2) };
  });
}
