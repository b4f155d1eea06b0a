// A plan's loads as vectors, and the grips through which some of them act.
import { materialConstants } from '../../../engine/plans/material-plan.js';
import type { ShellEdge, ShellPlan } from '../../../engine/plans/shell-plan.js';
import { type Gauge, type Grip, gaugeOf, hinge, push, spring } from './grips.js';
import type { Mesh, Node } from './mesh.js';
import { gaugeAt } from './reading.js';
import { unit, type Vector } from './space.js';

export interface ShellLoad {
  constant: boolean;
  /** Whether it is a moment, in newton metres over radians, and not a force in newtons over metres. */
  angular: boolean;
  /** Weights that read how far it has moved in its own direction. */
  travel: Float64Array;
  /** The load is `travel` times this. */
  amount: number;
  /** That of the spring through which a motion is imposed, or 0. The shell bears what the spring does not. */
  stiffness: number;
}

/** How much stiffer a grip is than the shell. More would cost digits, and less would let it give. */
const GRIP_RATIO = 1e4;

function angleOf(node: Node, edge: ShellEdge): Gauge {
  const row = node.angles.get(edge);
  return row === undefined ? [] : [[row, 1]];
}

export function loadsOf(plan: ShellPlan, mesh: Mesh): { loads: ShellLoad[]; grips: Grip[] } {
  const { thicknessMetres } = plan;
  const grips: Grip[] = [];
  const hinged = new Set<ShellEdge>();
  const sprung = new Set<string>();
  const loads = plan.loads.map((load): ShellLoad => {
    const angular = load.type === 'moment' || load.type === 'turn';
    const { constant } = load;
    const travel = new Float64Array(mesh.size);
    const vector: Vector = 'newtons' in load ? load.newtons : 'metres' in load ? load.metres : [0, 0, 1];
    const size = Math.hypot(...vector);
    const direction = size > 0 ? unit(vector) : vector;
    if (load.type === 'force') {
      push(gaugeAt(mesh, [load.along, load.across], direction), 1, travel);
      return { constant, angular, travel, amount: size, stiffness: 0 };
    }

    const { edge } = load;
    const [length, width] = mesh.surface.metres;
    const aspect = edge === 'start' || edge === 'end' ? width / length : length / width;
    const stretching = GRIP_RATIO * materialConstants(plan.material).alongPascals * thicknessMetres * aspect;
    const firm = angular ? stretching * thicknessMetres ** 2 : stretching;
    const imposed = load.type === 'shift' || load.type === 'turn';
    // Two motions of one edge in one direction add up, on one spring.
    const line = angular ? '' : direction.map((a) => direction.map((b) => Math.round(1e9 * a * b))).join();
    for (const { node, outward, share } of mesh.edge(edge)) {
      const gauge = angular ? angleOf(node, edge) : gaugeOf(node.moves, direction);
      push(gauge, share, travel);
      if (imposed && !sprung.has(edge + line)) grips.push(spring(gauge, share * firm));
      if (angular && !hinged.has(edge)) {
        grips.push(
          hinge(gauge, gaugeOf(node.tilts, outward), gaugeOf(node.tilts, node.normal), share * firm),
        );
      }
    }
    if (angular) hinged.add(edge);
    if (imposed) sprung.add(edge + line);
    const given =
      'degrees' in load ? (load.degrees * Math.PI) / 180 : 'newtonMetres' in load ? load.newtonMetres : size;
    return {
      constant,
      angular,
      travel,
      amount: imposed ? firm * given : given,
      stiffness: imposed ? firm : 0,
    };
  });
  return { loads, grips };
}
