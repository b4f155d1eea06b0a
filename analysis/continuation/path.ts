/** Weights whose product with a point gives a quantity, or the index of one unknown. */
export type Reading = Float64Array | number;

export interface Target {
  of: Reading | ((point: Float64Array) => number);
  value: number;
  name?: string;
  /** Ends the path there. */
  stop?: boolean;
  /** Takes the point from the step's formula, and does not correct it. */
  rough?: boolean;
}

/** A turning point of a quantity. That of the parameter, the last unknown, is a fold. */
export interface Limit {
  of: Reading;
  name?: string;
  stop?: boolean;
}

export type Method = 'series' | 'pade' | 'ritz' | 'pitcon';

/** Lengths are measured with each unknown divided by its scale. */
export interface PathOptions {
  /** `pade` for a problem that can `expand`, else `pitcon`. */
  method?: Method;
  /** Weights of a quantity that rises as the path sets out, and is held while the start is corrected. The parameter by default. */
  direction?: Float64Array;
  /** Of the series: 20. */
  order?: number;
  /** The error of a step as a share of its length, or for `pitcon` of a point: 1e-6. */
  tolerance?: number;
  /** Ends a step where the residual's norm reaches this instead. For `pitcon`, a further test of convergence. */
  residualTolerance?: number;
  /** What the series is in powers of, such as the load or a displacement. It cannot pass a limit of that. Arc length by default. */
  parameter?: Reading;
  /** Recomputes the parameter along each step, by projecting the equations on the tangent. */
  projectLoad?: boolean;
  /** The end of a step is corrected when it is further than this from the path: a tenth of the tolerance. Infinity never corrects. */
  correctAbove?: number;
  /** For `pitcon`: 0.1. */
  firstStep?: number;
  /** For `pitcon`: keeps the Jacobian of the predicted point through each correction. */
  frozenJacobian?: boolean;
  /** By default a few times the length of the point, or of the scales if that is more. */
  longestStep?: number;
  /** 200. */
  mostSteps?: number;
  /** Points kept from each step, its end included: 1. They cost nothing but with `pitcon`, which corrects each. */
  samplesPerStep?: number;
  targets?: readonly Target[];
  limits?: readonly Limit[];
  /** Looks for crossings with other paths, at the cost of three more factorings a step. Two close together can be missed. */
  bifurcations?: boolean | 'stop';
  /** Ends the path after the first step at whose end this holds. */
  until?(point: Float64Array): boolean;
  /** Called after each step, with the path so far. */
  onStep?(path: Path): void;
  cancelled?(): boolean;
}

export type Settings = PathOptions & Required<Pick<PathOptions, 'order' | 'tolerance' | 'correctAbove'>>;

export const withDefaults = (options: PathOptions): Settings => ({
  ...options,
  order: options.order ?? 20,
  tolerance: options.tolerance ?? 1e-6,
  correctAbove: options.correctAbove ?? (options.tolerance ?? 1e-6) / 10,
});

/** A formula in its own parameter, from 0 to `length`. */
export interface Curve {
  length: number;
  at(a: number): Float64Array;
  slope(a: number): Float64Array;
}

/** On the path within the tolerance, except for `pitcon`, where it only joins the ends smoothly. */
export interface Step extends Curve {
  /** `series` too where a Padé or Ritz step would have been no longer. */
  method: Method;
  /** The series, from the step's start. None for `pitcon`. */
  terms: readonly Float64Array[];
}

export interface Spot {
  point: Float64Array;
  /** Of unit length, in the direction of travel. */
  tangent: Float64Array;
}

export interface PathPoint extends Spot {
  /** The index of its step, and its parameter there. */
  step: number;
  along: number;
}

export interface PathEvent extends PathPoint {
  kind: 'target' | 'limit' | 'bifurcation';
  /** Its place in `targets` or `limits`. */
  index: number;
  name: string;
  /** At a bifurcation, the way off the path: of unit length, and normal to the tangent. */
  mode?: Float64Array;
}

export interface Path {
  /** In order: the start, the samples, the events and the end of each step. */
  points: PathPoint[];
  events: PathEvent[];
  steps: Step[];
  /** `reached` is a stopping event or `until`, and `closed` a return to the start. */
  end: 'reached' | 'closed' | 'steps' | 'cancelled' | 'stalled' | 'singular';
  /** A sentence on why it ended, unless it was `reached` or `closed`. */
  stopped?: string;
}
