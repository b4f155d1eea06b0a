// Chatziioannou and van Walstijn (2015), §3 and §4: a string or beam on a barrier, by Newton's method.
import { BandMatrix } from '../algebra/band-matrix.js';
import type { ContactPotential } from './contact-potential.js';

export interface Beam {
  lengthMetres: number;
  intervals: number;
  kilogramsPerMetre: number;
  tensionNewtons: number;
  /** EI, in N m². */
  rigidity: number;
  /** γ and η of eq. 56. */
  airLossPerSecond: number;
  innerLossSeconds: number;
  /** A cantilever is clamped at 0 and free at the far end. */
  ends: 'supported' | 'cantilever';
  /** It lies below. The potential is for each metre of it. */
  barrier?: { atMetres: number[]; spacingMetres: number; height(metres: number): number };
  potential: ContactPotential;
  startShape(metres: number): number;
}

/** A point of the barrier, with the cubic that interpolates the grid there (eq. 58). */
interface Point {
  height: number;
  first: number;
  weights: number[];
}

const MOST_ITERATIONS = 100;
const TOLERANCE = 1e-11;

export class HamiltonianBeam {
  /** The nodes that move: index 0 is one interval from the start. */
  readonly metres: Float64Array;
  readonly intervalMetres: number;
  iterations = 0;
  deepestMetres = 0;
  /** q and s of eq. 42. */
  private readonly coast: Float64Array;
  private readonly travel: Float64Array;
  private readonly known: Float64Array;
  private readonly residual: Float64Array;
  /** D of eq. 41, the linear part of eq. 63, that part's factors, and the whole. */
  private readonly stiffness: BandMatrix;
  private readonly linear: BandMatrix;
  private readonly factored: BandMatrix;
  private readonly jacobian: BandMatrix;
  private readonly points: Point[];
  /** Turns a force for each metre of barrier into travel. It is half the paper's β_b, which is misprinted. */
  private readonly compliance: number;

  constructor(
    private readonly beam: Beam,
    private readonly rateHertz: number,
  ) {
    const interval = beam.lengthMetres / beam.intervals;
    const size = beam.ends === 'cantilever' ? beam.intervals : beam.intervals - 1;
    this.intervalMetres = interval;
    this.metres = Float64Array.from({ length: size }, (_, node) => beam.startShape((node + 1) * interval));
    [this.coast, this.travel, this.known, this.residual] = [0, 1, 2, 3].map(() => new Float64Array(size));
    [this.stiffness, this.linear, this.factored, this.jacobian] = [0, 1, 2, 3].map(
      () => new BandMatrix(size, 3),
    );
    const scale = 1 / (4 * beam.kilogramsPerMetre * rateHertz ** 2);
    this.compliance = (2 * scale * (beam.barrier?.spacingMetres ?? 0)) / interval;
    // Summing squared slopes and curvatures keeps D symmetric, and gives the ends of Table 1.
    for (let node = 0; node < beam.intervals; node++) {
      this.stiffness.addOuter(node - 1, [-1, 1], (scale * beam.tensionNewtons) / interval ** 2);
      if (node === 0 && beam.ends === 'supported') continue;
      this.stiffness.addOuter(node - 2, [1, -2, 1], (scale * beam.rigidity) / interval ** 4);
    }
    this.linear.entries.set(
      this.stiffness.entries.map((entry) => entry * (1 + 2 * beam.innerLossSeconds * rateHertz)),
    );
    for (let node = 0; node < size; node++) {
      this.linear.addOuter(node, [1], 1 + beam.airLossPerSecond / (2 * rateHertz));
    }
    this.factored.entries.set(this.linear.entries);
    this.factored.factor();
    const { barrier } = beam;
    this.points = barrier?.atMetres.map((at) => this.pointAt(at, barrier.height(at))) ?? [];
  }

  /** Solves eq. 62. */
  step(): void {
    const { metres, coast, travel, known, residual } = this;
    this.stiffness.multiply(metres, known);
    for (let node = 0; node < known.length; node++) known[node] = 2 * (known[node] - coast[node]);
    const squeezes = this.points.map((point) => point.height - sample(point, metres));
    this.deepestMetres = Math.max(this.deepestMetres, ...squeezes);
    for (let pass = 1; ; pass++) {
      if (pass > MOST_ITERATIONS) throw new Error('Newton’s method has stalled: the barrier is too hard');
      this.iterations++;
      const touching = this.findCorrection(squeezes);
      let correction = 0;
      let size = 0;
      for (let node = 0; node < travel.length; node++) {
        travel[node] -= residual[node];
        correction += residual[node] ** 2;
        size += travel[node] ** 2;
      }
      if (correction <= TOLERANCE ** 2 * size) break;
      // Clear of the barrier the equation is linear, and one pass has solved it.
      if (!touching && this.points.every((point, index) => squeezes[index] <= sample(point, travel))) break;
    }
    for (let node = 0; node < travel.length; node++) {
      metres[node] += travel[node];
      coast[node] = travel[node] - coast[node];
    }
  }

  /** Eq. 46. */
  joules(): number {
    const { metres, coast, known, beam } = this;
    this.stiffness.multiply(metres, known);
    let sum = 0;
    for (let node = 0; node < metres.length; node++) sum += coast[node] ** 2 + metres[node] * known[node];
    for (const point of this.points) {
      sum += this.compliance * beam.potential.energy(point.height - sample(point, metres));
    }
    return 2 * beam.kilogramsPerMetre * this.intervalMetres * this.rateHertz ** 2 * sum;
  }

  /** The force across the support at the far end. */
  nutNewtons(): number {
    const { metres, beam, intervalMetres } = this;
    const last = metres.length - 1;
    const curvature = (metres[last - 1] - 2 * metres[last]) / intervalMetres ** 2;
    return (beam.tensionNewtons * metres[last] - beam.rigidity * curvature) / intervalMetres;
  }

  /** Leaves Newton's correction in `residual`, and tells whether the barrier had a part in it. */
  private findCorrection(squeezes: number[]): boolean {
    const { travel, known, residual, jacobian, compliance } = this;
    const { potential } = this.beam;
    this.linear.multiply(travel, residual);
    for (let node = 0; node < known.length; node++) residual[node] += known[node];
    let touching = false;
    for (const [index, point] of this.points.entries()) {
      const deepening = -sample(point, travel);
      const force = potential.meanForce(squeezes[index], deepening);
      if (force === 0) continue;
      if (!touching) jacobian.entries.set(this.linear.entries);
      touching = true;
      for (const [offset, weight] of point.weights.entries()) {
        residual[point.first + offset] -= compliance * force * weight;
      }
      const slope = potential.meanForceSlope(squeezes[index], deepening);
      jacobian.addOuter(point.first, point.weights, compliance * slope);
    }
    if (touching) jacobian.factor();
    (touching ? jacobian : this.factored).solve(residual);
    return touching;
  }

  private pointAt(metres: number, height: number): Point {
    const at = metres / this.intervalMetres;
    const from = Math.min(Math.max(Math.floor(at) - 1, 0), this.beam.intervals - 3);
    const nodes = [from, from + 1, from + 2, from + 3];
    const weights = nodes
      .filter((node) => node >= 1 && node <= this.metres.length)
      .map((node) =>
        nodes.reduce(
          (weight, other) => (other === node ? weight : (weight * (at - other)) / (node - other)),
          1,
        ),
      );
    return { height, first: Math.max(from - 1, 0), weights };
  }
}

function sample({ first, weights }: Point, values: Float64Array): number {
  let sum = 0;
  for (let offset = 0; offset < weights.length; offset++) sum += weights[offset] * values[first + offset];
  return sum;
}
