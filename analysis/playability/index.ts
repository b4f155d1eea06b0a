// Where a bowed preset speaks cleanly, found by bowing it.

import { InputError } from '../../engine/input-error.js';
import { isExciter, partsWhere } from '../../engine/instrument/roles.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import type { Progress } from '../fit/types.js';
import { BowRig } from './bow-rig.js';
import { guettler } from './guettler.js';
import type { Axes } from './plan.js';
import type { Cell } from './regime.js';
import { schelleng } from './schelleng.js';

export type { Cell } from './regime.js';

interface PlayabilityMap extends Axes {
  /** `cells[column][row]` lies at `x[column]` and `y[row]`. */
  cells: Cell[][];
}

interface MapOptions extends Progress {
  columns?: number;
  rows?: number;
  /** Comes before any cell. */
  onAxes?(axes: Axes): void;
  /** The rows of a column come in no fixed order. */
  onCell?(column: number, row: number, cell: Cell): void;
}

const PLANS = { schelleng, guettler };
const MOST_STEPS = 200;

function requireWhole(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${what} must be a whole number from ${least} to ${most}, and is ${value}`);
}

export function playabilityMap(
  kind: 'schelleng' | 'guettler',
  preset: Preset,
  key: number,
  options: MapOptions = {},
): PlayabilityMap {
  const { columns = 12, rows = 14, kernels = typeScriptKernels } = options;
  if (!Object.hasOwn(PLANS, kind)) throw new InputError('the kind of map must be schelleng or guettler');
  requireWhole('the key', key, 0, 127);
  requireWhole('the number of columns', columns, 2, MOST_STEPS);
  requireWhole('the number of rows', rows, 2, MOST_STEPS);
  const bow = partsWhere(preset, isExciter).find(([, { type }]) => type === 'bow');
  if (!bow) throw new InputError('a playability map needs a preset with a bow');
  const rig = new BowRig(preset, bow[0], key, kernels);
  if (rig.usual.metresPerSecond === 0)
    throw new InputError('the bow does not move: its "metresPerSecond" is 0');

  const { axes, bowColumn } = PLANS[kind](rig, columns, rows);
  options.onAxes?.(axes);
  let done = 0;
  const cells = axes.x.map((x, column) => {
    const found: Cell[] = new Array(rows);
    bowColumn(x, (row, cell) => {
      found[row] = cell;
      options.onCell?.(column, row, cell);
      options.onProgress?.(++done / (columns * rows), 'bowing');
    });
    return found;
  });
  return { ...axes, cells };
}
