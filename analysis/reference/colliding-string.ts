// The string of Ducceschi, Bilbao, Willemsen and Serafin (2021), Figs. 3 to 6: under a hammer, and on a barrier.
import { dot } from '../algebra/vectors.js';
import { type StringBody, stringOnGrid, withFreeMass } from './colliding-bodies.js';
import { type IterativeScheme, NonIterativeScheme } from './collision-schemes.js';
import { ContactPotential } from './contact-potential.js';
import { ReleasedParts } from './released-parts.js';

export const STRING = { lengthMetres: 0.7, kilogramsPerMetre: 0.0063, tensionNewtons: 100 };
const LIVE_STRING = {
  type: 'string',
  ...STRING,
  polarisations: 1,
  maxPartials: 200,
  inharmonicity: 0,
  decaySeconds: 120,
  trebleDecaySeconds: 120,
};

const HAMMER = { kilograms: 0.01, metresPerSecond: 0.5, position: 0.3, feltExponent: 1.3 };
const HEARD_METRES = 0.68 * STRING.lengthMetres;
const STRUCK_SECONDS = 0.02;

function liveMetresAt(modes: Float64Array, metres: number): number {
  const phase = (Math.PI * metres) / STRING.lengthMetres;
  return modes.reduce((sum, amplitude, mode) => sum + amplitude * Math.sin((mode + 1) * phase), 0);
}

/** The displacement at 0.68 of the length, from the moment that the hammer arrives. */
export function strikeString(
  Scheme: typeof IterativeScheme | typeof NonIterativeScheme,
  feltStiffness: number,
  rateHertz: number,
): { metres: Float64Array; joules: Float64Array } {
  const string = stringOnGrid(STRING, rateHertz);
  const struck = string.shapeAt(HAMMER.position * STRING.lengthMetres);
  const heard = string.shapeAt(HEARD_METRES);
  const headAt = (metres: number): Float64Array => Float64Array.of(...struck.map(() => 0), metres);
  const scheme = new Scheme({
    body: withFreeMass(string, HAMMER.kilograms),
    points: [{ restMetres: 0, shape: Float64Array.of(...struck.map((weight) => -weight), 1) }],
    potential: new ContactPotential(feltStiffness, HAMMER.feltExponent),
    rateHertz,
    start: [headAt(-HAMMER.metresPerSecond / rateHertz), headAt(0)],
  });
  const [metres, joules] = [0, 1].map(() => new Float64Array(STRUCK_SECONDS * rateHertz));
  for (let frame = 0; frame < metres.length; frame++) {
    metres[frame] = dot(heard, scheme.metres);
    joules[frame] = scheme.joules();
    scheme.step();
  }
  return { metres, joules };
}

export function strikeLiveString(feltStiffness: number, rateHertz: number): Float64Array {
  const feltNewtons = feltStiffness * 1e-3 ** HAMMER.feltExponent;
  const hammer = { type: 'hammer', on: 'string', ...HAMMER, widthMetres: 0, feltNewtons };
  const parts = new ReleasedParts({ string: LIVE_STRING, hammer }, rateHertz);
  return Float64Array.from({ length: STRUCK_SECONDS * rateHertz }, () => {
    const metres = liveMetresAt(parts.modes('string'), HEARD_METRES);
    parts.step();
    return metres;
  });
}

const PEAK_METRES = 0.003;
/** For each metre of barrier. */
const BOARD = new ContactPotential(1e12, 1.2);
const boardHeight = (metres: number): number => -0.02 * metres ** 2 - 0.001 * metres - 0.0001;

export const FRET_METRES = Array.from(
  { length: 12 },
  (_, fret) => STRING.lengthMetres * (1 - 2 ** (-(fret + 1) / 12)),
);
/** Where shapes are compared. */
export const SHAPE_METRES = Float64Array.from({ length: 101 }, (_, at) => (at * STRING.lengthMetres) / 100);

/** The string's shape some time after its release. Each point stands for `widthMetres` of barrier. */
export function dropString(
  string: StringBody,
  barrier: { atMetres: number[]; widthMetres: number },
  rateHertz: number,
  seconds: number,
): { shape: Float64Array; energyError: number } {
  const scheme = new NonIterativeScheme({
    body: string,
    points: barrier.atMetres.map((at) => ({
      restMetres: boardHeight(at),
      shape: string.shapeAt(at).map((weight) => -weight),
    })),
    potential: new ContactPotential(BOARD.stiffness * barrier.widthMetres, BOARD.exponent),
    rateHertz,
    start: [string.firstMode(PEAK_METRES), string.firstMode(PEAK_METRES)],
  });
  const startJoules = scheme.joules();
  for (let frame = 0; frame < seconds * rateHertz; frame++) scheme.step();
  return {
    shape: SHAPE_METRES.map((at) => dot(string.shapeAt(at), scheme.metres)),
    energyError: Math.abs(scheme.joules() / startJoules - 1),
  };
}

/** The same on the engine's frets, whose positions count from the other end. */
export function dropLiveString(fretWidthMetres: number, rateHertz: number, seconds: number): Float64Array {
  const frets = {
    type: 'barrier',
    on: 'string',
    side: 'above',
    spacing: 'frets',
    points: FRET_METRES.length,
    position: 2 ** (-1 / 12),
    endPosition: 0.5,
    gapMetres: 0,
    profile: FRET_METRES.map((at) => -boardHeight(at)),
    contactNewtons: BOARD.force(1e-3) * fretWidthMetres * FRET_METRES.length,
    exponent: BOARD.exponent,
    lossSecondsPerMetre: 0,
  };
  const parts = new ReleasedParts({ string: LIVE_STRING, frets }, rateHertz);
  const modes = parts.modes('string');
  modes[0] = PEAK_METRES;
  for (let frame = 0; frame < seconds * rateHertz; frame++) parts.step();
  return SHAPE_METRES.map((at) => liveMetresAt(modes, STRING.lengthMetres - at));
}
