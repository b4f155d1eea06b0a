import type { Bank } from './kernels.js';
import { Cell, FADE_END_RADIANS, FADE_START_RADIANS, Row, Setting } from './layout.js';

/** A faded mode keeps this much of its mobility, so that its mass, and so its energy, stays finite. */
const FADE_FLOOR = 1e-3;
const FADED_NEPERS = 0.05;
const MAX_NEPERS = 4;

/**
 * Chooses the centred scheme's coefficients so that its poles are exactly exp(-decay ± i angle).
 * The scheme keeps its energy identity, and every mode below Nyquist is stable and in tune.
 * A damper comes after that, as a dashpot: keeping the mode in tune under it would take a stiffer
 * spring, and so put energy in.
 */
export function retune({ rows, cells, settings, capacity }: Bank): void {
  const pitchRatio = cells[Cell.pitchRatio];
  const damping = cells[Cell.damping];
  for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
    const angle = Math.min(rows[Row.angle * capacity + mode] * pitchRatio, FADE_END_RADIANS);
    const faded = Math.max(0, (angle - FADE_START_RADIANS) / (FADE_END_RADIANS - FADE_START_RADIANS));
    const nepers = rows[Row.decay * capacity + mode] + FADED_NEPERS * faded * faded;
    const shrink = -Math.expm1(-Math.min(nepers, MAX_NEPERS));
    const loss = shrink * (2 - shrink);
    const halfSine = Math.sin(angle / 2);
    const stiffness = shrink * shrink + 4 * (1 - shrink) * halfSine * halfSine;
    const gain = rows[Row.inverseMass * capacity + mode] * Math.max(1 - faded, FADE_FLOOR) * (1 - loss / 2);
    const dashpot = rows[Row.damper * capacity + mode] * damping * (1 - loss / 2);
    const scale = 1 / (1 + dashpot);
    rows[Row.loss * capacity + mode] = (loss + 2 * dashpot) * scale;
    rows[Row.stiffness * capacity + mode] = stiffness * scale;
    rows[Row.gain * capacity + mode] = gain * scale;
  }
}
