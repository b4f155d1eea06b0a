// A structure whose height can be changed.

import { InputError } from '../../engine/input-error.js';
import type { PlatePlan } from '../../engine/plans/plate-plan.js';
import type { RisePlan } from '../../engine/plans/rise-plan.js';
import type { ShellPlan } from '../../engine/plans/shell-plan.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { outlineCorners } from '../elements/outline.js';
import { heightOf } from '../structures/shallow/rise.js';

export interface Heights {
  /** What it is the height of. */
  name: string;
  ownMetres: number;
  /** The sum of the heights that stay as they are. */
  otherMetres: number;
  thicknessMetres: number;
  /** Whether it can sink below its plane. */
  signed: boolean;
  at(metres: number): StructurePlan;
}

const RADIANS = Math.PI / 180;

/** That of a cylinder is its crest's above the furthest point of the outline. */
function riseMetres(plan: PlatePlan, rise: RisePlan): number {
  if (rise.shape !== 'cylinder') return rise.heightMetres;
  const corners = outlineCorners(plan.outline, plan.thicknessMetres);
  return -Math.min(...corners.map(heightOf({ ...plan, rise: [rise] })));
}

function ofPlate(plan: PlatePlan, number: number): Heights {
  const { outline, thicknessMetres } = plan;
  const corners = outline.shape === 'polygon' ? outline.cornersMetres : [outline.centreMetres];
  const [x, y] = [0, 1].map(
    (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
  );
  const rises: RisePlan[] =
    plan.rise.length > 0 ? plan.rise : [{ shape: 'dome', heightMetres: 0, centreMetres: [x, y] }];
  const own = rises[number - 1];
  if (!own)
    throw new InputError(`its "rise" lists ${plan.rise.length} shapes, so there is no number ${number}`);
  const ownMetres = riseMetres(plan, own);
  const changed = (metres: number): RisePlan =>
    own.shape === 'cylinder'
      ? { ...own, radiusMetres: (own.radiusMetres * ownMetres) / metres }
      : { ...own, heightMetres: metres };
  return {
    name: own.shape,
    ownMetres,
    otherMetres: rises.reduce((sum, rise) => sum + (rise === own ? 0 : Math.abs(riseMetres(plan, rise))), 0),
    thicknessMetres,
    signed: true,
    at: (metres) => ({ ...plan, rise: rises.map((rise) => (rise === own ? changed(metres) : rise)) }),
  };
}

function ofShell(plan: ShellPlan): Heights | undefined {
  const { surface, thicknessMetres } = plan;
  const common = { name: surface.shape, otherMetres: 0, thicknessMetres, signed: false };
  if (surface.shape === 'cap') {
    return {
      ...common,
      ownMetres: surface.heightMetres,
      at: (heightMetres) => ({ ...plan, surface: { ...surface, heightMetres } }),
    };
  }
  if (surface.shape !== 'cylinder') return undefined;
  const { radiusMetres, fromDegrees, toDegrees } = surface;
  const angle = RADIANS * Math.max(-fromDegrees, toDegrees);
  if (fromDegrees > 0 || toDegrees < 0 || angle > Math.PI / 2) return undefined;
  const span = radiusMetres * Math.sin(angle);
  return {
    ...common,
    ownMetres: span * Math.tan(angle / 2),
    // The side furthest from the crest stays as far out.
    at(metres) {
      const share = (2 * Math.atan(metres / span)) / angle;
      const bent = {
        radiusMetres: span / Math.sin(share * angle),
        fromDegrees: share * fromDegrees,
        toDegrees: share * toDegrees,
      };
      return { ...plan, surface: { ...surface, ...bent } };
    },
  };
}

/**
 * Undefined for a structure that has no one height. A flat plate is given a dome.
 * @param number Which of a plate's rises, counted from 1.
 */
export function heightsOf(plan: StructurePlan, number = 1): Heights | undefined {
  if (plan.type === 'plate') return ofPlate(plan, number);
  if (number > 1) throw new InputError(`it is a ${plan.type}, and only a plate has several rises`);
  if (plan.type === 'shell') return ofShell(plan);
  if (plan.type !== 'beam') return undefined;
  const { riseMetres: ownMetres, thicknessMetres } = plan;
  return {
    name: 'arch',
    ownMetres,
    otherMetres: 0,
    thicknessMetres,
    signed: true,
    at: (metres) => ({ ...plan, riseMetres: metres }),
  };
}
