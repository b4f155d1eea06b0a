// Bends a shell step by step, and stores its modes at each bend.
import { type BendingPlan, bendingPlan, storedBends } from '../../engine/families/bent-schema.js';
import { materialConstants } from '../../engine/plans/material-plan.js';
import { type ShellPlan, shellPlan } from '../../engine/plans/shell-plan.js';
import {
  POINT_COUNT,
  POINTS_ACROSS,
  POINTS_ALONG,
  type StoredBends,
} from '../../engine/resonators/bent/table.js';
import { fingerprintOf, packRows } from '../../engine/resonators/stored.js';
import { InputError } from '../../host-bridge/input-error.js';
import { largest } from '../algebra/vectors.js';
import { followLoading } from '../preload/load-path.js';
import { isStable, lowestAtRest, modesAbout } from '../preload/loaded-modes.js';
import { type Loading, plannedLoading } from '../preload/loading.js';
import {
  type HeldMode,
  heldMass,
  matched,
  TRAPPED_SHARE,
  trappedAmong,
  withTrapsParted,
} from '../preload/trapped-modes.js';
import { type Gauge, read } from '../structures/shell/grips.js';
import type { ShellModel } from '../structures/shell/model.js';
import { directorAt, gaugeAt } from '../structures/shell/reading.js';
import type { Baker } from './baker.js';

interface Bend {
  displacement: Float64Array;
  /** The tuned one first. */
  modes: HeldMode[];
}

/** Places along the whole shell, among which the tuned mode is found. */
const SEARCH_POINTS = 101;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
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

function bendsOf(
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
    if (tuned === undefined) {
      throw new InputError(
        `none of its lowest ${all.length} modes keeps clear of the hands at ${percent(step, steps)}; ` +
          'give it an S-bend, raise "searchedModes", or set "tunedMode" to "lowest"',
      );
    }
    const others = all.filter((mode) => mode !== tuned);
    const modes = before
      ? [...matched(before.slice(0, 1), [tuned], model.mass), ...matched(before.slice(1), others, model.mass)]
      : [tuned, ...others];
    bends.push({ displacement, modes });
    onProgress((step + 1) / (steps + 1));
  }
  return bends;
}

/** Reads the motion square to the bent shell, on a grid between two shares of its length. */
function gridOn(
  { mesh }: ShellModel,
  { displacement }: Bend,
  from: number,
  span: number,
  lines: number,
): Gauge[] {
  return Array.from({ length: lines * POINTS_ACROSS }, (_, point) => {
    const along = from + (span * Math.floor(point / POINTS_ACROSS)) / (lines - 1);
    const shares = [along, (point % POINTS_ACROSS) / (POINTS_ACROSS - 1)] as const;
    return gaugeAt(mesh, shares, directorAt(mesh, shares, displacement));
  });
}

/** A player moves the bow with the tuned mode, so the played stretch is centred on it where there is room. */
function playedGrid(model: ShellModel, bend: Bend, span: number): Gauge[] {
  // The fourth power finds the peak of a lopsided mode, and still moves smoothly with the bend.
  const weights = gridOn(model, bend, 0, 1, SEARCH_POINTS).map(
    (gauge) => read(gauge, bend.modes[0].shape) ** 4,
  );
  const moment = weights.reduce((sum, weight, point) => sum + weight * Math.floor(point / POINTS_ACROSS), 0);
  const centre = moment / weights.reduce((a, b) => a + b) / (SEARCH_POINTS - 1);
  return gridOn(model, bend, Math.min(Math.max(centre - span / 2, 0), 1 - span), span, POINTS_ALONG);
}

function keptIndices(bends: Bend[], count: number): number[] {
  const total =
    (of: (mode: HeldMode) => number) =>
    (index: number): number =>
      bends.reduce((sum, { modes }) => sum + Math.log(of(modes[index])), 0);
  const [damping, pitch] = [total(({ heldShare }) => heldShare + TRAPPED_SHARE), total(({ hertz }) => hertz)];
  const others = [...bends[0].modes.keys()].slice(1).sort((a, b) => damping(a) - damping(b));
  return [0, ...others.slice(0, count - 1).sort((a, b) => pitch(a) - pitch(b))];
}

export function storeBends(
  plan: ShellPlan,
  bending: BendingPlan,
  onProgress: (share: number) => void = () => {},
): StoredBends {
  const loading = plannedLoading(plan);
  const { model } = loading;
  lowestAtRest(model);
  const bends = bendsOf(plan, loading, bending, onProgress);
  const pitches = bends.map(({ modes }) => modes[0].hertz);
  const rising = pitches[1] > pitches[0];
  const turn = pitches.findIndex(
    (hertz, step) => step > 0 && (rising ? hertz / pitches[step - 1] : pitches[step - 1] / hertz) < 1.0001,
  );
  if (turn >= 0) {
    const list = pitches.map((hertz) => rounded(hertz, 4)).join(', ');
    throw new InputError(
      `its pitch must move one way as it bends, but stops by ${percent(turn, bending.steps)}: ${list} Hz`,
    );
  }
  if (!rising) bends.reverse();

  const kept = keptIndices(bends, bending.keptModes);
  const rows = bends.map((bend) => {
    const grid = playedGrid(model, bend, bending.playedShare);
    const shapes = kept.flatMap((index) => grid.map((gauge) => read(gauge, bend.modes[index].shape)));
    const peak = largest(shapes.slice(0, POINT_COUNT));
    return { kilograms: rounded(1 / peak ** 2, 5), shapes: shapes.map((value) => value / peak) };
  });
  const table = (of: (mode: HeldMode) => number): number[][] =>
    bends.map(({ modes }) => kept.map((index) => of(modes[index])));
  const { data, error } = storedBends.safeParse({
    fingerprint: fingerprintOf({ ...plan, bending }),
    lengthMetres: rounded(bending.playedShare * model.mesh.surface.metres[0], 5),
    hertz: table(({ hertz }) => rounded(hertz, 6)),
    heldShares: table(({ heldShare }) => rounded(Math.min(heldShare, 1), 2)),
    kilograms: rows.map(({ kilograms }) => kilograms),
    shapes: packRows(rows.map(({ shapes }) => shapes)),
  });
  if (data) return data;
  throw new InputError(
    `it is too large, too small or too still where it is played to be stored (${error.issues[0].path[0]?.toString()})`,
  );
}

export const bentBaker: Baker = {
  source: 'structure',
  target: 'modes',
  bake(description, onProgress, part) {
    const stored = storeBends(
      shellPlan.parse(description),
      bendingPlan.parse(part.bending ?? {}),
      onProgress,
    );
    const [low, high] = [stored.hertz[0], stored.hertz[stored.hertz.length - 1]];
    return {
      stored,
      summary: `${low.length} modes at ${stored.hertz.length} bends: the tuned one from ${low[0].toFixed(0)} to ${high[0].toFixed(0)} Hz`,
    };
  },
};
