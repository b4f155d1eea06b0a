// The string's three losses, from the rate at which each partial dies.
import { NEPERS_PER_DECAY } from '../../engine/context.js';
import type { ResonatorSetup } from '../../engine/families/part-type.js';
import type { PartOf } from '../../engine/instrument/part-schema.js';
import {
  CONDUCTANCE_LOG_FIRST,
  CONDUCTANCE_PER_NEPER,
  conductanceOfBody,
} from '../../engine/resonators/body-modes.js';
import type { Comparison } from './comparison.js';
import type { Draft } from './draft.js';
import { fitDecay, SLOPE_FRAMES } from './envelopes.js';
import { LeastSquares } from './least-squares.js';
import { clamp } from './numbers.js';
import type { Subject } from './subject.js';
import type { Values } from './usual-note.js';

/** Where `trebleDecaySeconds` applies. */
const TREBLE_HERTZ = 3000;
/** In nepers per second: slower decays than this are all alike within a few seconds. */
const SLOWEST_LOSS = 0.3;
/** The share by which the partials of a real string stray from a smooth law. */
const SCATTER = 0.2;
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
  /** The part of that which is the bridge's. */
  drain: number;
}

/** What the bridge takes from the plane that pushes on it, in nepers per second. */
function bridgeLoss(string: Values, conductance: Float64Array, pitchHertz: number, hertz: number): number {
  const bin = Math.round((Math.log(hertz) - CONDUCTANCE_LOG_FIRST) * CONDUCTANCE_PER_NEPER);
  const newtonsPerMetre = 4 * string.kilogramsPerMetre * string.lengthMetres * pitchHertz ** 2;
  return string.bridgeCoupling * newtonsPerMetre * conductance[clamp(bin, 0, conductance.length - 1)];
}

function observe(comparisons: Comparison[], strings: Values[], conductance: Float64Array): Observation[] {
  return comparisons.flatMap(({ slot, series, partials, envelopes: { seconds } }) =>
    partials.flatMap(({ hertz, weight, recorded, played, frames, playedFrames }) => {
      if (frames < SLOPE_FRAMES) return [];
      const { shared, treble } = ownLosses(strings[slot], hertz);
      const both = Math.min(frames, playedFrames);
      const excess =
        both < SLOPE_FRAMES ? 0 : fitDecay(seconds, played, both).nepersPerSecond - shared - treble;
      const loss = fitDecay(seconds, recorded, frames).nepersPerSecond;
      // Once that plane has died the other rings on, so no more is seen than the excess.
      const drain = Math.min(
        bridgeLoss(strings[slot], conductance, series.pitchHertz, hertz),
        Math.max(excess, 0) + SLOWEST_LOSS,
      );
      return { slot, hertz, weight: weight * Math.min(frames / 12, 1), recorded: loss, excess, drain };
    }),
  );
}

/** Gauss-Newton steps on the logarithms of the losses. False if no partial lasts long enough to tell. */
export function fitLosses(draft: Draft, subject: Subject, comparisons: Comparison[]): boolean {
  const { keys, start } = draft;
  const [lead] = subject.strings;
  const valuesNow = (): Values[] => keys.map((key) => draft.values(lead, key));
  const rendered = valuesNow();
  const setup = { preset: start, once: (_, make) => make() } as ResonatorSetup;
  const conductance = conductanceOfBody(setup, (start.parts[lead] as PartOf<'string'>).bridge);
  const observations = observe(comparisons, rendered, conductance);
  if (observations.length === 0) return false;
  const bridged = observations.every(({ drain }) => drain > 0);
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
          [couplingAt, bridged ? drained / scale : 0],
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
