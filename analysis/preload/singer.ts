// Follows the pitch of a bent shell's trapped mode from one state to the next.
import type { BendingPlan } from '../../engine/families/bent-schema.js';
import { materialConstants } from '../../engine/plans/material-plan.js';
import type { ShellPlan } from '../../engine/plans/shell-plan.js';
import type { Mode } from '../elements/modes.js';
import type { ShellModel } from '../structures/shell/model.js';
import { modesAbout, modesAbove } from './loaded-modes.js';
import { type HeldMode, heldMass, trappedAmong, withTrapsParted } from './trapped-modes.js';

/** The mode is first sought among a few, from this share of the pitch that it is heading for. */
const BELOW = 0.92;
const NEARBY_MODES = 8;

/** Gives the hertz at each stable displacement in turn, or NaN where no mode is trapped. */
export function singerOf(
  plan: ShellPlan,
  model: ShellModel,
  { heldShare, searchedModes }: BendingPlan,
): (displacement: Float64Array) => number {
  const held = heldMass(model, materialConstants(plan.material).kilogramsPerCubicMetre, heldShare);
  let before: HeldMode | undefined;
  let rise = 0;
  const among = (modes: Mode[]): HeldMode | undefined =>
    trappedAmong(withTrapsParted(modes, held), model.mass, before);
  return (displacement) => {
    const nearby =
      before && among(modesAbove(model, displacement, NEARBY_MODES, BELOW * (before.hertz + rise)));
    const found = nearby ?? among(modesAbout(model, displacement, searchedModes));
    rise = found && before ? found.hertz - before.hertz : 0;
    before = found;
    return found?.hertz ?? Number.NaN;
  };
}
