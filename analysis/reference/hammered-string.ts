// The string and hammer of Ishikawa, Michels and Yaguchi (2018), as ordinary differential equations (eq. 15).
import type { SeparableSystem } from './symplectic.js';

/** Tables 1 and 2, and the strike of §4. */
export const PIANO_C4 = {
  lengthMetres: 0.63,
  /** The paper's equations have no density, which makes it 1. */
  kilogramsPerMetre: 1,
  waveSpeed: 329.6,
  /** κ, in m²/s. */
  bending: 1.25,
  /** d1 in 1/s, and d3 in m²/s. */
  sharedLoss: 1.1,
  trebleLoss: 2.7e-4,
  hammerKilograms: 5.687e-3,
  feltStiffness: 1.51647e9,
  feltExponent: 2.56,
  /** μ, in s/m. */
  feltLoss: 0.1998,
  strikePosition: 0.2003,
  gapMetres: 0.0005,
  metresPerSecond: 4,
};
export type PianoNote = typeof PIANO_C4;
export const LOSSLESS_C4: PianoNote = { ...PIANO_C4, sharedLoss: 0, trebleLoss: 0, feltLoss: 0 };

/** The grid's points from 0 to `intervals`, whose ends stay at rest, and then the hammer. It comes from above. */
export class HammeredString implements SeparableSystem {
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  readonly hammer: number;
  private readonly spacing: number;
  private readonly curvatures: Float64Array;
  /** The cubic interpolation ε Δx, over four points from `firstTouched`. */
  private readonly weights: number[];
  private readonly firstTouched: number;

  constructor(
    private readonly note: PianoNote,
    private readonly intervals: number,
  ) {
    this.hammer = intervals + 1;
    this.spacing = note.lengthMetres / intervals;
    this.positions = new Float64Array(intervals + 2);
    this.velocities = new Float64Array(intervals + 2);
    this.curvatures = new Float64Array(intervals + 1);
    this.positions[this.hammer] = note.gapMetres;
    this.velocities[this.hammer] = -note.metresPerSecond;
    this.firstTouched = Math.floor(note.strikePosition * intervals) - 1;
    const at = (note.strikePosition * intervals) % 1;
    this.weights = [
      (-at * (at - 1) * (at - 2)) / 6,
      ((at - 1) * (at + 1) * (at - 2)) / 2,
      (-at * (at + 1) * (at - 2)) / 2,
      (at * (at - 1) * (at + 1)) / 6,
    ];
  }

  /** Hunt and Crossley's law. */
  feltNewtons(): number {
    const { feltStiffness, feltExponent, feltLoss } = this.note;
    const squeeze = this.pastHammer(this.positions);
    return squeeze > 0
      ? feltStiffness * squeeze ** feltExponent * (1 + feltLoss * this.pastHammer(this.velocities))
      : 0;
  }

  accelerate(accelerations: Float64Array): void {
    const { note, velocities, curvatures, spacing } = this;
    const perArea = 1 / (spacing * spacing);
    this.findCurvatures();
    for (let point = 1; point < this.intervals; point++) {
      const bend = (curvatures[point + 1] - 2 * curvatures[point] + curvatures[point - 1]) * perArea;
      const shear = (velocities[point + 1] - 2 * velocities[point] + velocities[point - 1]) * perArea;
      accelerations[point] =
        note.waveSpeed * note.waveSpeed * curvatures[point] -
        note.bending * note.bending * bend -
        note.sharedLoss * velocities[point] +
        note.trebleLoss * shear;
    }
    const newtons = this.feltNewtons();
    for (let index = 0; index < this.weights.length; index++) {
      accelerations[this.firstTouched + index] -=
        (this.weights[index] * newtons) / (note.kilogramsPerMetre * spacing);
    }
    accelerations[this.hammer] = newtons / note.hammerKilograms;
  }

  /** Eq. 9. */
  joules(): number {
    const { note, positions, velocities, curvatures, spacing } = this;
    this.findCurvatures();
    let string = 0;
    for (let point = 0; point < this.intervals; point++) {
      const slope = (positions[point + 1] - positions[point]) / spacing;
      string +=
        velocities[point] ** 2 + (note.waveSpeed * slope) ** 2 + (note.bending * curvatures[point]) ** 2;
    }
    const squeeze = Math.max(this.pastHammer(positions), 0);
    const felt = (note.feltStiffness * squeeze ** (note.feltExponent + 1)) / (note.feltExponent + 1);
    return (
      (note.kilogramsPerMetre * spacing * string + note.hammerKilograms * velocities[this.hammer] ** 2) / 2 +
      felt
    );
  }

  /** They are zero at the ends, which are simply supported. */
  private findCurvatures(): void {
    const { positions, curvatures } = this;
    const perArea = 1 / (this.spacing * this.spacing);
    for (let point = 1; point < this.intervals; point++) {
      curvatures[point] = (positions[point + 1] - 2 * positions[point] + positions[point - 1]) * perArea;
    }
  }

  /** The string's value under the hammer, less the hammer's. */
  private pastHammer(values: Float64Array): number {
    let value = -values[this.hammer];
    for (let index = 0; index < this.weights.length; index++)
      value += this.weights[index] * values[this.firstTouched + index];
    return value;
  }
}
