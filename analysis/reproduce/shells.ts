// The benchmark shells of Sze, Liu and Lo (2004), as structure files would state them.
import { type ShellPlan, shellPlan } from '../../engine/plans/shell-plan.js';

const material = (pascals: number, poissonRatio: number): object => ({
  gigapascals: pascals / 1e9,
  poissonRatio,
  kilogramsPerCubicMetre: 1200,
});

/** A quarter, whose load is its share of one newton at the middle of the whole roof. */
export function quarterRoof(thicknessMetres: number, elementCount: number): ShellPlan {
  return shellPlan.parse({
    type: 'shell',
    surface: { shape: 'cylinder', lengthMetres: 0.254, radiusMetres: 2.54, toDegrees: 18 / Math.PI },
    thicknessMetres,
    material: material(3102.75e6, 0.3),
    edges: { start: 'symmetry', firstSide: 'symmetry', secondSide: 'hinged' },
    loads: [{ type: 'force', along: 0, across: 0, newtons: [0, 0, -0.25] }],
    elementsAlong: elementCount,
    elementsAcross: elementCount,
  });
}

export function cantilever(load: object, elementsAlong: number): ShellPlan {
  return shellPlan.parse({
    type: 'shell',
    surface: { shape: 'strip', lengthMetres: 10, widthMetres: 1 },
    thicknessMetres: 0.1,
    material: material(1.2e6, 0),
    edges: { start: 'clamped' },
    loads: [load],
    elementsAlong,
    elementsAcross: 1,
  });
}

/** The pin only stops it from drifting along its axis. */
export function quarterHemisphere(elementsAlong: number, elementsAcross: number): ShellPlan {
  return shellPlan.parse({
    type: 'shell',
    surface: { shape: 'zone', radiusMetres: 10, fromDegrees: 18, toDegrees: 90, sectorDegrees: 90 },
    thicknessMetres: 0.04,
    material: material(6.825e7, 0.3),
    edges: { firstSide: 'symmetry', secondSide: 'symmetry' },
    pins: [{ along: 1, across: 0.5, axes: ['z'] }],
    loads: [
      { type: 'force', along: 1, across: 0, newtons: [200, 0, 0] },
      { type: 'force', along: 1, across: 1, newtons: [0, -200, 0] },
    ],
    elementsAlong,
    elementsAcross,
  });
}
