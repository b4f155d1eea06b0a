// Steady flow with a viscosity of 1, so that the scale of the inflow is the Reynolds number (Cadou,
// Potier-Ferry and Cochelin 2006, eq. 4). The outlet is free.
import { factorise } from '../../algebra/lu.js';
import { SquareMatrix } from '../../algebra/square-matrix.js';
import { dot, joined } from '../../algebra/vectors.js';
import type { Linearisation, Problem } from '../../continuation/problem.js';
import type { FlowMesh } from './channel.js';
import { NODES } from './element.js';

const USUAL_REYNOLDS = 100;
/** At each Gauss point, for the x and then the y velocity: its value and its two slopes. */
const FIELDS = 6;
const PER_ELEMENT = NODES * FIELDS;

function nodalValues({ unknowns, given }: FlowMesh['elements'][number], point: Float64Array): Float64Array {
  const values = new Float64Array(2 * NODES);
  for (let index = 0; index < values.length; index++)
    values[index] = unknowns[index] < 0 ? given[index] * point[point.length - 1] : point[unknowns[index]];
  return values;
}

function fieldsOf({ elements }: FlowMesh, point: Float64Array): Float64Array {
  const fields = new Float64Array(elements.length * PER_ELEMENT);
  let at = 0;
  for (const placed of elements) {
    const values = nodalValues(placed, point);
    const components = [values.subarray(0, NODES), values.subarray(NODES)];
    for (const { shapes, slopes } of placed.element.points) {
      for (const component of components) {
        fields[at++] = dot(shapes, component);
        fields[at++] = dot(slopes[0], component);
        fields[at++] = dot(slopes[1], component);
      }
    }
  }
  return fields;
}

/** The sum of Q(series[k], series[last - k]): each field carried along by its partner. */
function convection({ size, elements }: FlowMesh, series: Float64Array[]): Float64Array {
  const forces = new Float64Array(size);
  let at = 0;
  for (const { element, unknowns } of elements) {
    for (const { weight, shapes } of element.points) {
      for (let axis = 0; axis < 2; axis++) {
        let sum = 0;
        for (let order = 0; order < series.length; order++) {
          const carrier = series[order];
          const carried = series[series.length - 1 - order];
          sum += carrier[at] * carried[at + 3 * axis + 1] + carrier[at + 3] * carried[at + 3 * axis + 2];
        }
        for (let node = 0; node < NODES; node++) {
          const unknown = unknowns[axis * NODES + node];
          if (unknown >= 0) forces[unknown] += weight * shapes[node] * sum;
        }
      }
      at += FIELDS;
    }
  }
  return forces;
}

function linearise(mesh: FlowMesh, reach: number, point: Float64Array): Linearisation {
  const fields = fieldsOf(mesh, point);
  const matrix = new SquareMatrix(mesh.size, reach);
  const parameterColumn = new Float64Array(mesh.size);
  for (const [index, { element, unknowns, given }] of mesh.elements.entries()) {
    for (let row = 0; row < 2 * NODES; row++) {
      if (unknowns[row] < 0) continue;
      const entries = element.stokes[row].slice();
      const axis = row < NODES ? 0 : 1;
      for (let gauss = 0, at = index * PER_ELEMENT; gauss < NODES; gauss++, at += FIELDS) {
        const { weight, shapes, slopes } = element.points[gauss];
        const share = weight * shapes[row % NODES];
        for (let node = 0; node < NODES; node++) {
          entries[axis * NODES + node] +=
            share * (fields[at] * slopes[0][node] + fields[at + 3] * slopes[1][node]);
          entries[node] += share * shapes[node] * fields[at + 3 * axis + 1];
          entries[NODES + node] += share * shapes[node] * fields[at + 3 * axis + 2];
        }
      }
      for (let column = 0; column < 2 * NODES; column++) {
        if (unknowns[column] >= 0) matrix.add(unknowns[row], unknowns[column], entries[column]);
        else parameterColumn[unknowns[row]] += entries[column] * given[column];
      }
    }
  }
  return { factors: factorise(matrix), parameterColumn };
}

export function flowProblem(mesh: FlowMesh): Problem {
  const { size, elements } = mesh;
  const reach = Math.max(
    ...elements.map(
      ({ unknowns }) => Math.max(...unknowns) - Math.min(...unknowns.filter((unknown) => unknown >= 0)),
    ),
  );
  return {
    size,
    scales: joined(new Float64Array(size).fill(USUAL_REYNOLDS * Math.sqrt(size)), USUAL_REYNOLDS),
    residual(point) {
      const forces = convection(mesh, [fieldsOf(mesh, point)]);
      for (const placed of elements) {
        const values = nodalValues(placed, point);
        for (const [row, unknown] of placed.unknowns.entries())
          if (unknown >= 0) forces[unknown] += dot(placed.element.stokes[row], values);
      }
      return forces;
    },
    linearise: (point) => linearise(mesh, reach, point),
    expand() {
      const series: Float64Array[] = [];
      return (terms) => {
        while (series.length < terms.length) series.push(fieldsOf(mesh, terms[series.length]));
        return convection(mesh, series.slice(1));
      };
    },
  };
}
