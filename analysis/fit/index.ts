// Fits a string preset to recorded notes by playing it, measuring the difference and correcting it.

import { InputError } from '../../engine/input-error.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { compare, seriesOf } from './comparison.js';
import { Draft } from './draft.js';
import { fitBands } from './fit-bands.js';
import { fitColour, hardnessOf } from './fit-colour.js';
import { fitLosses } from './fit-decay.js';
import { findPosition, refinePosition } from './fit-position.js';
import { fitTuning, moveSmoothly } from './fit-tuning.js';
import { keyOfHertz, largest, mean, powerDecibels } from './numbers.js';
import { renderNote } from './render-note.js';

import { secondsOf } from './spectrum.js';
import { findSubject, type Subject } from './subject.js';
import { measureTake, type Take, withWholeKeys } from './takes.js';
import { timbreDistance } from './timbre.js';
import type { Fit, NoteEstimate, Progress, Recording, Sound } from './types.js';

export { applyEdits } from './draft.js';
export { plainString } from './plain-string.js';
export type { NoteEstimate, Recording } from './types.js';

const ROUNDS = { pluck: 5, hammer: 5, bow: 1 };
const BAND_ROUNDS = 3;
const SILENT_DECIBELS = -100;

function estimate(draft: Draft, subject: Subject, take: Take, before: Sound, after: Sound): NoteEstimate {
  const { name, key, clip, series } = take;
  const note = {
    name,
    key,
    onsetSeconds: clip.onsetSeconds,
    pitchHertz: series.pitchHertz,
    detuneCents: 100 * (keyOfHertz(series.pitchHertz) - key),
    distanceBeforeDecibels: timbreDistance(clip, before),
    distanceAfterDecibels: timbreDistance(clip, after),
  };
  if (subject.kind === 'bow') return note;
  const { decaySeconds, trebleDecaySeconds } = draft.values(subject.strings[0], key);
  const { position, [hardnessOf(subject).parameter]: hardness } = draft.values(subject.exciters[0], key);
  return {
    ...note,
    inharmonicity: series.inharmonicity,
    decaySeconds,
    trebleDecaySeconds,
    position,
    hardness,
  };
}

const peakDecibels = ({ samples }: Sound): number => powerDecibels(largest(samples.map(Math.abs)) ** 2);

/** Throws `InputError` for a preset or a recording that cannot be fitted. */
export function fitPreset(start: Preset, recordings: Recording[], options: Progress = {}): Fit {
  const { onProgress, kernels } = options;
  if (recordings.length === 0) throw new InputError('a fit needs at least one recording');
  const subject = findSubject(start);
  const rings = subject.kind !== 'bow';
  const rounds = ROUNDS[subject.kind];
  let done = 0;
  const pass = <Item, Result>(stage: string, items: Item[], work: (item: Item) => Result): Result[] =>
    items.map((item) => {
      onProgress?.(done++ / ((rounds + BAND_ROUNDS + 3) * recordings.length), stage);
      return work(item);
    });

  const takes = withWholeKeys(pass('measuring the recordings', recordings, measureTake));
  const play = (stage: string, preset: Preset): Sound[] =>
    pass(stage, takes, ({ key, clip }) => renderNote(preset, key, secondsOf(clip), kernels));
  const before = play('playing the start', start);
  for (const [index, sound] of before.entries()) {
    if (peakDecibels(sound) < SILENT_DECIBELS)
      throw new InputError(`cannot fit this preset: it makes no sound on key ${takes[index].key}`);
  }
  const keys = [...new Set(takes.map(({ key }) => key))].sort((a, b) => a - b);
  const draft = new Draft(start, keys);
  draft.widenRange(subject.strings);
  const warnings = new Set(subject.warnings);
  const untuned = takes.map((take) => ({ take, series: seriesOf(draft, subject, take.key) }));
  fitTuning(draft, subject, untuned);
  if (rings && !findPosition(draft, subject, takes, kernels)) {
    warnings.add('the recordings have too few partials to show where the string was played');
  }

  for (let round = 0; round < rounds; round++) {
    const comparisons = pass(`matching, round ${round + 1} of ${rounds}`, takes, (take) =>
      compare(draft, subject, take, kernels),
    );

    fitTuning(draft, subject, comparisons);
    if (!rings) continue;
    fitColour(draft, subject, comparisons, kernels);
    refinePosition(draft, subject, comparisons);
    if (!fitLosses(draft, subject, comparisons, kernels))
      warnings.add('the notes are too short to show their decay');
  }

  let after = play('matching the body', draft.preset);
  const distanceOf = (sounds: Sound[]): number =>
    mean(takes.map(({ clip }, index) => timbreDistance(clip, sounds[index])));
  for (let round = 0; round < BAND_ROUNDS && subject.bodies.length > 0; round++) {
    const kept = draft.edits;
    fitBands(draft, subject, takes, after);
    const tried = play('matching the body', draft.preset);
    if (distanceOf(tried) >= distanceOf(after)) {
      draft.revert(kept);
      break;
    }
    after = tried;
  }
  // A recording's level says nothing of the instrument's, so the keyboard stays as loud and as even as it was.
  const gains = takes.map(({ key }, index) => ({
    slot: keys.indexOf(key),
    step: peakDecibels(before[index]) - peakDecibels(after[index]),
    weight: 1,
  }));
  moveSmoothly(draft, subject.pickups, 'gainDecibels', gains);
  const notes = takes.map((take, index) => estimate(draft, subject, take, before[index], after[index]));
  onProgress?.(1, 'done');
  return {
    edits: draft.edits,
    notes,
    distanceBeforeDecibels: mean(notes.map((note) => note.distanceBeforeDecibels)),
    distanceAfterDecibels: mean(notes.map((note) => note.distanceAfterDecibels)),
    warnings: [...warnings],
  };
}
