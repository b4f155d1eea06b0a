// A first voicing for a structure that has just been baked.
import type { BakedModes } from '../../../engine/families/nonlinear-schema.js';
import { HAMMER_PARAMETERS } from '../../../engine/interactions/hammer.js';
import { unpackRows } from '../../../engine/resonators/stored.js';
import type { Starter } from '../baker.js';
import { liveliest } from '../liveliest.js';

const MIDDLE_KEY = 60;
const HEAD_SHARE = 0.1;
/** The hardest stroke stays for about this share of the first mode's period. */
const CONTACT_SHARE = 1 / 8;
const FELT_EXPONENT = 2;
/** It moves the first mode this many times as far as makes it clearly nonlinear. */
const UNITS_STRUCK = 1.5;
/** A plate begins to bloom under a head of about this speed: its thickness, in this many periods of its top mode. */
const BLOOM_PERIODS = 0.45;
const BLOOM_COUPLING = 200;
/** A plate's cost goes with its top mode's pitch. Those of all its voices may add up to this. */
const AFFORDABLE_HERTZ = 5000;
const MOST_PLATE_VOICES = 3;

/** With the first mode's shape there. */
function liveliestPlace({ shapes, columns, lines }: BakedModes): {
  position: number;
  across: number;
  shape: number;
} {
  const rows = unpackRows(shapes);
  const best = liveliest(rows);
  return {
    position: (best % columns) / (columns - 1),
    across: lines > 1 ? Math.floor(best / columns) / (lines - 1) : 0.5,
    shape: Math.abs(rows[0][best]),
  };
}

function allowed(name: keyof typeof HAMMER_PARAMETERS, value: number): number {
  const { min, max } = HAMMER_PARAMETERS[name];
  return Math.min(Math.max(Number(value.toPrecision(3)), min), max);
}

export function nonlinearStarter(modes: BakedModes): Starter {
  const { hertz, kilograms, lines, shapes } = modes;
  const place = liveliestPlace(modes);
  const [position, across] = [allowed('position', place.position), allowed('across', place.across)];
  const head = allowed('kilograms', HEAD_SHARE * kilograms);
  const metres = Math.min(UNITS_STRUCK * modes.unitMetres, modes.validMetres / shapes.peaks[0]);
  // A head that bounces gives twice its momentum to a mode of half the mass.
  const glidingSpeed = (metres * Math.PI * hertz[0] * kilograms) / (2 * head * place.shape);
  const bloomingSpeed = lines > 1 ? (modes.thicknessMetres * hertz[hertz.length - 1]) / BLOOM_PERIODS : 0;
  const speed = allowed('metresPerSecond', Math.max(glidingSpeed, bloomingSpeed));
  const radiansPerSecond = (Math.PI * hertz[0]) / CONTACT_SHARE;
  const squeezeMetres = speed / radiansPerSecond;
  const newtons = head * radiansPerSecond * speed * (0.001 / squeezeMetres) ** FELT_EXPONENT;
  const ownKey = Math.round(69 + 12 * Math.log2(hertz[0] / 440));
  const pitched = lines === 1 && ownKey >= 24 && ownKey <= 108;
  const key = pitched ? ownKey : MIDDLE_KEY;
  const affordable = AFFORDABLE_HERTZ / hertz[hertz.length - 1];
  const octaveUp = lines === 1 || affordable >= 2 * MOST_PLATE_VOICES;
  return {
    range: [key - 12, octaveUp ? key + 12 : key],
    voiceCount: lines > 1 ? Math.min(Math.max(Math.floor(affordable), 1), MOST_PLATE_VOICES) : 8,
    part: {
      ...(pitched ? {} : { naturalKey: key }),
      ...(lines > 1 ? { denseModes: { coupling: BLOOM_COUPLING }, lowCutHertz: 200 } : {}),
      decaySeconds: 12,
      trebleDecaySeconds: 6,
      pickupPosition: position,
      pickupAcross: across,
    },
    hammer: {
      position,
      across,
      widthMetres: allowed('widthMetres', modes.lengthMetres / 50),
      kilograms: head,
      metresPerSecond: speed,
      feltNewtons: allowed('feltNewtons', newtons),
      feltExponent: FELT_EXPONENT,
    },
    macros: { tension: { label: 'Glide', targets: { 'structure.nonlinearity': { times: [0.1, 1, 3] } } } },
  };
}
