// Turns a body's description into modes. Runs once, while the instrument is built.
import type { ResonatorSetup } from '../families/part-type.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Random } from '../random.js';
import { EVEN_SPACING_HERTZ, responseAt, unitRadiation } from './body-radiation.js';
import { meanBridgeModes } from './soundboard-shapes.js';

type BodyDescription = PartOf<'body'>;

export interface BodyMode {
  hertz: number;
  decayPerSecond: number;
  kilograms: number;
  /** Output for a unit of modal velocity, at the left and the right ear. */
  radiation: [number, number];
}

/** Below this, a body loses more to the air and to the player than in its wood. */
const SUPPORT_LOSS_HERTZ = 400;

/** The modes of the body or soundboard of that name. */
export function modesOfBody({ preset, once }: ResonatorSetup, name: string): BodyMode[] {
  const body = preset.parts[name] as PartOf<'body' | 'soundboard'>;
  return once(`modes of ${name}`, () =>
    body.type === 'body' ? [...listedModes(body), ...denseModes(body)] : meanBridgeModes(body),
  );
}

function listedModes(body: BodyDescription): BodyMode[] {
  return body.modes.map(({ hertz, dampingRatio, kilograms, radiation }) => {
    const decayPerSecond = 2 * Math.PI * hertz * dampingRatio;
    // Each stands for a quarter of an octave, so that moving one does not change its neighbours.
    const weight =
      radiation * responseAt(body.response, hertz) * unitRadiation(kilograms, decayPerSecond, 0.17 * hertz);
    return { hertz, decayPerSecond, kilograms, radiation: [weight, weight] };
  });
}

function denseModes(body: BodyDescription): BodyMode[] {
  const { count, fromHertz, toHertz, dampingRatio, mobility, irregularity, stereoWidth, seed } =
    body.denseModes;
  const random = new Random(seed);
  const draw = (): number => {
    random.draw();
    return random.value;
  };
  const logStep = Math.log((toHertz + EVEN_SPACING_HERTZ) / (fromHertz + EVEN_SPACING_HERTZ)) / count;
  return Array.from({ length: count }, (_, index) => {
    const warpedHertz = (fromHertz + EVEN_SPACING_HERTZ) * Math.exp(logStep * (index + 0.5 + 0.4 * draw()));
    const hertz = warpedHertz - EVEN_SPACING_HERTZ;
    const spacingHertz = warpedHertz * logStep;
    const decayPerSecond = 2 * Math.PI * (hertz + SUPPORT_LOSS_HERTZ) * dampingRatio * 1.4 ** draw();
    // Skudrzyk's mean value: the real part of the mobility averages 1 / (4 mass spacing).
    const kilograms = 2 ** draw() / (4 * mobility * spacingHertz);
    // Modes of one sign add up in step where they overlap, and those of random sign add in power.
    const overlap = decayPerSecond / (2 * spacingHertz);
    const even = Math.sqrt((1 - irregularity ** 2) / (1 + overlap));
    const middle = Math.sqrt(3 * (1 - stereoWidth ** 2)) * draw();
    const side = Math.sqrt(3) * stereoWidth * draw();
    const weight = responseAt(body.response, hertz) * unitRadiation(kilograms, decayPerSecond, spacingHertz);
    const ear = (stray: number): number => weight * (even + irregularity * stray);
    return { hertz, decayPerSecond, kilograms, radiation: [ear(middle + side), ear(middle - side)] };
  });
}

/** The real part of the bridge's mobility in m/s/N, at equal steps of log frequency from 20 Hz. */
export type BridgeConductance = Float64Array;
export const CONDUCTANCE_LOG_FIRST = Math.log(20);
export const CONDUCTANCE_PER_NEPER = 300;
const CONDUCTANCE_BINS = 7 * CONDUCTANCE_PER_NEPER;

/** With no name, the bridge is rigid. */
export function conductanceOfBody(setup: ResonatorSetup, name: string | undefined): BridgeConductance {
  if (name === undefined) return new Float64Array(1);
  return setup.once(`conductance of ${name}`, () => bridgeConductance(modesOfBody(setup, name)));
}

function bridgeConductance(modes: BodyMode[]): BridgeConductance {
  const conductance = new Float64Array(CONDUCTANCE_BINS);
  for (let bin = 0; bin < CONDUCTANCE_BINS; bin++) {
    const radians = 2 * Math.PI * Math.exp(CONDUCTANCE_LOG_FIRST + bin / CONDUCTANCE_PER_NEPER);
    for (let index = 0; index < modes.length; index++) {
      const { hertz, decayPerSecond, kilograms } = modes[index];
      const resistance = 2 * decayPerSecond;
      const reactance = radians - (2 * Math.PI * hertz) ** 2 / radians;
      conductance[bin] += resistance / (kilograms * (resistance * resistance + reactance * reactance));
    }
  }
  return conductance;
}
