// What bodies and soundboards have in common: how modes are spread, and how strongly each is heard.
import { NEPERS_PER_DECIBEL } from '../context.js';

/** A plate's modes are evenly spaced. Above this, wood damps them into each other and fewer will do. */
export const EVEN_SPACING_HERTZ = 600;

/** The amplitude of a curve of [hertz, decibels] pairs. */
export function responseAt(response: [number, number][], hertz: number): number {
  const upper = response.findIndex(([at]) => at >= hertz);
  if (upper <= 0) return Math.exp(response[upper === 0 ? 0 : response.length - 1][1] * NEPERS_PER_DECIBEL);
  const [[lowHertz, low], [highHertz, high]] = [response[upper - 1], response[upper]];
  const share = Math.log(hertz / lowHertz) / Math.log(highHertz / lowHertz);
  return Math.exp((low + (high - low) * share) * NEPERS_PER_DECIBEL);
}

/** The radiation with which a mode's power, spread over its own stretch of the spectrum, averages 1. */
export function unitRadiation(kilograms: number, decayPerSecond: number, spacingHertz: number): number {
  return 2 * kilograms * Math.sqrt(2 * decayPerSecond * spacingHertz);
}
