// The way into a nonlinear mode: Newton's method from the linear one, holding its amplitude by a border
// (Azrar et al. 1999, eq. 28).
import { InputError } from '../../engine/input-error.js';
import { dot, joined, largest, scaled } from '../algebra/vectors.js';
import { correct } from '../continuation/newton.js';
import type { Model, Place } from '../structures/model.js';
import { Balance } from './balance.js';
import { type LinearMode, loudestPlace, modesOfModel } from './linear-modes.js';
import { type TraceOptions, usualHarmonics } from './tracing.js';

/** A mode, seen at a place. */
export interface Viewpoint {
  modes: LinearMode[];
  own: LinearMode;
  place: Place;
  probe: Float64Array;
  harmonics: readonly number[];
}

/** Modes above the chosen one that are watched for resonance. */
const MODES_ABOVE = 40;
/** About three semitones. */
const CLEAR_GLIDE = 0.2;
/** A place that moves less than this share of the loudest is a node. */
const STILL = 1e-6;

export function viewpointOf(model: Model, options: TraceOptions): Viewpoint {
  const { mode = 1, direction, harmonics = usualHarmonics(model) } = options;
  const modes = modesOfModel(model, mode + MODES_ABOVE);
  if (mode > modes.length)
    throw new InputError(`it has only ${modes.length} modes, so there is no mode ${mode}`);
  const own = modes[mode - 1];
  const place = options.place ?? loudestPlace(model, own.shape, direction);
  return { modes, own, place, probe: model.probe(place, direction), harmonics };
}

interface FreeStart {
  balance: Balance;
  /** Weights that read the amplitude of the mode's first harmonic, as it shows at the place. */
  level: Float64Array;
  /** The amplitude to which the curve is followed. */
  toMetres: number;
  /** A point of so small an amplitude that the linear mode is a good guess. */
  guess: Float64Array;
}

/** It starts below every listed amplitude, and before the pitch has moved by the share `leastGlide`. */
export function freeStart(
  model: Model,
  view: Viewpoint,
  listed: readonly number[],
  given?: number,
  leastGlide = CLEAR_GLIDE,
): FreeStart {
  const { own, probe, place, harmonics } = view;
  const reading = dot(probe, own.shape);
  const scaleShare = largest(own.shape.map((value, at) => value / model.scales[at]));
  if (!(Math.abs(reading) / scaleShare > STILL * model.thicknessMetres)) {
    throw new InputError(
      `its mode does not move at [${place.join(', ')}]; read it at another place or in another direction`,
    );
  }
  const shapeOf = (metres: number): Float64Array => scaled(own.shape, metres / reading);
  const balanceFor = (metres: number): Balance =>
    new Balance(model, {
      harmonics,
      typical: { displacement: shapeOf(metres), radiansPerSecond: own.radiansPerSecond },
    });
  const scaleMetres = Math.abs(reading) / scaleShare;
  const loudest = Math.abs(dot(model.probe(loudestPlace(model, own.shape)), own.shape));
  const trialMetres = Math.min(0.05 * scaleMetres, 0.1 * model.thicknessMetres * Math.abs(reading / loudest));
  const trial = balanceFor(trialMetres);
  const guessAt = (metres: number): Float64Array =>
    joined(trial.basis.fundamental(shapeOf(metres)), own.radiansPerSecond);
  const level = joined(trial.basis.fundamental(scaled(own.momentum, reading)), 0);
  // The glide starts out as the square of the amplitude.
  const point = correct(trial, guessAt(trialMetres), level, { holding: level })?.point;
  const glide = point ? Math.abs(point[trial.size] / own.radiansPerSecond - 1) : CLEAR_GLIDE;
  const clearMetres = Math.min(trialMetres * Math.sqrt(CLEAR_GLIDE / glide), 2 * scaleMetres);
  const toMetres = Math.max(given ?? (listed.length > 0 ? 0 : Number(clearMetres.toPrecision(2))), ...listed);
  const fromMetres = Math.min(
    0.04 * toMetres,
    clearMetres * Math.min(0.04, Math.sqrt(leastGlide / CLEAR_GLIDE) / 2),
    ...listed.map((metres) => metres / 2),
  );
  return {
    balance: balanceFor(Math.min(toMetres, 10 * clearMetres)),
    level,
    toMetres,
    guess: guessAt(fromMetres),
  };
}
