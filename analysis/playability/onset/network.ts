// What a bow plays, for small motions: modes, and the springs that join them.
//
// Under the bilinear map s = (2 / k) (z - 1) / (z + 1), every linearised scheme of the engine is exactly a
// continuous system. So these are plain oscillators, and only their frequencies are warped.
import type { Preset } from '../../../engine/instrument/schema.js';
import { BarrierPoint } from '../../../engine/interactions/barrier-point.js';
import type { Contact } from '../../../engine/interactions/contact.js';
import { axis } from '../../algebra/vectors.js';
import { usualValues } from '../../fit/usual-note.js';
import { type Bowing, type BowRig, SAMPLE_RATE_HERTZ } from '../bow-rig.js';
import { portModes } from './port-modes.js';

export interface Spring {
  newtonsPerMetre: number;
  kilogramsPerSecond: number;
}

export interface Oscillator extends Spring {
  kilograms: number;
  /** At each strip of the bow, and then across each link. */
  shapes: number[];
}

export interface Network {
  modes: Oscillator[];
  strips: number;
  links: Spring[];
  /** Parts that can touch it, and do nothing until it swings. */
  leftOut: string[];
}

const MILLIMETRE = 1e-3;
/** A mode that moves less than this share of the most is at a node of every contact. */
const STILL_SHARE = 1e-12;
/** In rad/s. A free mass is given a spring this slow, so that it has a steady state. */
const SLOWEST = 0.1;

export const hertzOf = (warpedRadians: number): number =>
  (SAMPLE_RATE_HERTZ / Math.PI) * Math.atan(warpedRadians / (2 * SAMPLE_RATE_HERTZ));

/** The contact's law at rest, unless it has none there. */
function springOf(contact: Contact, preset: Preset, name: string, key: number): Spring | undefined {
  if (preset.parts[name].type === 'connection') {
    const { springNewtons, exponent, damping } = usualValues(preset, name, key);
    const newtonsPerMetre = exponent === 1 ? springNewtons / MILLIMETRE : 0;
    return newtonsPerMetre + damping > 0 ? { newtonsPerMetre, kilogramsPerSecond: damping } : undefined;
  }
  if (!(contact instanceof BarrierPoint && contact.restMetres > 0)) return undefined;
  const { newtons, exponent, lossSecondsPerMetre } = contact.collision;
  const pressing = newtons * (contact.restMetres / MILLIMETRE) ** exponent;
  return {
    newtonsPerMetre: (exponent * pressing) / contact.restMetres,
    kilogramsPerSecond: lossSecondsPerMetre * pressing,
  };
}

/** Each strip's hair is one more mode, which only that strip feels. */
function hairsOf(strips: number, contacts: number, bowing: Bowing): Oscillator[] {
  return Array.from({ length: strips }, (_, strip) => ({
    kilograms: bowing.hairKilograms / strips,
    kilogramsPerSecond: bowing.hairDamping / strips,
    newtonsPerMetre: bowing.hairStiffness / strips,
    shapes: [...axis(contacts, strip)],
  }));
}

/** The rig must be in a stroke, so that its parts are tuned and placed. */
export function networkOf(rig: BowRig, preset: Preset, bowName: string, key: number): Network {
  const strips = rig.interactions.get(bowName)?.contacts ?? [];
  const others = [...rig.interactions]
    .filter(([name]) => name !== bowName)
    .flatMap(([name, { contacts }]) =>
      contacts.map((contact) => ({ name, contact, spring: springOf(contact, preset, name, key) })),
    );
  const joined = new Set([strips[0].resonator]);
  // A set's iteration reaches what is added during it.
  for (const member of joined) {
    for (const {
      contact: { resonator, against },
      spring,
    } of others)
      if (spring && against && (resonator === member || against === member))
        joined.add(resonator).add(against);
  }
  const touching = others.filter(
    ({ contact: { resonator, against } }) => joined.has(resonator) || joined.has(against ?? resonator),
  );
  const links = touching.flatMap(({ contact, spring }) => (spring ? [{ contact, spring }] : []));
  const contacts = [...strips, ...links.map(({ contact }) => contact)];

  const modes = [...joined].flatMap((resonator) =>
    portModes(resonator).map(({ stiffness, loss, gain, shapes }): Oscillator => {
      const kilograms = (1 - loss / 2 - stiffness / 4) / (gain * SAMPLE_RATE_HERTZ ** 2);
      return {
        kilograms,
        kilogramsPerSecond: loss / (gain * SAMPLE_RATE_HERTZ),
        newtonsPerMetre: Math.max(stiffness / gain, kilograms * SLOWEST ** 2),
        shapes: contacts.map(
          (contact) =>
            (contact.resonator === resonator ? shapes[contact.port] : 0) -
            (contact.against === resonator ? shapes[contact.againstPort] : 0),
        ),
      };
    }),
  );
  const mobilities = modes.map(({ shapes, kilograms }) => Math.hypot(...shapes) ** 2 / kilograms);
  const most = mobilities.reduce(
    (high, mobility) => (Number.isFinite(mobility) ? Math.max(high, mobility) : high),
    0,
  );
  return {
    modes: [
      ...modes.filter(({ kilograms }, mode) => kilograms > 0 && mobilities[mode] > STILL_SHARE * most),
      ...hairsOf(strips.length, contacts.length, rig.usual),
    ],
    strips: strips.length,
    links: links.map(({ spring }) => spring),
    leftOut: [...new Set(touching.filter(({ spring }) => !spring).map(({ name }) => name))],
  };
}
