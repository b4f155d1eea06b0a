// A recording beside the draft's own note. Both go through the same measures, so the errors of those cancel.
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { applyEdits, type Draft, fromScale, toScale } from './draft.js';
import { clearFrames, type Envelopes, trackPartials } from './envelopes.js';
import { ATTACK_FRAMES, attackDecibels } from './notches.js';
import { keyHertz, largest } from './numbers.js';
import { findSeries, partialHertz, type Series } from './pitch.js';
import { renderNote } from './render-note.js';
import { secondsOf } from './spectrum.js';
import type { Subject } from './subject.js';
import type { Take } from './takes.js';
import { usualPreset, type Values } from './usual-note.js';

export interface PartialPair {
  /** From 0. */
  index: number;
  hertz: number;
  recorded: number[];
  played: number[];
  /** How long the recorded partial stands clear of the noise. */
  frames: number;
  /** The same for the played one. */
  playedFrames: number;
  /** How much it matters to the ear, from 0 to 1. */
  weight: number;
}

export interface Comparison {
  take: Take;
  /** Of the take's key among the draft's. */
  slot: number;

  series: Series;
  envelopes: Envelopes;
  partials: PartialPair[];
}

/** Above this partial each octave counts for the same, however many partials it holds. */
const RESOLVED_PARTIALS = 5;
const AUDIBLE_DECIBELS = 90;

/** The series that the draft's string is set to. */
export function seriesOf(draft: Draft, subject: Subject, key: number): Series {
  const { detuneCents, inharmonicity } = draft.values(subject.strings[0], key);
  // A bow locks the partials into a harmonic series.
  return {
    pitchHertz: keyHertz(key + detuneCents / 100),
    inharmonicity: subject.kind === 'bow' ? 0 : inharmonicity,
  };
}

export function compare(draft: Draft, subject: Subject, take: Take, kernels?: KernelBackend): Comparison {
  const sound = renderNote(draft.preset, take.key, secondsOf(take.clip), kernels);
  const set = seriesOf(draft, subject, take.key);
  const series = findSeries(sound, set.pitchHertz) ?? set;
  const envelopes = trackPartials(sound, series, take.frameSeconds);
  const playedFrames = clearFrames(envelopes);
  const string = draft.preset.parts[subject.strings[0]] as { maxPartials: number; maxHertz: number };
  const loudest = largest(take.envelopes.decibels.map(largest));
  const partials = take.envelopes.decibels
    .slice(0, Math.min(envelopes.decibels.length, string.maxPartials))
    .map((recorded, index) => ({
      index,
      hertz: partialHertz(series, index + 1),
      recorded,
      played: envelopes.decibels[index],
      frames: Math.min(take.clearFrames[index], envelopes.seconds.length),
      playedFrames: playedFrames[index],
      weight:
        Math.min(RESOLVED_PARTIALS / (index + 1), 1) *
        Math.max(1 + (largest(recorded) - loudest) / AUDIBLE_DECIBELS, 0.2),
    }))
    .filter(({ hertz }) => hertz < string.maxHertz);
  return { take, slot: draft.keys.indexOf(take.key), series, envelopes, partials };
}

/** The partials at the attack, were some parameters of the exciters moved by steps on their scales. */
export function tryExciter(
  draft: Draft,
  subject: Subject,
  take: Take,
  steps: Values,
  kernels?: KernelBackend,
): number[] {
  const { key, frameSeconds } = take;
  const edits = subject.exciters.flatMap((name) =>
    Object.entries(steps).map(([parameter, step]) => ({
      path: ['parts', name, parameter],
      value: fromScale(parameter, toScale(parameter, draft.values(name, key)[parameter]) + step),
    })),
  );
  const preset = applyEdits(usualPreset(draft.preset, key), edits);
  const sound = renderNote(preset, key, ((ATTACK_FRAMES + 1) * frameSeconds) / 2, kernels);
  return trackPartials(sound, seriesOf(draft, subject, key), frameSeconds).decibels.map(attackDecibels);
}
