// What a tuner and a maker know of all the keys together. Worked out once, while the instrument is built.
import { Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import { ParameterPlan, Parameters } from '../../instrument/parameters.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { Random } from '../../random.js';
import { KEY_COUNT } from '../../voices/controllers.js';
import { bridgeAdmittance } from '../soundboard-modes.js';
import { MAX_STRINGS, Slot, UNISON_PARAMETERS } from './parameters.js';
import { Wire } from './wire.js';

/** The A that the tuner takes from the fork. */
const FORK_KEY = 69;
/** No two wires or bridge pins are alike, so each partial has a unison of its own. Else all would beat in step. */
const STRAY_SHARE = 0.25;
const DISTINCT_PLANES = 62;

export interface ScaleKey {
  /** The parameters with no controller or macro applied. */
  readonly values: Float64Array;
  /** In equal temperament, stretched. */
  readonly wire: Wire;
  readonly stretchRatio: number;
  /**
   * The strings' places in the unison, as shares of `unisonCents`: the two outer ones, then the middle. There
   * is such a triple for each plane of each partial in turn, and higher partials start the list again.
   */
  readonly offsets: Float64Array;
  /** The real and the imaginary part of the bridge's admittance at each partial in turn. */
  readonly admittances: Float64Array;
}

/** Cents by which an octave is wide when a partial of the upper note meets its double in the lower. */
function octaveCents(lower: Float64Array, upper: Float64Array, partial: number): number {
  const sharpness = (values: Float64Array, number: number): number =>
    600 * Math.log2((1 + values[Slot.inharmonicity] * number * number) / (1 + values[Slot.inharmonicity]));
  const whole = Math.max(partial, 1);
  return Math.min(partial, 1) * (sharpness(lower, 2 * whole) - sharpness(upper, whole));
}

/** Each semitone takes a twelfth of the stretch of the octave around it. */
function stretchCents(keys: Float64Array[]): number[] {
  const at = (key: number): Float64Array => keys[Math.min(Math.max(key, 0), KEY_COUNT - 1)];
  const cents = [0];
  for (let key = 1; key < KEY_COUNT; key++) {
    cents.push(cents[key - 1] + octaveCents(at(key - 6), at(key + 6), at(key)[Slot.octavePartial]) / 12);
  }
  return cents.map((value) => value - cents[FORK_KEY]);
}

function restingValues({ preset }: ResonatorSetup, name: string): Float64Array[] {
  const note = new Note();
  const plan = new ParameterPlan({ ...preset, controls: {}, macros: {} }, name, UNISON_PARAMETERS);
  const parameters = new Parameters(plan, note);
  return Array.from({ length: KEY_COUNT }, (_, key) => {
    note.key = Math.min(Math.max(key, preset.range[0]), preset.range[1]);
    parameters.followKey();
    parameters.followSources();
    return parameters.values.slice();
  });
}

/** The keys of the unison of that name, by MIDI key. Only those in the range know their bridge. */
export function scaleOf(setup: ResonatorSetup, name: string): ScaleKey[] {
  return setup.once(`scale of ${name}`, () => {
    const { bridge, maxModes, maxHertz, seed } = setup.preset.parts[name] as PartOf<'unison'>;
    const [lowKey, highKey] = setup.preset.range;
    const admittanceAt = bridgeAdmittance(setup, bridge);
    const keys = restingValues(setup, name);
    const cents = stretchCents(keys);
    const random = new Random(seed);
    const draw = (): number => {
      random.draw();
      return random.value;
    };
    const note = new Note();
    note.beyondRange = 1;
    return keys.map((values, key) => {
      const wire = new Wire(values, note);
      const stretchRatio = 2 ** (cents[key] / 1200);
      wire.hertz = 440 * 2 ** ((key - FORK_KEY) / 12) * stretchRatio;
      wire.tune();
      const admittances: number[] = [];
      for (let partial = 1; key >= lowKey && key <= highKey && partial <= maxModes / 2; partial++) {
        wire.select(partial);
        const { real, imaginary } = admittanceAt(key, wire.partialHertz);
        admittances.push(real, imaginary);
        if (wire.partialHertz > maxHertz) break;
      }
      const half = 0.5 * 1.3 ** draw();
      const places = [-half, half, 0.6 * half * draw()];
      const offsets = new Float64Array(MAX_STRINGS * DISTINCT_PLANES);
      for (let index = 0; index < offsets.length; index++)
        offsets[index] = places[index % MAX_STRINGS] + STRAY_SHARE * draw();
      return { values, wire, stretchRatio, offsets, admittances: Float64Array.from(admittances) };
    });
  });
}
