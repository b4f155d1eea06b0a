import type { Bowed } from './converged-bow.js';

/** A mass on a spring and a dashpot, by the centred scheme (Matusiak et al. 2025, eq. 25). */
export class Oscillator {
  readonly admittance: number;
  metres = 0;
  /** The backward difference. */
  private speed = 0;

  constructor(
    private readonly kilograms: number,
    private readonly stiffness: number,
    private readonly damping: number,
    private readonly stepSeconds: number,
  ) {
    this.admittance = 1 / ((2 * kilograms) / stepSeconds + damping);
  }

  /** One whose samples ring at exactly this frequency and decay. */
  static tuned(kilograms: number, hertz: number, nepersPerSecond: number, stepSeconds: number): Oscillator {
    const nepers = nepersPerSecond * stepSeconds;
    const spring = 2 - (2 * Math.cos(2 * Math.PI * hertz * stepSeconds)) / Math.cosh(nepers);
    const damping = (2 * kilograms * Math.tanh(nepers)) / stepSeconds;
    return new Oscillator(kilograms, (kilograms * spring) / stepSeconds ** 2, damping, stepSeconds);
  }

  freeVelocity(): number {
    return this.speed - this.admittance * (this.stiffness * this.metres + this.damping * this.speed);
  }

  /** Gives the joules lost. */
  advance(newtons: number): number {
    const velocity = this.freeVelocity() + this.admittance * newtons;
    this.speed = 2 * velocity - this.speed;
    this.metres += this.speed * this.stepSeconds;
    return this.damping * velocity * velocity * this.stepSeconds;
  }

  joules(): number {
    const previous = this.metres - this.speed * this.stepSeconds;
    return (this.kilograms * this.speed * this.speed + this.stiffness * this.metres * previous) / 2;
  }
}

export interface Mode {
  oscillator: Oscillator;
  /** At each point of the bow. */
  shapes: number[];
  /** Output for a metre. */
  weight: number;
}

/** A sum of modes under the bow. A single one is the bowed mass. */
export class BowedModes implements Bowed {
  readonly admittances: number[][];

  constructor(
    private readonly modes: Mode[],
    readonly stepSeconds: number,
  ) {
    const points = [...modes[0].shapes.keys()];
    this.admittances = points.map((row) =>
      points.map((column) =>
        this.total(({ oscillator, shapes }) => oscillator.admittance * shapes[row] * shapes[column]),
      ),
    );
  }

  freeVelocities(): number[] {
    const velocities = this.admittances.map(() => 0);
    for (const { oscillator, shapes } of this.modes) {
      const velocity = oscillator.freeVelocity();
      for (let point = 0; point < shapes.length; point++) velocities[point] += shapes[point] * velocity;
    }
    return velocities;
  }

  advance(newtons: number[]): number {
    let lostJoules = 0;
    for (const { oscillator, shapes } of this.modes) {
      let force = 0;
      for (let point = 0; point < shapes.length; point++) force += shapes[point] * newtons[point];
      lostJoules += oscillator.advance(force);
    }
    return lostJoules;
  }

  joules(): number {
    let joules = 0;
    for (const { oscillator } of this.modes) joules += oscillator.joules();
    return joules;
  }

  output(): number {
    let output = 0;
    for (const { oscillator, weight } of this.modes) output += weight * oscillator.metres;
    return output;
  }

  private total(term: (mode: Mode) => number): number {
    return this.modes.reduce((sum, mode) => sum + term(mode), 0);
  }
}
