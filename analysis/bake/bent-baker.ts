// Stores a shell's modes at each of its bends.
import { type BendingPlan, bendingPlan, storedBends } from '../../engine/families/bent-schema.js';
import { InputError } from '../../engine/input-error.js';
import { type ShellPlan, shellPlan } from '../../engine/plans/shell-plan.js';
import {
  POINT_COUNT,
  POINTS_ACROSS,
  POINTS_ALONG,
  type StoredBends,
} from '../../engine/resonators/bent/table.js';
import { fingerprintOf, packRows } from '../../engine/resonators/stored.js';
import { largest } from '../algebra/vectors.js';
import { type Bend, bendsOf } from '../preload/bends.js';
import { lowestAtRest } from '../preload/loaded-modes.js';
import { plannedLoading } from '../preload/loading.js';
import { type HeldMode, TRAPPED_SHARE } from '../preload/trapped-modes.js';
import { type Gauge, read } from '../structures/shell/grips.js';
import type { ShellModel } from '../structures/shell/model.js';
import { directorAt, gaugeAt } from '../structures/shell/reading.js';
import type { Baker } from './baker.js';

/** Places along the whole shell, among which the tuned mode is found. */
const SEARCH_POINTS = 101;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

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
    const bending = bendingPlan.parse(part.bending ?? {});
    const stored = storeBends(shellPlan.parse(description), bending, onProgress);
    const { length } = stored.hertz;
    const [low, high] = [stored.hertz[0], stored.hertz[length - 1]];
    const dropped = bending.steps + 1 - length;
    const without = dropped > 0 ? ` (without ${dropped} that gave no new pitch that sings)` : '';
    return {
      stored,
      summary: `${low.length} modes at ${length} bends${without}: the tuned one from ${low[0].toFixed(0)} to ${high[0].toFixed(0)} Hz`,
    };
  },
};
