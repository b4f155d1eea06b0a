// The string's three losses, from the rate at which each partial dies.

import { NEPERS_PER_DECAY } from '../../engine/context.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { TREBLE_HERTZ } from '../../engine/resonators/loss.js';
import type { Comparison } from './comparison.js';
import { applyEdits, type Draft } from './draft.js';
import { fitDecay, SLOPE_FRAMES, trackPartials } from './envelopes.js';
import { LeastSquares } from './least-squares.js';
import { clamp } from './numbers.js';
import { renderNote } from './render-note.js';
import { secondsOf } from './spectrum.js';
import type { Subject } from './subject.js';
import { usualPreset, type Values } from './usual-note.js';

/** In nepers per second: slower decays than this are all alike within a few seconds. */
const SLOWEST_LOSS = 0.3;
/** The share by which the partials of a real string stray from a smooth law. */
const SCATTER = 0.2;
const TRUSTED_FRAMES = 12;
const LOOSENING = 0.2;
const STEPS = 5;
const LONGEST_STEP = 0.8;
/** How firmly a value stays where the start has it, against a weight of about 1 for a partial. */
const HOLD = { decay: 0.003, exponent: 0.05, coupling: 0.03 };

/** In nepers per second. */
function ownLosses(string: Values, hertz: number): { shared: number; treble: number } {
  return {
    shared: NEPERS_PER_DECAY / string.decaySeconds,
    treble: (NEPERS_PER_DECAY / string.trebleDecaySeconds) * (hertz / TREBLE_HERTZ) ** string.lossExponent,
  };
}

interface Observation {
  slot: number;
  hertz: number;
  weight: number;
  recorded: number;
  /** What the played partial lost beyond the string's own losses: to the bridge, and seemingly to beats. */
  excess: number;
  /** The part of that which grows with `bridgeCoupling`. */
  drain: number;
}

/** The levels of the partials with less lost to the bridge. How much of that shows depends on the planes. */
function loosened(
  draft: Draft,
  subject: Subject,
  { take, series }: Comparison,
  kernels?: KernelBackend,
): number[][] {
  const edits = subject.strings.map((name) => ({
    path: ['parts', name, 'bridgeCoupling'],
    value: draft.values(name, take.key).bridgeCoupling * (1 - LOOSENING),
  }));
  const preset = applyEdits(usualPreset(draft.preset, take.key), edits);
  const sound = renderNote(preset, take.key, secondsOf(take.clip), kernels);
  return trackPartials(sound, series, take.frameSeconds).decibels;
}

function observe(comparison: Comparison, string: Values, looser: number[][] | undefined): Observation[] {
  const { slot, partials, envelopes } = comparison;
  const lossOf = (levels: number[], frames: number): number => fitDecay(envelopes.seconds, levels, frames);
  return partials
    .filter(({ frames }) => frames >= SLOPE_FRAMES)
    .map(({ index, hertz, weight, recorded, played, frames, playedFrames }) => {
      const seen = {
        slot,
        hertz,
        weight: weight * Math.min(frames / TRUSTED_FRAMES, 1),
        recorded: lossOf(recorded, frames),
      };
      const both = Math.min(frames, playedFrames);
      if (both < SLOPE_FRAMES) return { ...seen, excess: 0, drain: 0 };
      const { shared, treble } = ownLosses(string, hertz);
      const loss = lossOf(played, both);
      const drain = looser ? (loss - lossOf(looser[index], both)) / LOOSENING : 0;
      return { ...seen, excess: loss - shared - treble, drain };
    });
}

/** Gauss-Newton steps on the logarithms of the losses. False if no partial lasts long enough to tell. */
export function fitLosses(
  draft: Draft,
  subject: Subject,
  comparisons: Comparison[],
  kernels?: KernelBackend,
): boolean {
  const { keys, start } = draft;
  const [lead] = subject.strings;
  const valuesNow = (): Values[] => keys.map((key) => draft.values(lead, key));
  const rendered = valuesNow();
  const bridged =
    (start.parts[lead] as { bridge?: string }).bridge !== undefined &&
    rendered.every(({ bridgeCoupling }) => bridgeCoupling > 0);
  const observations = comparisons.flatMap((comparison) =>
    observe(
      comparison,
      rendered[comparison.slot],
      bridged ? loosened(draft, subject, comparison, kernels) : undefined,
    ),
  );
  if (observations.length === 0) return false;
  const [trebleAt, exponentAt, couplingAt] = [keys.length, 2 * keys.length, 2 * keys.length + 1];

  for (let round = 0; round < STEPS; round++) {
    const strings = valuesNow();
    const system = new LeastSquares(couplingAt + 1);
    for (const { slot, hertz, weight, recorded, excess, drain } of observations) {
      const string = strings[slot];
      const { shared, treble } = ownLosses(string, hertz);
      const drained = bridged ? (drain * string.bridgeCoupling) / rendered[slot].bridgeCoupling : drain;
      const played = Math.max(shared + treble + excess + drained - drain, 0) + SLOWEST_LOSS;
      const scale = Math.max(played, shared + treble);
      system.add({
        terms: [
          [slot, -shared / scale],
          [trebleAt + slot, -treble / scale],
          [exponentAt, (treble * string.lossExponent * Math.log(hertz / TREBLE_HERTZ)) / scale],
          [couplingAt, drained / scale],
        ],
        target: Math.log((Math.max(recorded, 0) + SLOWEST_LOSS) / played),
        weight,
        tolerance: SCATTER,
      });
    }
    const hold = (parameter: string, first: number, count: number, weight: number): void => {
      const [now, before] = [draft.scaled(lead, parameter), draft.scaled(lead, parameter, start)];
      for (let slot = 0; slot < count; slot++) {
        system.add({ terms: [[first + slot, 1]], target: before[slot] - now[slot], weight });
      }
      if (count > 1) system.keepSmoothOverKeys(first, keys, now, 1);
    };
    hold('decaySeconds', 0, keys.length, HOLD.decay);
    hold('trebleDecaySeconds', trebleAt, keys.length, HOLD.decay);
    hold('lossExponent', exponentAt, 1, HOLD.exponent);
    hold('bridgeCoupling', couplingAt, 1, HOLD.coupling);
    const steps = system.solve().map((step) => clamp(step, -LONGEST_STEP, LONGEST_STEP));
    const everywhere = (step: number): number[] => keys.map(() => step);
    draft.move(subject.strings, 'decaySeconds', steps.slice(0, trebleAt));
    draft.move(subject.strings, 'trebleDecaySeconds', steps.slice(trebleAt, exponentAt));
    draft.move(subject.strings, 'lossExponent', everywhere(steps[exponentAt] / 2));
    if (bridged) draft.move(subject.strings, 'bridgeCoupling', everywhere(steps[couplingAt]));
  }
  return true;
}
