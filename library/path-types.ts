/** A number for each name. */
export type PathValues = Record<string, number>;

export interface PathEquations {
  /** Formulas that are zero, or have an `=`: one fewer than the unknowns. */
  equations: readonly string[];
  /** Every unknown, the parameter among them, at or near a solution. */
  start: PathValues;
  /** The unknown that is held while the start is corrected, and rises as the path sets out. */
  parameter: string;
  constants?: PathValues;
  /** A typical size of each unknown or constant that varies, in which steps are measured: 1. */
  scales?: PathValues;
}

export interface PathStepping {
  /** `pade` by default. */
  method?: 'series' | 'pade' | 'ritz' | 'pitcon';
  /** Of the series: 20. */
  order?: number;
  /** The error of a step as a share of its length, or for `pitcon` of a point: 1e-6. */
  tolerance?: number;
  /** For `pitcon`: 0.1. */
  firstStep?: number;
  longestStep?: number;
  /** 200. */
  mostSteps?: number;
  /** Points to give from each step: 1. */
  samplesPerStep?: number;
}

export interface PathOptions extends PathStepping {
  /** Sets out with the parameter falling. */
  backwards?: boolean;
  /** Places where an unknown, or a formula, has a value. */
  targets?: readonly { of: string; value: number; stop?: boolean }[];
  /** Unknowns whose turning points are wanted: the parameter by default. */
  limits?: readonly string[];
  /** Looks for crossings with other paths. */
  bifurcations?: boolean;
  /** Gives the path that crosses at this bifurcation, counted from 1. A negative count takes its other half. */
  branch?: number;
  /** The unknown that the series is in powers of, in place of arc length. It cannot pass a limit of that unknown. */
  expandIn?: string;
  /** Ends a step where the residual reaches this. For `pitcon`, a further test of convergence. */
  residualTolerance?: number;
  /** For `pitcon`: one Jacobian for each correction. */
  frozenJacobian?: boolean;
  /** Follows the folds among the limits, as a constant varies over a range. */
  folds?: { constant: string; from: number; to: number; targets?: readonly number[] };
  /** Called after each step with its end. Returning `false` cancels. */
  onStep?(point: PathValues): unknown;
}

export interface PathEvent {
  kind: 'target' | 'limit' | 'bifurcation';
  /** The unknown or formula of a target or limit. */
  of?: string;
  point: PathValues;
}

export interface PathStep {
  /** `series` where a Padé or Ritz step would have been no longer. */
  method: 'series' | 'pade' | 'ritz' | 'pitcon';
  /** In the step's own parameter. */
  length: number;
  /** Each unknown's coefficients from the step's start, lowest power first. Empty for `pitcon`. */
  series: Record<string, number[]>;
  /** Of the series' Padé approximant, nearest first. The nearest estimates the radius of convergence. */
  poles: { real: number; imaginary: number }[];
}

export interface PathFoldCurve {
  /** Each has the constant too. */
  points: PathValues[];
  /** At a `cusp` two folds meet and vanish. At a `turn` only the constant has a limit. */
  events: { kind: 'cusp' | 'turn' | 'target'; point: PathValues }[];
  stopped?: string;
}

export interface Path {
  /** In order, the events among them. */
  points: PathValues[];
  events: PathEvent[];
  steps: PathStep[];
  foldCurves: PathFoldCurve[];
  /** Why it ended, unless at a stopping target or back at its start. The rest holds what was found until then. */
  stopped?: string;
}
