// The cello G string of Matusiak, Chatziioannou and van Walstijn (2025), under the converged bow and the live one.
import { NEPERS_PER_DECAY } from '../../engine/context.js';
import { Engine } from '../../engine/engine.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { BowedModes, type Mode, Oscillator } from './bowed-modes.js';
import type { Rosin } from './bristles.js';
import { type BowedMotion, bowConverged, type Stroke } from './converged-bow.js';
import { PortProbe } from './port-probe.js';
import { findSlips } from './slips.js';

export const BOWED_RATE_HERTZ = 48000;

/** Table 1. */
export const HAIR = { kilograms: 0.0042, stiffness: 48297, damping: 57.674 };
/** Table 2. */
export const ROSIN: Rosin = {
  stiffness: 3.186e5,
  damping: 0.0027,
  staticCoefficient: 1.0207,
  slidingCoefficient: 0.5071,
  stribeckSpeed: 0.228,
  model: 'refined',
};
export const STROKE: Stroke = {
  newtons: 2.3433,
  metresPerSecondSquared: 0.8722,
  metresPerSecond: 0.3439,
  seconds: 1,
};
const BOW_POSITION = 0.0786;
const BOW_METRES = 0.01;
const LENGTH_METRES = 0.7;
const RADIUS_METRES = 5e-4;
const TENSION_NEWTONS = 149.74;
const DENSITY = 10128 * Math.PI * RADIUS_METRES ** 2;
const BENDING = (1.37e10 * Math.PI * RADIUS_METRES ** 4) / 4;
const SHARED_LOSS = 1.537;
const TREBLE_LOSS = 0.0087;
const TORSION_SPEED = Math.sqrt(3.03e-4 / 4.2e-10);
const TORSION_DENSITY = 4.2e-10 / RADIUS_METRES ** 2;
/** γ2 is printed in 1/s, which would ring for minutes. As a damping ratio it is a Q of 29, like a real string’s. */
const TORSION_DAMPING_RATIO = 0.0172;

const WAVE_SPEED = Math.sqrt(TENSION_NEWTONS / DENSITY);
const INHARMONICITY = (Math.PI ** 2 * BENDING) / (TENSION_NEWTONS * LENGTH_METRES ** 2);
export const BOWED_HERTZ = (WAVE_SPEED / (2 * LENGTH_METRES)) * Math.sqrt(1 + INHARMONICITY);
const PARTIALS = 128;

export interface Bowing {
  points: number;
  torsionPartials: number;
  /** The share of the twist that the bow feels. */
  torsionCoupling: number;
}
export const POINT_BOW: Bowing = { points: 1, torsionPartials: 0, torsionCoupling: 1 };
/** Eq. 58 scales the twist by the ratio of the paper’s two grid spacings, here taken at 44.1 kHz. */
export const WIDE_BOW: Bowing = { points: 3, torsionPartials: 24, torsionCoupling: 0.229 };

function nepersPerSecond(hertz: number): number {
  return SHARED_LOSS + TREBLE_LOSS * ((2 * Math.PI * hertz) / WAVE_SPEED) ** 2;
}

/** Eqs. 39 and 40 in modes. */
function modesOf({ points, torsionPartials, torsionCoupling }: Bowing, step: number): Mode[] {
  const shapesOf = (partial: number): number[] =>
    Array.from({ length: points }, (_, point) => {
      const offset = ((point + 0.5) / points - 0.5) * (BOW_METRES / LENGTH_METRES);
      return Math.sin(partial * Math.PI * (BOW_POSITION + offset));
    });
  const modes: Mode[] = [];
  for (let partial = 1; partial <= PARTIALS; partial++) {
    const stiffening = 1 + INHARMONICITY * partial ** 2;
    const hertz = ((partial * WAVE_SPEED) / (2 * LENGTH_METRES)) * Math.sqrt(stiffening);
    const angle = 2 * Math.PI * hertz * step;
    modes.push({
      oscillator: Oscillator.tuned((DENSITY * LENGTH_METRES) / 2, hertz, nepersPerSecond(hertz), step),
      shapes: shapesOf(partial),
      // The last factor undoes the scheme's overstatement of displacement.
      weight:
        ((TENSION_NEWTONS * partial * Math.PI * stiffening) / LENGTH_METRES) * (Math.sin(angle) / angle),
    });
  }
  for (let partial = 1; partial <= torsionPartials; partial++) {
    const hertz = (partial * TORSION_SPEED) / (2 * LENGTH_METRES);
    const nepers = 2 * Math.PI * hertz * TORSION_DAMPING_RATIO;
    const oscillator = Oscillator.tuned(
      (TORSION_DENSITY * LENGTH_METRES) / (2 * torsionCoupling),
      hertz,
      nepers,
      step,
    );
    modes.push({ oscillator, shapes: shapesOf(partial), weight: 0 });
  }
  return modes;
}

export function bowStringConverged(bowing: Bowing, stroke: Stroke, rosin = ROSIN): BowedMotion {
  const step = 1 / BOWED_RATE_HERTZ;
  return bowConverged(new BowedModes(modesOf(bowing, step), step), { rosin, hair: HAIR }, stroke);
}

/** Plays the same stroke on the engine, with all that its arm would add turned off. */
export function bowStringLive(
  { points, torsionPartials, torsionCoupling }: Bowing,
  stroke: Stroke,
  kernels: KernelBackend = typeScriptKernels,
): Pick<BowedMotion, 'output' | 'velocity'> {
  const impedance = DENSITY * WAVE_SPEED;
  const frictionDrop = ROSIN.staticCoefficient - ROSIN.slidingCoefficient;
  const mostNewtons = (2 * impedance * stroke.metresPerSecond) / (BOW_POSITION * frictionDrop);
  const string = {
    type: 'string',
    polarisations: 1,
    maxPartials: PARTIALS,
    maxHertz: 24000,
    torsionPartials,
    lengthMetres: LENGTH_METRES,
    tensionNewtons: TENSION_NEWTONS,
    kilogramsPerMetre: DENSITY,
    inharmonicity: INHARMONICITY,
    decaySeconds: NEPERS_PER_DECAY / SHARED_LOSS,
    trebleDecaySeconds: NEPERS_PER_DECAY / (nepersPerSecond(3000) - SHARED_LOSS),
    torsionSpeedRatio: TORSION_SPEED / WAVE_SPEED,
    torsionImpedanceRatio: (TORSION_DENSITY * TORSION_SPEED) / (impedance * torsionCoupling),
    torsionDampingRatio: TORSION_DAMPING_RATIO,
  };
  const bow = {
    type: 'bow',
    on: 'string',
    points,
    widthMetres: BOW_METRES,
    position: BOW_POSITION,
    metresPerSecond: stroke.metresPerSecond,
    pressure: stroke.newtons / mostNewtons,
    attackPeriods: (BOWED_HERTZ * stroke.metresPerSecond) / stroke.metresPerSecondSquared,
    attackPressure: 0,
    startSpeed: 0,
    unsteadiness: 0,
    noise: 0,
    stribeckTracking: 0,
    bristleStiffness: ROSIN.stiffness,
    bristleDamping: ROSIN.damping,
  };
  const parts = { string, bow, pickup: { type: 'pickup', from: 'string' } };
  const preset = presetSchema.parse({ formatVersion: 1, voices: { count: 1 }, parts });
  const probe = new PortProbe(kernels, points >> 1);
  const engine = new Engine(preset, { sampleRateHertz: BOWED_RATE_HERTZ, kernels: probe });
  const frames = Math.round(stroke.seconds * BOWED_RATE_HERTZ);
  engine.message(0x90, 60, 100);
  engine.render(new Float32Array(frames), new Float32Array(frames), 0, frames);
  return { output: Float64Array.from(probe.output), velocity: probe.velocity(BOWED_RATE_HERTZ) };
}

export function slipsOf({ velocity }: Pick<BowedMotion, 'velocity'>, stroke: Stroke): number[] {
  return findSlips(velocity, BOWED_RATE_HERTZ, (seconds) =>
    Math.min(seconds * stroke.metresPerSecondSquared, stroke.metresPerSecond),
  );
}
