// The implicit bow of Matusiak, Chatziioannou and van Walstijn (2025), §4.2 and §6.2, iterated until it converges.
import { Oscillator } from './bowed-modes.js';
import { Bristles, type Rosin } from './bristles.js';

/** Something linear under the bow. Velocities are centred differences. */
export interface Bowed {
  readonly stepSeconds: number;
  /** Metres per second at each point for a newton at each point. */
  readonly admittances: number[][];
  /** The velocities that this sample would have with no force. */
  freeVelocities(): number[];
  /** Ends the sample, and gives the joules lost in it. */
  advance(newtons: number[]): number;
  joules(): number;
  /** The bridge force of a string, or the displacement of a mass. */
  output(): number;
}

/** From rest with a steady force, up to a steady speed. */
export interface Stroke {
  newtons: number;
  metresPerSecondSquared: number;
  metresPerSecond: number;
  seconds: number;
}

/** The rosin and the hair of the whole ribbon. Its points share them evenly. */
interface BowSetup {
  rosin: Rosin;
  hair: { kilograms: number; stiffness: number; damping: number };
}

export interface BowedMotion {
  output: Float64Array;
  /** Of the string or mass, under the middle of the bow. */
  velocity: Float64Array;
  frictionNewtons: Float64Array;
  bristleWatts: Float64Array;
  /** The largest error of eq. 35, over the most energy that was stored. */
  energyError: number;
}

const FORCE_TOLERANCE = 1e-13;
const MOST_SWEEPS = 1000;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Eqs. 60 and 61, one point at a time with the others held, until no force moves. */
function converge(points: Bristles[], freeSlips: number[], admittances: number[][], tolerance: number): void {
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let change = 0;
    for (let index = 0; index < points.length; index++) {
      let freeSlip = freeSlips[index];
      for (let other = 0; other < points.length; other++) {
        if (other !== index) freeSlip -= admittances[index][other] * points[other].newtons;
      }
      const before = points[index].newtons;
      points[index].solve(freeSlip, admittances[index][index]);
      change = Math.max(change, Math.abs(points[index].newtons - before));
    }
    if (change < tolerance || points.length === 1) return;
  }
  throw new Error('The bow’s points did not converge');
}

export function bowConverged(body: Bowed, { rosin, hair }: BowSetup, stroke: Stroke): BowedMotion {
  const step = body.stepSeconds;
  const count = body.admittances.length;
  const middle = count >> 1;
  const shared = { ...rosin, stiffness: rosin.stiffness / count, damping: rosin.damping / count };
  const points = body.admittances.map(() => new Bristles(shared, stroke.newtons / count, step));
  // The averaged stiffness of eq. 26 is the centred one with a little more mass.
  const hairKilograms = hair.kilograms + (hair.stiffness * step * step) / 4;
  const hairs = points.map(
    () => new Oscillator(hairKilograms / count, hair.stiffness / count, hair.damping / count, step),
  );
  const admittances = body.admittances.map((row, index) =>
    row.with(index, row[index] + hairs[index].admittance),
  );

  const signal = (): Float64Array => new Float64Array(Math.round(stroke.seconds / step));
  const motion = { output: signal(), velocity: signal(), frictionNewtons: signal(), bristleWatts: signal() };
  let [expectedJoules, mostJoules, worstJoules] = [0, 0, 0];
  for (let frame = 0; frame < motion.output.length; frame++) {
    const speed = Math.min(stroke.metresPerSecondSquared * (frame + 1) * step, stroke.metresPerSecond);
    const free = body.freeVelocities();
    const freeSlips = free.map((velocity, index) => velocity + hairs[index].freeVelocity() - speed);
    converge(points, freeSlips, admittances, FORCE_TOLERANCE * stroke.newtons);

    const forces = points.map(({ newtons }) => -newtons);
    const bristleWatts = sum(points.map((point) => point.advance()));
    const lostJoules = body.advance(forces) + sum(hairs.map((strip, index) => strip.advance(forces[index])));
    expectedJoules += (speed * sum(forces) - bristleWatts) * step - lostJoules;
    const joules = body.joules() + sum(points.map((point, index) => point.joules + hairs[index].joules()));
    mostJoules = Math.max(mostJoules, joules);
    worstJoules = Math.max(worstJoules, Math.abs(joules - expectedJoules));

    motion.output[frame] = body.output();
    motion.velocity[frame] =
      free[middle] + sum(forces.map((force, index) => force * body.admittances[middle][index]));
    motion.frictionNewtons[frame] = sum(forces);
    motion.bristleWatts[frame] = bristleWatts;
  }
  return { ...motion, energyError: worstJoules / mostJoules };
}
