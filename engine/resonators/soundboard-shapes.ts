// A board's modes along its bridges: those that were computed, then statistical ones above them.
import type { PartOf } from '../instrument/part-schema.js';
import { Random } from '../random.js';
import type { BodyMode } from './body-modes.js';
import { EVEN_SPACING_HERTZ } from './body-radiation.js';
import { unpack } from './stored.js';

type Description = PartOf<'soundboard'>;

export const KEY_COUNT = 128;
/** Keeps the mass of a mode that leaves the bridges still finite. */
export const MOST_KILOGRAMS = 1e6;

export interface BoardMode {
  hertz: number;
  decayPerSecond: number;
  /** At each MIDI key's place on the bridges, for a modal mass of 1 kg. */
  shape: Float64Array;
  /** Towards the left and the right ear, on a scale that only its neighbours share. */
  radiation: [number, number];
}

/** For a board with no computed modes: a grand's lowest mode, and its bridge's mean mobility in m/s/N. */
const USUAL_LOWEST_HERTZ = 50;
const USUAL_MOBILITY = 0.001;
/** The phase of a bending wave at 1 kHz from one key's place to the next, 25 mm along a maple bridge. */
const RADIANS_PER_KEY = 0.2;
/** The mobility of the statistical modes is a mean over about this many keys to either side. */
const SMOOTHING_KEYS = 6;

function decayOf({ lossFactor, rimLossPerSecond }: Description, hertz: number): number {
  return Math.PI * lossFactor * hertz + rimLossPerSecond;
}

function computedModes(part: Description): BoardMode[] {
  if (part.modes === undefined) return [];
  const { keys, peak } = part.modes;
  const shapes = unpack(part.modes.shapes, peak);
  const radiation = unpack(part.modes.radiation, 1);
  return part.modes.hertz.map((hertz, mode) => {
    const shape = new Float64Array(KEY_COUNT);
    const first = mode * keys.length;
    for (let key = 0, upper = 0; key < KEY_COUNT; key++) {
      while (upper < keys.length - 1 && keys[upper] < key) upper++;
      const lower = Math.max(upper - 1, 0);
      const share = upper === 0 || key > keys[upper] ? 1 : (key - keys[lower]) / (keys[upper] - keys[lower]);
      shape[key] = shapes[first + lower] + share * (shapes[first + upper] - shapes[first + lower]);
    }
    const decayPerSecond = decayOf(part, hertz);
    return { hertz, decayPerSecond, shape, radiation: [radiation[2 * mode], radiation[2 * mode + 1]] };
  });
}

/** Skudrzyk's mean value at each key, from the upper half of the modes: Σ shape² / (4 bandwidth). */
function meanMobilities(modes: BoardMode[]): Float64Array {
  const upper = modes.slice(modes.length >> 1);
  const bandHertz = upper.length > 1 ? upper[upper.length - 1].hertz - upper[0].hertz : 0;
  if (bandHertz < 1) return new Float64Array(KEY_COUNT).fill(USUAL_MOBILITY);
  const squares = new Float64Array(KEY_COUNT);
  for (const { shape } of upper.slice(1)) {
    for (let key = 0; key < KEY_COUNT; key++) squares[key] += shape[key] * shape[key];
  }
  const weights = squares.map((_, distance) => Math.exp(-((distance / SMOOTHING_KEYS) ** 2)));
  return squares.map((_, key) => {
    let sum = 0;
    let total = 0;
    for (let other = 0; other < KEY_COUNT; other++) {
      const weight = weights[Math.abs(other - key)];
      sum += squares[other] * weight;
      total += weight;
    }
    return sum / (4 * bandHertz * total);
  });
}

function statisticalModes(part: Description, computed: BoardMode[]): BoardMode[] {
  const { count, toHertz, mobility, seed } = part.denseModes;
  const fromHertz = computed.at(-1)?.hertz ?? USUAL_LOWEST_HERTZ;
  if (fromHertz >= toHertz) return [];
  const mobilities = meanMobilities(computed);
  if (mobility !== undefined) mobilities.fill(mobility);
  const random = new Random(seed);
  const draw = (): number => {
    random.draw();
    return random.value;
  };
  const logStep = Math.log((toHertz + EVEN_SPACING_HERTZ) / (fromHertz + EVEN_SPACING_HERTZ)) / count;
  return Array.from({ length: count }, (_, index) => {
    const warpedHertz = (fromHertz + EVEN_SPACING_HERTZ) * Math.exp(logStep * (index + 0.6 + 0.4 * draw()));
    const hertz = warpedHertz - EVEN_SPACING_HERTZ;
    const radiansPerKey = RADIANS_PER_KEY * Math.sqrt(hertz / 1000) * 1.4 ** draw();
    const phase = Math.PI * draw();
    // Each stands for all the true modes in its stretch of the spectrum, and is lighter to match.
    const shape = new Float64Array(KEY_COUNT);
    for (let key = 0; key < KEY_COUNT; key++)
      shape[key] =
        Math.sqrt(8 * mobilities[key] * warpedHertz * logStep) * Math.cos(radiansPerKey * key + phase);
    const decayPerSecond = decayOf(part, hertz) * 1.3 ** draw();
    return { hertz, decayPerSecond, shape, radiation: [draw(), draw()] };
  });
}

/** The computed modes and the statistical ones, each in rising order. */
export function boardModeGroups(part: Description): BoardMode[][] {
  const computed = computedModes(part);
  return [computed, statisticalModes(part, computed)];
}

/** The keys at the two ends of the bridges. */
export function compassOf({ modes }: Description): [number, number] {
  return modes ? [modes.keys[0], modes.keys[modes.keys.length - 1]] : [21, 108];
}

/** The modes with their mean mass along the bridges, for a string that has no place of its own. */
export function meanBridgeModes(part: Description): BodyMode[] {
  const [low, high] = compassOf(part);
  return boardModeGroups(part)
    .flat()
    .map(({ hertz, decayPerSecond, shape }) => {
      const squares = shape.slice(low, high + 1).reduce((sum, value) => sum + value * value, 0);
      const kilograms = Math.min((high + 1 - low) / squares, MOST_KILOGRAMS);
      return { hertz, decayPerSecond, kilograms, radiation: [0, 0] };
    });
}
