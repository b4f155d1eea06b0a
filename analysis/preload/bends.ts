// Bends a shell step by step, and follows its modes.
import type { BendingPlan } from '../../engine/families/bent-schema.js';
import { InputError } from '../../engine/input-error.js';
import { materialConstants } from '../../engine/plans/material-plan.js';
import type { ShellPlan } from '../../engine/plans/shell-plan.js';
import type { ShellModel } from '../structures/shell/model.js';
import { followLoading } from './load-path.js';
import { isStable, modesAbout } from './loaded-modes.js';
import type { Loading } from './loading.js';
import { type HeldMode, heldMass, matched, trappedAmong, withTrapsParted } from './trapped-modes.js';

export interface Bend {
  displacement: Float64Array;
  /** The tuned one first. */
  modes: HeldMode[];
}

/** Of the pitch, from one stored bend to the next. */
const LEAST_CHANGE = 1e-4;

const percent = (step: number, steps: number): string =>
  `${Math.round((100 * step) / steps)}% of its growing loads`;

function bentStates(loading: Loading, steps: number): Float64Array[] {
  const { size } = loading.model;
  const targets = Array.from({ length: steps }, (_, step) => ({
    of: size,
    value: (step + 1) / steps,
    stop: step === steps - 1,
  }));
  const { path } = followLoading(loading, { targets, limits: [{ of: size, stop: true }] });
  const last = path.events.at(-1);
  if (last?.kind === 'limit')
    throw new InputError(`it snaps through at ${percent(last.point[size], 1)}; bend it less`);
  if (path.end !== 'reached') throw new InputError(`it cannot be bent by its loads. ${path.stopped ?? ''}`);
  return [path.points[0], ...path.events].map(({ point }, step) => {
    const displacement = point.subarray(0, size);
    if (isStable(loading.model, displacement)) return displacement;
    throw new InputError(`it has buckled by ${percent(step, steps)}; bend it less, or hold it better`);
  });
}

/** A pitch must belong to one bend only, so it has to keep to the way in which it set out. */
function movesOn(bends: Bend[], hertz: number): boolean {
  if (bends.length === 0) return true;
  const [first, last] = [bends[0], bends[bends.length - 1]].map(({ modes }) => modes[0].hertz);
  return Math.abs(hertz / last - 1) > LEAST_CHANGE && (hertz - last) * (last - first) >= 0;
}

/** In order of pitch, without the bends that trap no mode or give no new pitch. */
export function bendsOf(
  plan: ShellPlan,
  loading: Loading<ShellModel>,
  bending: BendingPlan,
  onProgress: (share: number) => void,
): Bend[] {
  const { model } = loading;
  const { steps, tunedMode, searchedModes, heldShare } = bending;
  const held = heldMass(model, materialConstants(plan.material).kilogramsPerCubicMetre, heldShare);
  const bends: Bend[] = [];
  for (const [step, displacement] of bentStates(loading, steps).entries()) {
    const all = withTrapsParted(modesAbout(model, displacement, searchedModes), held);
    const before = bends.at(-1)?.modes;
    const tuned = tunedMode === 'lowest' ? all[0] : trappedAmong(all, model.mass, before?.[0]);
    onProgress((step + 1) / (steps + 1));
    if (tuned === undefined || !movesOn(bends, tuned.hertz)) continue;
    const others = all.filter((mode) => mode !== tuned);
    const modes = before
      ? [...matched(before.slice(0, 1), [tuned], model.mass), ...matched(before.slice(1), others, model.mass)]
      : [tuned, ...others];
    bends.push({ displacement, modes });
  }
  if (bends.length > 1) return bends.sort((a, b) => a.modes[0].hertz - b.modes[0].hertz);
  if (tunedMode === 'lowest') throw new InputError('its loads do not change its pitch');
  throw new InputError(
    `none of its lowest ${searchedModes} modes keeps clear of the hands as it bends; ` +
      'give it an S-bend, raise "steps" or "searchedModes", or set "tunedMode" to "lowest"',
  );
}
