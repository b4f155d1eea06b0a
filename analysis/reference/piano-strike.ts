// A piano key's blow, by brute force: many partials, a tiny step, and the felt's law as the paper prints it.
import { Note } from '../../engine/context.js';
import { Engine } from '../../engine/engine.js';
import { type ParameterSpecs, slotsOf } from '../../engine/instrument/parameter-spec.js';
import { ParameterPlan, Parameters } from '../../engine/instrument/parameters.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { ACTION_PARAMETERS } from '../../engine/interactions/action.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { FULL_SCALE_NEWTONS } from '../../engine/output-stage.js';
import { UNISON_PARAMETERS } from '../../engine/resonators/unison/parameters.js';

type Values<Specs> = Record<keyof Specs, number>;

export interface Blow {
  key: number;
  strings: Values<typeof UNISON_PARAMETERS>;
  hammer: Values<typeof ACTION_PARAMETERS>;
}

const RATE_HERTZ = 48000;
const OVERSAMPLING = 64;
/** The reference keeps partials up to here. */
const TOP_HERTZ = 150000;
/** The factory pianos have no partials above this. */
const HEARD_HERTZ = 15000;
const MOST_PARTIALS = 300;
const BLOW_SECONDS = 0.012;
const GRAVITY = 9.81;
/** Keeps the bare force on the bridge clear of the limiter. */
const PICKUP_DECIBELS = -60;

function valuesAt<Specs extends ParameterSpecs>(
  preset: Preset,
  name: string,
  specs: Specs,
  key: number,
): Values<Specs> {
  const note = new Note();
  note.key = key;
  const parameters = new Parameters(
    new ParameterPlan({ ...preset, controls: {}, macros: {} }, name, specs),
    note,
  );
  parameters.followKey();
  parameters.followSources();
  const entries = Object.entries(slotsOf(specs)).map(([field, slot]) => [field, parameters.values[slot]]);
  return Object.fromEntries(entries);
}

/** A key of a preset's `strings` and `hammer`, in perfect unison on a rigid bridge, with next to no loss. */
export function blowOf(piano: Preset, key: number, metresPerSecond: number): Blow {
  const strings = {
    ...valuesAt(piano, 'strings', UNISON_PARAMETERS, key),
    ...{ octavePartial: 0, unisonCents: 0, lastStringShare: 1, bridgeMobility: 0, longitudinalCoupling: 0 },
    ...{ decaySeconds: 120, trebleDecaySeconds: 120, lossExponent: 0.5 },
  };
  const hammer = { ...valuesAt(piano, 'hammer', ACTION_PARAMETERS, key), metresPerSecond };
  return { key, strings, hammer: { ...hammer, angleDegrees: 0, knockNewtons: 0, letOffMetres: 0 } };
}

export function partialHertz({ key, strings: { inharmonicity } }: Blow, partial: number): number {
  const sharpness = Math.sqrt((1 + inharmonicity * partial ** 2) / (1 + inharmonicity));
  return 440 * 2 ** ((key - 69) / 12) * partial * sharpness;
}

/** The amplitude of each partial of the force on the bridge, in newtons. */
export function referencePartials(blow: Blow): number[] {
  const { hammer, strings } = blow;
  const { lengthMetres, inharmonicity } = strings;
  const step = 1 / (RATE_HERTZ * OVERSAMPLING);
  const newtons = Math.round(strings.strings) * strings.tensionNewtons;
  const kilograms = (newtons * (1 + inharmonicity)) / (8 * lengthMetres * partialHertz(blow, 1) ** 2);
  const numbers = Array.from({ length: MOST_PARTIALS }, (_, index) => index + 1).filter(
    (partial) => partialHertz(blow, partial) < TOP_HERTZ,
  );
  const radians = Float64Array.from(numbers, (partial) => 2 * Math.PI * partialHertz(blow, partial));
  const shapes = Float64Array.from(numbers, (partial) => {
    const smear = ((partial * Math.PI * hammer.widthMetres) / lengthMetres) ** 2 / 24;
    return Math.sin(partial * Math.PI * hammer.position) / (1 + smear);
  });
  const displacements = new Float64Array(numbers.length);
  const velocities = new Float64Array(numbers.length);
  const shank = hammer.shankMetres;
  const inertia = (hammer.headKilograms + hammer.shankKilograms / 3) * shank ** 2;
  const weight = GRAVITY * hammer.gravityShare * (hammer.headKilograms + hammer.shankKilograms / 2);
  let angle = 0;
  let turning = hammer.metresPerSecond / shank;
  let string = 0;
  let previousSpring = 0;
  for (let seconds = 0; seconds < BLOW_SECONDS; seconds += step) {
    const spring =
      hammer.feltNewtons * (Math.max(shank * Math.sin(angle) - string, 0) / 1e-3) ** hammer.feltExponent;
    const force = Math.max(spring + (hammer.relaxationSeconds * (spring - previousSpring)) / step, 0);
    previousSpring = spring;
    turning -=
      step * (((force + weight) * shank * Math.cos(angle)) / inertia + hammer.pivotDamping * turning);
    angle += step * turning;
    string = 0;
    for (let mode = 0; mode < shapes.length; mode++) {
      velocities[mode] +=
        step * ((force * shapes[mode]) / kilograms - radians[mode] ** 2 * displacements[mode]);
      displacements[mode] += step * velocities[mode];
      string += shapes[mode] * displacements[mode];
    }
  }
  return numbers.map((partial, mode) => {
    const stiffness = (newtons * partial * Math.PI * (1 + inharmonicity * partial ** 2)) / lengthMetres;
    return stiffness * Math.hypot(displacements[mode], velocities[mode] / radians[mode]);
  });
}

/** The blow as a preset that plays the bare force on the bridge. */
function presetOfBlow({ strings, hammer }: Blow): Preset {
  const parts = {
    strings: { type: 'unison', ...strings, maxHertz: HEARD_HERTZ },
    hammer: { type: 'action', on: 'strings', ...hammer },
    bridge: { type: 'pickup', from: 'strings', gainDecibels: PICKUP_DECIBELS },
  };
  return presetSchema.parse({ formatVersion: 1, range: [0, 127], voices: { count: 1 }, parts });
}

/** The force on the bridge in newtons, from the engine at 48 kHz. */
export function playedForce(blow: Blow, seconds: number, kernels?: KernelBackend): Float32Array {
  const engine = new Engine(presetOfBlow(blow), { sampleRateHertz: RATE_HERTZ, kernels });
  const [left, right] = [0, 1].map(() => new Float32Array(Math.round(seconds * RATE_HERTZ)));
  engine.message(0x90, blow.key, 100);
  engine.render(left, right, 0, left.length);
  return left.map((sample) => sample * FULL_SCALE_NEWTONS * 10 ** (-PICKUP_DECIBELS / 20));
}

/** The amplitude of a steady sine in a signal at 48 kHz, under a Hann window. */
export function amplitudeAt(signal: Float32Array, hertz: number): number {
  let real = 0;
  let imaginary = 0;
  for (let frame = 0; frame < signal.length; frame++) {
    const weighted = signal[frame] * Math.sin((Math.PI * frame) / signal.length) ** 2;
    real += weighted * Math.cos((2 * Math.PI * hertz * frame) / RATE_HERTZ);
    imaginary += weighted * Math.sin((2 * Math.PI * hertz * frame) / RATE_HERTZ);
  }
  return (4 * Math.hypot(real, imaginary)) / signal.length;
}

/** The engine's largest error, in decibels, among partials below 15 kHz and within 40 dB of the strongest. */
export function strikeErrorDecibels(blow: Blow, kernels?: KernelBackend): number {
  const reference = referencePartials(blow);
  const least = Math.max(...reference) / 100;
  const seconds = 2 * BLOW_SECONDS + 12 / partialHertz(blow, 1);
  const free = playedForce(blow, seconds, kernels).subarray(2 * BLOW_SECONDS * RATE_HERTZ);
  const errors = reference.map((newtons, index) => {
    const hertz = partialHertz(blow, index + 1);
    return newtons < least || hertz > HEARD_HERTZ
      ? 0
      : Math.abs(20 * Math.log10(amplitudeAt(free, hertz) / newtons));
  });
  return Math.max(...errors);
}
