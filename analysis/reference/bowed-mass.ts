// The bowed mass of Matusiak, Chatziioannou and van Walstijn (2025), §4 and Table 1.
import { BowedModes, Oscillator } from './bowed-modes.js';
import { HAIR, ROSIN } from './bowed-string.js';
import type { Rosin } from './bristles.js';
import { type BowedMotion, bowConverged, type Stroke } from './converged-bow.js';

/** The arguments hold what differs from the table. */
export function bowMass(
  rateHertz: number,
  rosin: Partial<Rosin> = {},
  stroke: Partial<Stroke> = {},
): BowedMotion {
  const oscillator = new Oscillator(0.0028, 1055.7, 0.0095, 1 / rateHertz);
  return bowConverged(
    new BowedModes([{ oscillator, shapes: [1], weight: 1 }], 1 / rateHertz),
    { hair: HAIR, rosin: { ...ROSIN, stiffness: 1e5, damping: 0.5, ...rosin } },
    { newtons: 1.6403, metresPerSecondSquared: 3.439, metresPerSecond: 0.3439, seconds: 0.15, ...stroke },
  );
}
