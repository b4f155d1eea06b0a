// The generalised energy-momentum method (Kuhl and Ramm 1999), after Baguet and Cochelin (2011).
import { InputError } from '../../engine/input-error.js';
import { type BandMatrix, weightedSum } from '../algebra/band-matrix.js';
import { addScaled, dot } from '../algebra/vectors.js';
import { type Moving, meanForce } from './step-force.js';
import { type SolverOptions, StepSolver } from './step-solver.js';

export interface IntegratorOptions extends SolverOptions {
  stepSeconds: number;
  /** At time zero; rest unless given. */
  displacement?: ArrayLike<number>;
  velocity?: ArrayLike<number>;
  load?(seconds: number): Float64Array;
  /** Viscous: the force is this times the velocity. */
  damping?: BandMatrix;
  /** ρ∞: the share of its size that a motion far too fast for the step keeps over one. 1 conserves energy. */
  spectralRadius?: number;
  /** ξ: takes the stress this share of a step later, which damps too, but at first order. */
  stressLead?: number;
}

/** Steps mass q'' + damping q' + force(q) = load, to second order in time. */
export class Integrator {
  readonly displacement: Float64Array;
  readonly velocity: Float64Array;
  /** To the viscous damping, and by the load. */
  lostJoules = 0;
  suppliedJoules = 0;
  private steps = 0;
  private load: Float64Array;
  private readonly acceleration: Float64Array;
  private readonly solver: StepSolver;
  /** 1 - αm, 1 - αf, β and γ of eq. 7. */
  private readonly scheme: { inertial: number; elastic: number; beta: number; gamma: number };

  constructor(
    private readonly model: Moving,
    private readonly options: IntegratorOptions,
  ) {
    const { stepSeconds, damping, spectralRadius = 1, stressLead = 0 } = options;
    if (!(stepSeconds > 0)) throw new InputError(`a time step must be above 0 s, not ${stepSeconds}`);
    if (!(spectralRadius >= 0 && spectralRadius <= 1)) {
      throw new InputError(`the spectral radius must be from 0 to 1, not ${spectralRadius}`);
    }
    const inertial = (2 - spectralRadius) / (1 + spectralRadius);
    const elastic = 1 / (1 + spectralRadius);
    const gamma = 0.5 + inertial - elastic;
    const beta = (gamma + 0.5) ** 2 / 4;
    this.scheme = { inertial, elastic, beta, gamma };

    const blend = { shape: elastic, stress: elastic + stressLead };
    const inertia: [number, BandMatrix][] = [[inertial / (beta * stepSeconds ** 2), model.mass]];
    if (damping) inertia.push([(elastic * gamma) / (beta * stepSeconds), damping]);
    const force = model.stepForce?.(blend) ?? meanForce(model, blend);
    this.solver = new StepSolver(force, weightedSum(inertia), model.scales, options);

    this.displacement = this.initial(options.displacement);
    this.velocity = this.initial(options.velocity);
    this.load = this.loadAt(0);
    this.acceleration = this.load.slice();
    addScaled(this.acceleration, -1, model.force(this.displacement));
    if (damping) addScaled(this.acceleration, -1, damping.times(this.velocity));
    const mass = weightedSum([[1, model.mass]]);
    mass.factor();
    mass.solve(this.acceleration);
  }

  get seconds(): number {
    return this.steps * this.options.stepSeconds;
  }

  /** How many matrices have been factored and how many right sides solved, and the last step's order. */
  get cost(): { factorings: number; rightSides: number; lastOrder: number } {
    return { ...this.solver.cost, lastOrder: this.solver.lastOrder };
  }

  /** Kinetic and elastic. */
  storedJoules(): number {
    const { model, displacement, velocity } = this;
    return model.energy(displacement) + dot(velocity, model.mass.times(velocity)) / 2;
  }

  /** Throws `InputError`, and stays where it was, if the step is too long for its series. */
  step(): void {
    const { model, displacement, velocity, acceleration } = this;
    const { stepSeconds, damping } = this.options;
    const { inertial, elastic, beta, gamma } = this.scheme;
    const nextLoad = this.loadAt(this.seconds + stepSeconds);
    const load = this.load.map((value, row) => value + elastic * (nextLoad[row] - value));
    const mix = (speed: number, gain: number): Float64Array =>
      velocity.map((value, row) => speed * value + gain * acceleration[row]);

    // The right side of eq. 13.
    const unbalanced = model.mass.times(mix(inertial / (beta * stepSeconds), inertial / (2 * beta) - 1));
    addScaled(unbalanced, 1, load);
    addScaled(unbalanced, -1, model.force(displacement));
    const lag = mix((elastic * gamma) / beta - 1, elastic * (gamma / (2 * beta) - 1) * stepSeconds);
    if (damping) addScaled(unbalanced, 1, damping.times(lag));
    const travel = this.solver.solve(displacement, unbalanced);

    this.suppliedJoules += dot(load, travel);
    if (damping) {
      const mean = travel.map((value, row) => (elastic * gamma * value) / (beta * stepSeconds) - lag[row]);
      this.lostJoules += dot(damping.times(mean), travel);
    }
    // Eq. 6.
    for (let row = 0; row < model.size; row++) {
      const excess = (travel[row] / stepSeconds - velocity[row]) / beta;
      velocity[row] += gamma * excess + (1 - gamma / (2 * beta)) * stepSeconds * acceleration[row];
      acceleration[row] = excess / stepSeconds + (1 - 1 / (2 * beta)) * acceleration[row];
      displacement[row] += travel[row];
    }
    this.load = nextLoad;
    this.steps++;
  }

  private loadAt(seconds: number): Float64Array {
    return this.initial(this.options.load?.(seconds));
  }

  private initial(values?: ArrayLike<number>): Float64Array {
    const { size } = this.model;
    if (values === undefined) return new Float64Array(size);
    if (values.length === size) return Float64Array.from(values);
    throw new InputError(`the model has ${size} unknowns, but ${values.length} values were given`);
  }
}
