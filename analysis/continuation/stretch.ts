import { correct } from './newton.js';
import type { Spot, Step } from './path.js';
import type { Problem } from './problem.js';
import { distance, type Station, unit, weightsAlong } from './station.js';

export type Located = Spot & { along: number; mode?: Float64Array };

const spotOf = ({ point, tangent }: Spot): Spot => ({ point, tangent });

/** A step between its two stations, which can be read anywhere: roughly, or corrected onto the path. */
export class Stretch {
  readonly problem: Problem;
  readonly chord: number;
  /** Whether the step's formula is the path, and not only a guess at it. */
  readonly faithful: boolean;
  private readonly sketches = new Map<number, Spot>();
  private readonly corrections = new Map<number, Spot>();

  constructor(
    readonly step: Step,
    from: Station,
    to: Station,
  ) {
    this.problem = from.problem;
    this.chord = distance(this.problem, from.point, to.point);
    this.faithful = step.method !== 'pitcon';
    for (const known of [this.sketches, this.corrections])
      known.set(0, spotOf(from)).set(step.length, spotOf(to));
  }

  sketch(a: number): Spot {
    const spot = this.sketches.get(a) ?? {
      point: this.step.at(a),
      tangent: unit(this.problem, this.step.slope(a)),
    };
    this.sketches.set(a, spot);
    return spot;
  }

  /** The sketch, where Newton's method fails or goes astray, as it can beside a bifurcation. */
  corrected(a: number): Spot {
    const spot = this.corrections.get(a) ?? this.settle(this.sketch(a)) ?? this.sketch(a);
    this.corrections.set(a, spot);
    return spot;
  }

  /** Within the tolerance of the path, at the least cost. */
  at(a: number): Spot {
    return this.faithful ? this.sketch(a) : this.corrected(a);
  }

  settle({ point, tangent }: Spot, holding?: Float64Array): Spot | undefined {
    const rising = weightsAlong(this.problem, tangent);
    const station = correct(this.problem, point, rising, { holding: holding ?? rising });
    const allowed = (this.faithful ? 0.05 : 0.5) * this.chord;
    return station && distance(this.problem, point, station.point) < allowed ? spotOf(station) : undefined;
  }
}
