// The load and damping of a forced study.

import { z } from 'zod';
import { dot, scaled } from '../../algebra/vectors.js';
import { direction, place } from '../../studies/fields.js';
import { figure, placeText } from '../../studies/wording.js';
import type { Damping } from '../balance.js';
import { DAMPING_LAWS, dampingOf } from '../damping.js';
import { freeStart, viewpointOf } from '../free-start.js';
import type { Setting } from './setting.js';

const level = z.number().min(1e-15).max(1e12);

export const driveFields = {
  newtons: level
    .optional()
    .describe('The amplitude of a point force. Left out: enough to bend the resonance clearly.'),
  atMetres: place.optional().describe('Where the force acts. Left out: where the mode moves most.'),
  direction: direction.optional().describe('The direction of the force. Left out: across the structure.'),
  pascals: level.optional().describe('The amplitude of an even pressure, in place of the force.'),
  dampingRatio: z
    .number()
    .min(0)
    .max(10)
    .optional()
    .describe(
      'The mode’s share of critical damping. Left out: 0.01, or 0 if one of Rayleigh’s coefficients is given.',
    ),
  dampingLaw: z
    .enum(DAMPING_LAWS)
    .optional()
    .describe(
      'How that ratio carries over to other modes and frequencies. Left out: modal, or mass for a frame or shell.',
    ),
  massDampingPerSecond: z
    .number()
    .min(0)
    .max(1e7)
    .optional()
    .describe('Adds damping of this times the mass: Rayleigh’s α.'),
  stiffnessDampingSeconds: z
    .number()
    .min(0)
    .max(1e3)
    .optional()
    .describe('Adds damping of this times the stiffness: Rayleigh’s β.'),
};

type DriveOptions = z.output<z.ZodObject<typeof driveFields>>;

interface Drive {
  load: Float64Array;
  damping: Damping;
  /** The load's amplitude, in newtons or pascals. */
  level: number;
  unit: 'N' | 'Pa';
  /** A sentence that states it. */
  text: string;
}

const USUAL_RATIO = 0.01;
/** Of the amplitude at which the mode is clearly nonlinear. */
const USUAL_PEAK = 0.8;
/** A curved beam or plate gives way as it softens, and beyond this its resonances soon tangle. */
const CURVED_PEAK = 0.5;

export const isOneLoad = ({ pascals, newtons, atMetres, direction }: DriveOptions): boolean =>
  pascals === undefined || (newtons ?? atMetres ?? direction) === undefined;

export function driveOf({ model, mode, linearHertz, modeNumbers }: Setting, given: DriveOptions): Drive {
  const { massDampingPerSecond: massPerSecond, stiffnessDampingSeconds: stiffnessSeconds, pascals } = given;
  const radiansPerSecond = 2 * Math.PI * linearHertz;
  const ratio = given.dampingRatio ?? ((massPerSecond ?? stiffnessSeconds) === undefined ? USUAL_RATIO : 0);
  const law = given.dampingLaw ?? (modeNumbers ? 'modal' : 'mass');
  const damping = dampingOf(model, { law, ratio, radiansPerSecond, massPerSecond, stiffnessSeconds });
  const whole =
    ratio + ((massPerSecond ?? 0) / radiansPerSecond + (stiffnessSeconds ?? 0) * radiansPerSecond) / 2;
  const damped = whole > 0 ? `with ${figure(100 * whole, 3)}% of critical damping` : 'undamped';
  if (pascals !== undefined) {
    const text = `It is driven by ${figure(pascals)} Pa all over, ${damped}.`;
    return { load: scaled(model.pressure(), pascals), damping, level: pascals, unit: 'Pa', text };
  }
  const view = viewpointOf(model, { mode, place: given.atMetres, direction: given.direction });
  const usualNewtons = (): number => {
    const share = modeNumbers && !model.odd ? CURVED_PEAK : USUAL_PEAK;
    const peakMetres = share * freeStart(model, view, []).toMetres;
    const stiffness = radiansPerSecond ** 2 / dot(view.probe, view.own.shape) ** 2;
    return Number((Math.min(2 * (whole || USUAL_RATIO), 1) * stiffness * peakMetres).toPrecision(2));
  };
  const newtons = given.newtons ?? usualNewtons();
  const text = `It is driven by ${figure(newtons)} N at ${placeText(view.place)}, ${damped}.`;
  return { load: scaled(view.probe, newtons), damping, level: newtons, unit: 'N', text };
}
