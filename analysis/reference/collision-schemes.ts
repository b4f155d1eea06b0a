// The two-step schemes of Ducceschi, Bilbao, Willemsen and Serafin (2021), for any of its linear bodies.

import { LinearSystem } from '../../engine/interactions/linear-system.js';
import { dot } from '../algebra/vectors.js';
import type { LinearBody } from './colliding-bodies.js';
import { type ContactPotential, solveByNewton } from './contact-potential.js';

/** A place where the squeeze is restMetres + shape · displacements. */
interface CollisionPoint {
  restMetres: number;
  shape: Float64Array;
}

interface CollisionSetup {
  body: LinearBody;
  points: CollisionPoint[];
  potential: ContactPotential;
  rateHertz: number;
  /** The first two samples. No point may be squeezed in them. */
  start: [Float64Array, Float64Array];
}

const squeezeAt = ({ restMetres, shape }: CollisionPoint, metres: Float64Array): number =>
  restMetres + dot(shape, metres);

abstract class CollisionScheme {
  metres: Float64Array;
  protected previous: Float64Array;
  /** For each point: how far a newton there moves each coordinate in a step. */
  protected readonly responses: Float64Array[];

  constructor(protected readonly setup: CollisionSetup) {
    const { body, points, rateHertz, start } = setup;
    [this.previous, this.metres] = start;
    this.responses = points.map(({ shape }) =>
      shape.map((weight, index) => weight / (body.kilograms[index] * rateHertz ** 2)),
    );
  }

  /** The force at each point, given where the body would go with none. */
  protected abstract findForces(free: Float64Array): number[];
  protected abstract contactJoules(): number;

  step(): void {
    const { body, rateHertz } = this.setup;
    const { metres, previous } = this;
    const next = body.restoringNewtons(metres);
    for (let index = 0; index < next.length; index++) {
      next[index] =
        2 * metres[index] - previous[index] - next[index] / (body.kilograms[index] * rateHertz ** 2);
    }
    this.findForces(next).forEach((newtons, point) => {
      for (let index = 0; newtons !== 0 && index < next.length; index++) {
        next[index] -= newtons * this.responses[point][index];
      }
    });
    this.previous = metres;
    this.metres = next;
  }

  /** Eqs. 21 and 25. */
  joules(): number {
    const { body, rateHertz } = this.setup;
    const squares = this.metres.map((at, index) => ((at - this.previous[index]) * rateHertz) ** 2);
    const linear = dot(body.kilograms, squares) + dot(this.previous, body.restoringNewtons(this.metres));
    return linear / 2 + this.contactJoules();
  }
}

/** IT-2 (eqs. 19 and 34), for a single point. */
export class IterativeScheme extends CollisionScheme {
  protected findForces(free: Float64Array): number[] {
    const { points, potential } = this.setup;
    const compliance = dot(points[0].shape, this.responses[0]);
    const from = squeezeAt(points[0], this.previous);
    const freeStep = squeezeAt(points[0], free) - from;
    const { root } = solveByNewton(
      (step) => step - freeStep + compliance * potential.meanForce(from, step),
      (step) => 1 + compliance * potential.meanForceSlope(from, step),
      freeStep,
    );
    return [potential.meanForce(from, root)];
  }

  protected contactJoules(): number {
    const { points, potential } = this.setup;
    const [before, now] = [this.previous, this.metres].map((metres) => squeezeAt(points[0], metres));
    return (potential.energy(before) + potential.energy(now)) / 2;
  }
}

/** N-IT (eqs. 24, 36, 43 and 48) with the gradient of eq. 27, solved for the forces at the active points. */
export class NonIterativeScheme extends CollisionScheme {
  /** ψ at each point. */
  private readonly roots = new Float64Array(this.setup.points.length);
  private readonly system = new LinearSystem(this.setup.points.length);
  private readonly compliances = this.setup.points.map(({ shape }) =>
    this.responses.map((response) => dot(shape, response)),
  );

  protected findForces(free: Float64Array): number[] {
    const { points } = this.setup;
    const { matrix, vector, stride } = this.system;
    const freeSteps = points.map((point) => squeezeAt(point, free) - squeezeAt(point, this.previous));
    const gradients = points.map((_, index) => this.gradient(index, freeSteps[index]));
    const active = [...points.keys()].filter((index) => gradients[index] !== 0);
    active.forEach((point, row) => {
      const stiffness = gradients[point] ** 2 / 4;
      vector[row] = gradients[point] * this.roots[point] + stiffness * freeSteps[point];
      active.forEach((other, column) => {
        matrix[row * stride + column] = Number(row === column) + stiffness * this.compliances[point][other];
      });
    });
    this.system.solve(active.length);
    const forces = points.map(() => 0);
    active.forEach((point, row) => {
      forces[point] = vector[row];
      const recoil = active.reduce((sum, other, at) => sum + this.compliances[point][other] * vector[at], 0);
      this.roots[point] += (gradients[point] * (freeSteps[point] - recoil)) / 2;
    });
    return forces;
  }

  private gradient(index: number, freeStep: number): number {
    const { stiffness, exponent } = this.setup.potential;
    const root = this.roots[index];
    const squeeze = squeezeAt(this.setup.points[index], this.metres);
    const sign = root >= 0 ? 1 : -1;
    if (squeeze < 0) return freeStep === 0 ? 0 : (-2 * root) / freeStep;
    const size = Math.sqrt(((stiffness * (exponent + 1)) / 2) * squeeze ** (exponent - 1));
    // The barrier must not pull. As printed, this test has the squeeze for the step, and can lock the
    // gradient at zero while a hammer passes through the string.
    return -size * freeStep <= 4 * sign * root ? sign * size : 0;
  }

  protected contactJoules(): number {
    return dot(this.roots, this.roots) / 2;
  }
}
