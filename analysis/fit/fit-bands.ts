// The last word on the body's response goes to whole bands. They hear what partials miss: the knock of
// the body below the note, and a single loud partial that outweighs its neighbours.
import type { Draft } from './draft.js';
import { LeastSquares } from './least-squares.js';
import { partialHertz } from './pitch.js';
import { addColour, KNOT_COUNT, knotTerms, restrainColour } from './response.js';
import type { Subject } from './subject.js';
import type { Take } from './takes.js';
import { type Patch, pairPatches } from './timbre.js';
import type { Sound } from './types.js';

const SCATTER_DECIBELS = 3;
/** Steady noise does not fall by this much from the start of a note to its end. */
const FADING_DECIBELS = 8;
/** A band comes once for each stretch of time, and together they should weigh like a few partials. */
const WEIGHT = 0.6;

function holdsNote(take: Take, patch: Patch, patches: Patch[]): boolean {
  const last = patches.findLast(({ fromHertz }) => fromHertz === patch.fromHertz) as Patch;
  return (
    patch.first > last.first + FADING_DECIBELS ||
    take.clearFrames.some((frames, index) => {
      const hertz = partialHertz(take.series, index + 1);
      return (
        hertz >= patch.fromHertz &&
        hertz < patch.toHertz &&
        take.envelopes.seconds[frames - 1] > patch.toSeconds - take.frameSeconds
      );
    })
  );
}

/** `sounds` are the draft's notes for the takes. */
export function fitBands(draft: Draft, subject: Subject, takes: Take[], sounds: Sound[]): void {
  const system = new LeastSquares(KNOT_COUNT + takes.length);
  takes.forEach((take, note) => {
    const patches = pairPatches(take.clip, sounds[note]);
    for (const patch of patches.filter(({ heard, toHertz }) => heard && toHertz > subject.lowestHertz)) {
      system.add({
        terms: [...knotTerms(Math.sqrt(patch.fromHertz * patch.toHertz)), [KNOT_COUNT + note, 1]],
        target: patch.first - patch.second,
        weight: WEIGHT,
        tolerance: SCATTER_DECIBELS,
        // The fit must not brighten the instrument to imitate hiss.
        atMost: !holdsNote(take, patch, patches),
      });
    }
  });
  restrainColour(system, draft, subject.bodies[0]);
  const solution = system.solve();
  addColour(draft, subject, (knot) => solution[knot]);
}
