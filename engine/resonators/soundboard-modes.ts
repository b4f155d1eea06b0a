// What the rest of an instrument needs to know of a soundboard. Runs once, while it is built.
import type { ResonatorSetup } from '../families/part-type.js';
import type { PartOf } from '../instrument/part-schema.js';
import { type BodyMode, modesOfBody } from './body-modes.js';
import { responseAt, unitRadiation } from './body-radiation.js';
import { evenFactors, type SpacedMode } from './soundboard-even.js';
import { type BoardMode, boardModeGroups, KEY_COUNT, MOST_KILOGRAMS } from './soundboard-shapes.js';

type Description = PartOf<'soundboard'>;

/** A mode as one channel drives and hears it. Its mass is that at the driven place. */
export interface DrivenMode extends BodyMode {
  /** At each key's place, and at the driven place. */
  shape: Float64Array;
  drive: number;
}

/** Velocity over force, in m/s/N. A positive imaginary part is a bridge that yields like a spring. */
interface Admittance {
  real: number;
  imaginary: number;
}

/** Radiation is levelled over this many modes to either side, so that `response` is its mean. */
const LEVELLING_MODES = 6;
/** A mode with a node at the driven place is still driven by this share of its largest swing. */
const LEAST_DRIVE = 0.2;

function groupsOf({ preset, once }: ResonatorSetup, name: string): BoardMode[][] {
  return once(`board of ${name}`, () => boardModeGroups(preset.parts[name] as Description));
}

/** Scales values so that their running mean square is 1. */
function levelled(values: number[]): number[] {
  return values.map((value, index) => {
    const near = values.slice(Math.max(index - LEVELLING_MODES, 0), index + LEVELLING_MODES + 1);
    return value === 0 ? 0 : (value * Math.sqrt(near.length)) / Math.hypot(...near);
  });
}

/** Each mode's strength and sign, from the channel's place on the bridges to its ear. */
function transfers({ drivenAtKeys, stereoWidth }: Description, modes: BoardMode[], ear: number): number[] {
  const [own, other] = [ear, 1 - ear].map((side) =>
    levelled(modes.map(({ shape, radiation }) => shape[drivenAtKeys[side]] * radiation[side])),
  );
  return levelled(own.map((value, index) => value + (1 - stereoWidth) * other[index]));
}

function spaced(modes: BoardMode[]): (BoardMode & SpacedMode)[] {
  return modes.map((mode, index) => {
    const near = modes.slice(Math.max(index - 1, 0), index + 2);
    const spanHertz = near[near.length - 1].hertz - near[0].hertz;
    return { ...mode, spacingHertz: spanHertz > 0 ? spanHertz / (near.length - 1) : mode.hertz };
  });
}

export function drivenModes(setup: ResonatorSetup, name: string, ear: number): DrivenMode[] {
  const part = setup.preset.parts[name] as Description;
  return setup.once(`channel ${ear} of ${name}`, () => {
    const groups = groupsOf(setup, name);
    const strays = groups.flatMap((group) => transfers(part, group, ear));
    const modes = spaced(groups.flat());
    const evens = setup.once(`even weights of ${name}`, () => evenFactors(modes, part.response));
    return modes.map(({ hertz, decayPerSecond, spacingHertz, shape }, index) => {
      const here = shape[part.drivenAtKeys[ear]];
      let largest = 0;
      for (let key = 0; key < KEY_COUNT; key++) largest = Math.max(largest, Math.abs(shape[key]));
      const least = Math.max(LEAST_DRIVE * largest, MOST_KILOGRAMS ** -0.5);
      const drive = (here < 0 ? -1 : 1) * Math.max(Math.abs(here), least);
      const kilograms = drive ** -2;
      const weight =
        responseAt(part.response, hertz) *
        unitRadiation(kilograms, decayPerSecond, spacingHertz) *
        (Math.sqrt(1 - part.irregularity ** 2) * evens[index] + part.irregularity * strays[index]);
      return { hertz, decayPerSecond, kilograms, radiation: [weight, weight], shape, drive };
    });
  });
}

/**
 * The driving-point admittance of the soundboard of that name at the nearest key's place, for time
 * as exp(iωt). A body has one place for all keys, and with no name the bridge is rigid. The board's
 * live parameters do not enter. Not for the audio path.
 */
export function bridgeAdmittance(
  setup: ResonatorSetup,
  name: string | undefined,
): (key: number, hertz: number) => Admittance {
  if (name === undefined) return () => ({ real: 0, imaginary: 0 });
  const modes: Omit<BoardMode, 'radiation'>[] =
    setup.preset.parts[name].type === 'soundboard'
      ? groupsOf(setup, name).flat()
      : modesOfBody(setup, name).map((mode) => ({
          ...mode,
          shape: new Float64Array(KEY_COUNT).fill(mode.kilograms ** -0.5),
        }));
  const squaredRadians = Float64Array.from(modes, ({ hertz }) => (2 * Math.PI * hertz) ** 2);
  const resistances = Float64Array.from(modes, ({ decayPerSecond }) => 2 * decayPerSecond);
  const weights = new Float64Array(modes.length);
  let weighedPlace = -1;
  return (key, hertz) => {
    const place = Math.min(Math.max(Math.round(key), 0), KEY_COUNT - 1);
    if (place !== weighedPlace)
      for (let mode = 0; mode < modes.length; mode++) weights[mode] = modes[mode].shape[place] ** 2;
    weighedPlace = place;
    const radians = 2 * Math.PI * hertz;
    let real = 0;
    let imaginary = 0;
    for (let mode = 0; mode < weights.length; mode++) {
      const spring = squaredRadians[mode] - radians * radians;
      const dashpot = resistances[mode] * radians;
      const scale = (weights[mode] * radians) / (spring * spring + dashpot * dashpot);
      real += scale * dashpot;
      imaginary += scale * spring;
    }
    return { real, imaginary };
  };
}
