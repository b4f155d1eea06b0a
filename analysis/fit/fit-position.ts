// Where the string was played.
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { type Comparison, tryExciter } from './comparison.js';
import type { Draft } from './draft.js';
import { moveSmoothly } from './fit-tuning.js';
import {
  attackDecibels,
  attackSpectrum,
  chooseTogether,
  colourRemover,
  combDecibels,
  LEAST_PARTIALS,
  misfitOf,
  withShallowNotches,
} from './notches.js';
import { cheapest, geometricSteps, median } from './numbers.js';
import type { Subject } from './subject.js';
import type { Take } from './takes.js';
import type { Values } from './usual-note.js';

/** A point and its mirror image give one spectrum, so only the half by the bridge is searched. */
const PLUCK_POSITIONS = geometricSteps(0.04, 0.5, 400);
const HAMMER_POSITIONS = geometricSteps(0.05, 0.33, 36);
/** In newtons. */
const FELTS = geometricSteps(5, 1e5, 18);
const ROUGH_FELTS = [50, 500, 5000];
/** Each trial of a hammer is a render, so only this many notes are tried. */
const MOST_TRIED_NOTES = 4;
const PULL = { position: 2, feltNewtons: 0.1 };
const REFINING_RATIO = 1.12;

function choose(
  draft: Draft,
  subject: Subject,
  takes: Take[],
  parameter: keyof typeof PULL,
  values: number[],
  misfitsOf: (take: Take) => number[],
): void {
  const wishes = chooseTogether(values, takes.map(misfitsOf), PULL[parameter]).map(
    ({ value, weight }, index) => {
      const { key } = takes[index];
      const step = Math.log(value / draft.values(subject.exciters[0], key)[parameter]);
      return { slot: draft.keys.indexOf(key), step, weight };
    },
  );
  moveSmoothly(draft, subject.exciters, parameter, wishes);
}

function combMisfit(levels: number[]): (position: number) => number {
  const removeColour = colourRemover(levels.length);
  return (position) =>
    misfitOf(removeColour(levels.map((level, index) => level - combDecibels(position, index))));
}

/** Waves that come back under a hammer put notches of their own in its force, so no formula will do. */
function searchStrike(draft: Draft, subject: Subject, takes: Take[], kernels?: KernelBackend): void {
  const gapsWith = (take: Take, trial: Values): number[] => {
    const now = draft.values(subject.exciters[0], take.key);
    const steps = Object.entries(trial).map(([name, value]) => [name, Math.log(value / now[name])]);
    const played = withShallowNotches(tryExciter(draft, subject, take, Object.fromEntries(steps), kernels));
    return withShallowNotches(attackSpectrum(take)).map((level, index) => level - (played[index] ?? level));
  };
  // A wrong felt hides the right position, so each position is judged with the felt that suits it best.
  choose(draft, subject, takes, 'position', HAMMER_POSITIONS, (take) => {
    const removeColour = colourRemover(attackSpectrum(take).length);
    return HAMMER_POSITIONS.map((position) =>
      Math.min(
        ...ROUGH_FELTS.map((feltNewtons) =>
          misfitOf(removeColour(gapsWith(take, { position, feltNewtons }))),
        ),
      ),
    );
  });
  choose(draft, subject, takes, 'feltNewtons', FELTS, (take) =>
    FELTS.map((feltNewtons) => {
      const gaps = gapsWith(take, { feltNewtons });
      const gain = median(gaps);
      return misfitOf(gaps.map((gap) => gap - gain));
    }),
  );
}

/** Searches the whole string. False if no recording has enough partials. */
export function findPosition(
  draft: Draft,
  subject: Subject,
  takes: Take[],
  kernels?: KernelBackend,
): boolean {
  const usable = takes.filter((take) => attackSpectrum(take).length >= LEAST_PARTIALS);
  if (usable.length === 0) return false;
  if (subject.kind === 'hammer') {
    const stride = Math.ceil(usable.length / MOST_TRIED_NOTES);
    const tried = usable.toSorted((a, b) => a.key - b.key).filter((_, index) => index % stride === 0);
    searchStrike(draft, subject, tried, kernels);
  } else {
    choose(draft, subject, usable, 'position', PLUCK_POSITIONS, (take) =>
      PLUCK_POSITIONS.map(combMisfit(attackSpectrum(take))),
    );
  }
  return true;
}

/** Searches nearby, once the draft's own note can show what is due to the body and the exciter. */
export function refinePosition(draft: Draft, subject: Subject, comparisons: Comparison[]): void {
  const wishes = comparisons.flatMap(({ take, slot, partials }) => {
    const pairs = partials.slice(0, attackSpectrum(take).length);
    if (pairs.length < LEAST_PARTIALS) return [];
    const now = draft.values(subject.exciters[0], take.key).position;
    const levels = pairs.map(
      ({ recorded, played, index }) =>
        attackDecibels(recorded) - attackDecibels(played) + combDecibels(now, index),
    );
    const nearby = geometricSteps(now / REFINING_RATIO, now * REFINING_RATIO, 81);
    return { slot, step: Math.log(cheapest(nearby, combMisfit(levels)) / now), weight: 1 };
  });
  moveSmoothly(draft, subject.exciters, 'position', wishes);
}
