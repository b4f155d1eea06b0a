// The cases that several papers on continuation share.
import { structurePlan } from '../../engine/plans/structure-plan.js';
import { dot, joined, norm, scaled } from '../algebra/vectors.js';
import { followPath } from '../continuation/follow.js';
import type { Path, PathOptions } from '../continuation/path.js';
import type { Problem } from '../continuation/problem.js';
import { expandPath } from '../continuation/series.js';
import { Station } from '../continuation/station.js';
import { gaussRule } from '../elements/legendre.js';
import type { Series } from '../plots/plot.js';
import { buildModel } from '../structures/build.js';
import { staticProblem } from '../structures/statics.js';
import type { Case } from './case.js';

export const claim = (name: string, holds: boolean): Case => ({
  case: `${name} (1 if so)`,
  expected: 1,
  measured: Number(holds),
  tolerance: 0,
});

export const within = (name: string, expected: number, measured: number, share: number): Case => ({
  case: name,
  expected,
  measured,
  tolerance: share * Math.abs(expected),
});

/** Rheinboldt and Burkardt (1983), equation 6.2, with the rudder x8 at zero. */
export const AIRCRAFT = [
  '-3.933*x1 + 0.107*x2 + 0.126*x3 - 9.99*x5 - 45.83*x7 - 0.727*x2*x3 + 8.39*x3*x4 - 684.4*x4*x5 + 63.5*x4*x7',
  '-0.987*x2 - 22.95*x4 - 28.37*x6 + 0.949*x1*x3 + 0.173*x1*x5',
  '0.002*x1 - 0.235*x3 + 5.67*x5 - 0.921*x7 - 0.716*x1*x2 - 1.578*x1*x4 + 1.132*x4*x7',
  'x2 - x4 - 0.168*x6 - x1*x5',
  '-x3 - 0.196*x5 - 0.0071*x7 + x1*x4',
];

export interface Roof {
  /** Its parameter is the whole roof's central force, in newtons. */
  problem: Problem;
  rest: Float64Array;
  /** Read the middle's deflection in millimetres. */
  millimetres: Float64Array;
  /** The norm of the load of one kilonewton, against which the papers' residuals are measured. */
  kilonewton: number;
  /** A force off the middle, which has a share in every low mode. */
  trialLoad: Float64Array;
}

const ROOF_MILLIMETRES = { thick: 12.7, thin: 6.35 };
const ROOF_SIDE_METRES = 0.254;

/** The hinged cylindrical roof of Sze, Liu and Lo (2004), as a shallow shell. A half spans both hinges. */
export function roof(thickness: keyof typeof ROOF_MILLIMETRES, part: 'quarter' | 'half' = 'quarter'): Roof {
  const half = part === 'half';
  const side = ROOF_SIDE_METRES;
  const model = buildModel(
    structurePlan.parse({
      type: 'plate',
      outline: {
        shape: 'rectangle',
        lengthMetres: side,
        widthMetres: half ? 2 * side : side,
        centreMetres: [side / 2, half ? 0 : side / 2],
      },
      thicknessMetres: ROOF_MILLIMETRES[thickness] / 1000,
      material: { gigapascals: 3.10275, poissonRatio: 0.3, kilogramsPerCubicMetre: 1200 },
      edges: { left: 'symmetry', right: 'free', bottom: half ? 'supported' : 'symmetry', top: 'supported' },
      rise: [{ shape: 'cylinder', radiusMetres: 2.54 }],
      bendingTerms: 3,
      inPlaneTerms: half ? 4 : 5,
    }),
  );
  const down = scaled(model.probe([0, 0]), -1);
  const load = scaled(down, half ? 1 / 2 : 1 / 4);
  return {
    problem: staticProblem(model, load),
    rest: new Float64Array(model.size + 1),
    millimetres: joined(scaled(down, 1000), 0),
    kilonewton: 1000 * norm(load),
    trialLoad: model.probe([side / 3, side / 2]),
  };
}

export const ROOF_END_MILLIMETRES = 30.5;

export function pressRoof({ problem, rest, millimetres }: Roof, options: PathOptions): Path {
  return followPath(problem, rest, {
    targets: [{ of: millimetres, value: ROOF_END_MILLIMETRES, stop: true }],
    limits: [{ of: problem.size, name: 'load' }],
    samplesPerStep: 16,
    ...options,
  });
}

export function loadCurve(
  label: string,
  { problem, millimetres }: Roof,
  points: readonly Float64Array[],
): Series {
  return {
    label,
    x: points.map((point) => dot(millimetres, point)),
    y: points.map((point) => point[problem.size]),
  };
}

interface BeamSeries {
  /** In powers of the load that would bend a linear beam by one thickness. */
  terms: Float64Array[];
  /** The deflection of the middle, in thicknesses. */
  middle(point: Float64Array): number;
  /** Coordinates whose product is the integral of two deflections' product over the half. */
  measure(point: Float64Array): Float64Array;
  problem: Problem;
}

/** Half of a clamped beam with immovable ends, pressed at its middle. */
export function beamSeries(order: number): BeamSeries {
  const [thicknessMetres, widthMetres, gigapascals, bendingTerms] = [0.01, 0.01, 200, 24];
  const model = buildModel(
    structurePlan.parse({
      type: 'beam',
      lengthMetres: 0.5,
      widthMetres,
      thicknessMetres,
      material: { gigapascals, kilogramsPerCubicMetre: 7800 },
      ends: ['clamped', 'symmetry'],
      elementCount: 1,
      bendingTerms,
    }),
  );
  const rigidity = (1e9 * gigapascals * widthMetres * thicknessMetres ** 3) / 12;
  const problem = staticProblem(model, scaled(model.probe([0.5]), (192 * rigidity * thicknessMetres) / 2));
  const rest = new Float64Array(model.size + 1);
  const { terms } = expandPath(new Station(problem, rest, joined(rest.subarray(1), 1)), order, model.size);
  const readers = gaussRule(bendingTerms + 4).map(([place, weight]) =>
    scaled(model.probe([(1 + place) / 4]), Math.sqrt(weight / 2) / thicknessMetres),
  );
  return {
    problem,
    terms,
    middle: (point) => dot(model.probe([0.5]), point) / thicknessMetres,
    measure: (point) => Float64Array.from(readers, (reader) => dot(reader, point)),
  };
}
