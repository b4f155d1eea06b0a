// The von Kármán beam (Givois et al. 2019, App. A) in p-version elements.
import type { BeamPlan } from '../../../engine/plans/line-plan.js';
import { materialConstants } from '../../../engine/plans/material-plan.js';
import { addProduct, assemble, emptyElement } from '../../elements/assembly.js';
import { bendingShapes, type LineShape, stretchingShapes } from '../../elements/hierarchical.js';
import { derivative, gaussRule, valueAt } from '../../elements/legendre.js';
import { addRow, type Row } from '../../elements/sparse-rows.js';
import { StrainList } from './green-strain.js';
import { holdingOf } from './holding.js';
import { linePlaces, shareAlong } from './line.js';
import type { Discretisation } from './shallow-model.js';

/** Each joint has a deflection, a slope and a shift along the beam. */
const JOINT_FREEDOMS = 3;
const SHIFT = 2;

export function beamParts(plan: BeamPlan): Discretisation {
  const { lengthMetres: length, widthMetres: width, thicknessMetres: thickness, elementCount } = plan;
  const { alongPascals, kilogramsPerCubicMetre } = materialConstants(plan.material);
  const [piece, area] = [length / elementCount, width * thickness];
  const deflecting = bendingShapes(plan.bendingTerms);
  // The shift can then match the square of any slope, so the axial force comes out even, as it should.
  const rule = gaussRule(2 * plan.bendingTerms + 5);
  const shapes = [...deflecting, ...stretchingShapes(rule.length - 1)];
  const isShift = (at: number): boolean => at >= deflecting.length;
  const valuesAt = (place: number, order: number, shifts: boolean): Float64Array =>
    Float64Array.from(shapes, ({ polynomial }, at) => {
      if (isShift(at) !== shifts) return 0;
      let derived = polynomial;
      for (let step = 0; step < order; step++) derived = derivative(derived);
      return valueAt(derived, place) * (2 / piece) ** order;
    });

  // To the assembly every unknown is a node of its own.
  let nodeCount = JOINT_FREEDOMS * (elementCount + 1);
  const nodeOf = (element: number, { end, isSlope }: LineShape, at: number): number =>
    end === undefined
      ? nodeCount++
      : JOINT_FREEDOMS * (element + end) + (isShift(at) ? SHIFT : isSlope ? 1 : 0);
  const nodes = Array.from({ length: elementCount }, (_, element) =>
    shapes.map((shape, at) => nodeOf(element, shape, at)),
  );
  const ends = (typeof plan.ends === 'string' ? [plan.ends, plan.ends] : plan.ends).map((end) =>
    holdingOf(end, plan.inPlane),
  );
  // One end that cannot shift stops the beam from drifting, and carries no force.
  if (!ends[1].across) ends[0].across = true;
  const fixed = ends.flatMap(({ deflection, slope, across }, end) =>
    [deflection, slope, across].flatMap((held, own) =>
      held ? [JOINT_FREEDOMS * elementCount * end + own] : [],
    ),
  );

  const template = emptyElement(nodes[0], 1);
  const samples = rule.map(([place, weight]) => {
    const metres = weight * piece;
    const deflection = valuesAt(place, 0, false);
    addProduct(
      template.stiffness,
      (metres * alongPascals * area * thickness ** 2) / 12,
      valuesAt(place, 2, false),
    );
    addProduct(template.mass, metres * kilogramsPerCubicMetre * area, deflection);
    addProduct(template.mass, metres * kilogramsPerCubicMetre * area, valuesAt(place, 0, true));
    return { place, metres, deflection, slope: valuesAt(place, 1, false), stretch: valuesAt(place, 1, true) };
  });
  const { stiffness, mass, rows } = assemble({
    nodeCount,
    freedomsPerNode: 1,
    elements: nodes.map((own) => ({ ...template, nodes: own })),
    isFixed: (node) => fixed.includes(node),
  });
  const unknowns = nodes.map((own) => own.map((node) => rows[node]));

  const strains = new StrainList();
  const pressure = new Float64Array(mass.size);
  const inPlane = Array.from(pressure, () => false);
  // Half a beam has its crown on the mirror line.
  const crown = ends[0].slope && !ends[0].deflection ? 0 : ends[1].slope && !ends[1].deflection ? 1 : 1 / 2;
  const curvature = (2 * plan.riseMetres) / (Math.max(crown, 1 - crown) * length) ** 2;
  for (const [element, columns] of unknowns.entries()) {
    for (const [at, column] of columns.entries()) if (column >= 0) inPlane[column] = isShift(at);
    for (const { place, metres, deflection, slope, stretch } of samples) {
      const x = piece * (element + (1 + place) / 2);
      const own = strains.addSlope({ columns, values: slope }, curvature * (crown * length - x));
      const strain = strains.addStrain({ columns, values: stretch }, [[1 / 2, own, own]]);
      strains.cells.push({ strains: [strain], moduli: [[metres * alongPascals * area]] });
      addRow(pressure, metres * width, { columns, values: deflection });
    }
  }
  const shiftMetres = (2 * thickness * (thickness + Math.abs(plan.riseMetres))) / length;
  return {
    mass,
    bending: stiffness,
    strains,
    inPlane,
    scales: Float64Array.from(inPlane, (shifts) => (shifts ? shiftMetres : thickness)),
    thicknessMetres: thickness,
    amplitudeMetres: thickness,
    kilograms: kilogramsPerCubicMetre * area * length,
    resolvedModes: Math.max(Math.floor(0.6 * elementCount * plan.bendingTerms), 1),
    refinement: 'raise "bendingTerms" or "elementCount"',
    places: linePlaces(length),
    pressure,
    rowsAt(place): Row[] {
      const pieces = shareAlong(length, place) * elementCount;
      const element = Math.min(Math.floor(pieces), elementCount - 1);
      return [true, false].map((shifts) => ({
        columns: unknowns[element],
        values: valuesAt(2 * (pieces - element) - 1, 0, shifts),
      }));
    },
  };
}
