// Geometrically exact beams in a plane: Debeurre et al. (2023), §2.2 and appendix A.
import type { FramePlan } from '../../../engine/plans/frame-plan.js';
import { BandMatrix } from '../../algebra/band-matrix.js';
import type { Model } from '../model.js';
import { FREEDOMS, forcesOf, MEASURES, measuresOf, Strained } from './beam-element.js';
import { beamSeries } from './beam-series.js';
import { type FrameMesh, meshFrame } from './frame-mesh.js';
import { pressureOnFrame, probeFrame } from './frame-probe.js';

/** A beam with a free end shows its nonlinearity once it turns by about this much. */
const NONLINEAR_RADIANS = 0.3;

function scalesOf({ nodes, elements, mass }: FrameMesh): Float64Array {
  const spans = [0, 1].map((axis) => {
    const values = nodes.map((node) => node[axis]);
    return Math.max(...values) - Math.min(...values);
  });
  const scales = new Float64Array(mass.size).fill(NONLINEAR_RADIANS * Math.hypot(...spans));
  for (const { rows } of elements) {
    for (const row of [rows[2], rows[5]]) if (row >= 0) scales[row] = NONLINEAR_RADIANS;
  }
  return scales;
}

/** Its unknowns are the nodes' displacements along x and y and their rotations. */
export function frameModel(plan: FramePlan): Model {
  const mesh = meshFrame(plan);
  const { elements, mass } = mesh;
  const { size, reach } = mass;
  const strained = new Strained();
  const local = new Float64Array(FREEDOMS * FREEDOMS);
  /** Sets `strained` to each element in turn. */
  const visit = (displacement: Float64Array, onElement: (index: number) => void): void => {
    const measures = measuresOf(elements, displacement);
    for (let index = 0; index < elements.length; index++) {
      strained.set(elements[index], measures, MEASURES * index);
      onElement(index);
    }
  };
  return {
    size,
    mass,
    scales: scalesOf(mesh),
    thicknessMetres:
      'diameterMetres' in plan.section ? plan.section.diameterMetres : plan.section.thicknessMetres,
    degree: Number.POSITIVE_INFINITY,
    odd: false,
    places: mesh.nodes,
    energy(displacement) {
      let joules = 0;
      visit(displacement, (index) => {
        joules += strained.joules(elements[index]);
      });
      return joules;
    },
    force(displacement) {
      const stresses = new Float64Array(MEASURES * elements.length);
      visit(displacement, (index) => strained.writeStresses(elements[index], stresses, MEASURES * index));
      return forcesOf(elements, stresses, size);
    },
    tangent(displacement) {
      const tangent = new BandMatrix(size, reach);
      visit(displacement, (index) => {
        const { rows } = elements[index];
        strained.writeTangent(elements[index], local);
        for (let first = 0; first < FREEDOMS; first++) {
          if (rows[first] < 0) continue;
          for (let second = 0; second < FREEDOMS; second++) {
            if (rows[second] < rows[first]) continue;
            tangent.entries[rows[first] * reach + rows[second]] += local[first * FREEDOMS + second];
          }
        }
      });
      return tangent;
    },
    expand: () => beamSeries(elements, size),
    probe: (place, direction) => probeFrame(mesh, place, direction),
    pressure: () => pressureOnFrame(mesh),
  };
}
