// A bow that slides steadily over a network, as a problem with a mass matrix.
import type { ComplexFactors, ComplexVector } from '../../algebra/complex.js';
import { addScaled, axis, dot, joined, plusScaled, scaled } from '../../algebra/vectors.js';
import type { Linearisation } from '../../continuation/problem.js';
import { type Dynamics, onBoth } from '../../stability/dynamics.js';
import { atContacts, CoupledModes, times } from './coupled-modes.js';
import type { Network, Oscillator } from './network.js';
import type { Rosin } from './rosin.js';

/** Each unknown's scale is the value at which it holds about this much energy. */
const SCALE_JOULES = 1e-6;

/** A contact's force, its bristles' rate, and the derivatives of both by speed, deflection and parameter. */
type Law = { values: Float64Array; slopes: Float64Array[]; newtonsPerMetre: number };

/** The unknowns: each mode's displacement, each one's velocity, each strip's deflection, and the force's logarithm. */
export class Sliding implements Dynamics {
  readonly size: number;
  readonly scales: Float64Array;
  private readonly modes: Oscillator[];
  private readonly masses: Float64Array;

  constructor(
    private readonly network: Network,
    private readonly rosin: Rosin,
  ) {
    const { modes } = network;
    const kilograms = modes.map((mode) => mode.kilograms);
    const strips = new Float64Array(network.strips);
    this.modes = modes;
    this.size = 2 * modes.length + strips.length;
    this.masses = joined(
      modes.map(() => 1),
      kilograms,
      strips.map(() => 1),
    );
    const weights = joined(
      modes.map((mode) => mode.newtonsPerMetre),
      kilograms,
      strips.map(() => rosin.bowing.bristleStiffness),
    );
    this.scales = joined(
      weights.map((weight) => Math.sqrt(SCALE_JOULES / weight)),
      1,
    );
  }

  /** With the bristles as they stand at this force, and all else at rest. One step of Newton's method from steady. */
  guess(newtons: number): Float64Array {
    const point = axis(this.size + 1, this.size, Math.log(newtons));
    return point.fill(this.rosin.steadyDeflection(newtons), 2 * this.modes.length, this.size);
  }

  mass(vector: Float64Array): Float64Array {
    return this.masses.map((mass, index) => mass * vector[index]);
  }

  residual(point: Float64Array): Float64Array {
    const [displacements, velocities] = this.split(point);
    const own = this.modes.map(
      (mode, index) =>
        mode.newtonsPerMetre * displacements[index] + mode.kilogramsPerSecond * velocities[index],
    );
    const rest = this.spread(this.lawsAt(point).map(({ values }) => values));
    return addScaled(rest, 1, joined(scaled(velocities, -1), own));
  }

  linearise(point: Float64Array): Linearisation {
    const factors = this.shifted(point)(0);
    const imaginary = new Float64Array(this.size);
    return {
      // Nothing moves in a steady state, so the friction cannot soften it, and the determinant keeps its sign.
      factors: { sign: 1, solve: (real) => factors.solve({ real, imaginary }).real },
      parameterColumn: this.spread(this.lawsAt(point).map(({ slopes }) => slopes[2])),
    };
  }

  shifted(point: Float64Array): (radiansPerSecond: number) => ComplexFactors {
    const laws = this.lawsAt(point);
    return (radians) => this.factorsAt(laws, radians);
  }

  private split(vector: Float64Array): Float64Array[] {
    const count = this.modes.length;
    return [
      vector.subarray(0, count),
      vector.subarray(count, 2 * count),
      vector.subarray(2 * count, this.size),
    ];
  }

  /** Puts each contact's force and rate into the equations. */
  private spread(pairs: Float64Array[]): Float64Array {
    const rates = pairs.slice(0, this.network.strips).map(([, rate]) => -rate);
    return joined(new Float64Array(this.modes.length), this.onModes(pairs.map(([force]) => force)), rates);
  }

  private onModes(forces: ArrayLike<number>): Float64Array {
    return new Float64Array(this.modes.map(({ shapes }) => dot(shapes, forces)));
  }

  private lawsAt(point: Float64Array): Law[] {
    const { strips, links } = this.network;
    const { law, bowing } = this.rosin;
    const [displacements, velocities, deflections] = this.split(point);
    const [stretches, speeds] = [atContacts(this.modes, displacements), atContacts(this.modes, velocities)];
    const shared = ([force, rate]: Float64Array): Float64Array => Float64Array.of(force / strips, rate);
    const frictions = Array.from(deflections, (deflection, strip): Law => {
      const state = [bowing.metresPerSecond + speeds[strip], deflection, point[this.size]];
      return {
        values: shared(law.values(state)),
        slopes: law.derivatives(state).map(shared),
        newtonsPerMetre: 0,
      };
    });
    // A link is given a deflection too, which decays by itself and does nothing.
    const springs = links.map(
      ({ newtonsPerMetre, kilogramsPerSecond }, link): Law => ({
        values: Float64Array.of(
          newtonsPerMetre * stretches[strips + link] + kilogramsPerSecond * speeds[strips + link],
          0,
        ),
        slopes: [Float64Array.of(kilogramsPerSecond, 0), Float64Array.of(0, -1), new Float64Array(2)],
        newtonsPerMetre,
      }),
    );
    return [...frictions, ...springs];
  }

  /** Eliminates the velocities and the bristles, and then the modes, which leaves one equation for each contact. */
  private factorsAt(laws: Law[], radians: number): ComplexFactors {
    const { modes } = this;
    const each = (value: (law: Law) => number): Float64Array => Float64Array.from(laws, value);
    const weigh = (weights: Float64Array, vector: ComplexVector): ComplexVector =>
      onBoth(vector, (part) => part.map((value, at) => value * weights[at]));
    const sum = (a: ComplexVector, scale: number, b: ComplexVector): ComplexVector => ({
      real: plusScaled(a.real, scale, b.real),
      imaginary: plusScaled(a.imaginary, scale, b.imaginary),
    });
    const rateOf = ({ real, imaginary }: ComplexVector): ComplexVector => ({
      real: scaled(imaginary, -radians),
      imaginary: scaled(real, radians),
    });
    const [forceBySpeed, rateBySpeed] = [0, 1].map((row) => each(({ slopes }) => slopes[0][row]));
    const [forceByDeflection, rateByDeflection] = [0, 1].map((row) => each(({ slopes }) => slopes[1][row]));
    const lags = {
      real: rateByDeflection.map((slope) => -slope / (slope ** 2 + radians ** 2)),
      imaginary: rateByDeflection.map((slope) => -radians / (slope ** 2 + radians ** 2)),
    };
    const impedances = weigh(forceByDeflection, weigh(rateBySpeed, lags));
    addScaled(impedances.real, 1, forceBySpeed);
    const stiffnesses = rateOf(impedances);
    addScaled(
      stiffnesses.real,
      1,
      each((law) => law.newtonsPerMetre),
    );
    const coupled = new CoupledModes(modes, radians);
    const closed = coupled.closedBy(stiffnesses);
    const impedanceOfModes = {
      real: Float64Array.from(modes, (mode) => mode.kilogramsPerSecond),
      imaginary: Float64Array.from(modes, (mode) => mode.kilograms * radians),
    };
    const gathered = (vector: ComplexVector): ComplexVector =>
      onBoth(vector, (part) => atContacts(modes, part));
    return {
      singular: closed.singular,
      solve: (side) => {
        const [slack, load, creep] = [0, 1, 2].map((block) =>
          onBoth(side, (part) => this.split(part)[block]),
        );
        const pull = onBoth(creep, (part) => joined(part, new Float64Array(this.network.links.length)));
        const free = times(coupled.compliances, sum(load, 1, times(impedanceOfModes, slack)));
        const offset = sum(
          weigh(forceByDeflection, times(lags, pull)),
          -1,
          times(impedances, gathered(slack)),
        );
        const forces = closed.solve(sum(offset, 1, times(stiffnesses, gathered(free))));
        const displacements = sum(
          free,
          -1,
          times(
            coupled.compliances,
            onBoth(forces, (part) => this.onModes(part)),
          ),
        );
        const velocities = sum(rateOf(displacements), -1, slack);
        const deflections = times(lags, sum(pull, 1, weigh(rateBySpeed, gathered(velocities))));
        const whole = (part: keyof ComplexVector): Float64Array =>
          joined(displacements[part], velocities[part], deflections[part].subarray(0, this.network.strips));
        return { real: whole('real'), imaginary: whole('imaginary') };
      },
    };
  }
}
