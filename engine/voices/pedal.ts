// A piano's pedal rests at up to about 20, dips to 30 or so in a quick change and is held from 85 up.
const DAMPER_LIFTS_AT = 32;
const DAMPER_CLEAR_AT = 80;

/**
 * Damping at each position of a continuous sustain pedal. Squared, because a full damper is so much
 * stronger than a string's own loss that a straight line would leave half pedal only a few steps.
 */
export const HALF_PEDAL_DAMPING = Float64Array.from({ length: 128 }, (_, position: number): number => {
  const contact = (DAMPER_CLEAR_AT - position) / (DAMPER_CLEAR_AT - DAMPER_LIFTS_AT);
  return Math.min(1, Math.max(0, contact)) ** 2;
});

/** A continuous pedal passes through these positions on every stroke; a switch sends 0 or 63 for off. */
export function revealsContinuousPedal(position: number): boolean {
  return position > 0 && position < 63;
}
