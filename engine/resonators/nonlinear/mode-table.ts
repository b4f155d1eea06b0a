// The baked modes, and above them a plate's dense ones. All the voices share one table.
import type { BakedModes } from '../../families/nonlinear-schema.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { Random } from '../../random.js';
import { unpackRows } from '../stored.js';
import type { SurfaceModes } from '../surface.js';

export interface ModeTable extends SurfaceModes {
  readonly baked: BakedModes;
  readonly masses: Float64Array;
  /** The potential's variable for a metre of each mode: equal for equal energies, which suits the packing. */
  readonly weights: Float64Array;
  /** Each baked mode on its grid, by lines. */
  readonly shapes: Float64Array[];
  /** For each dense mode, a standing wave: radians along, phase, radians across, phase. */
  readonly waves: Float64Array;
}

export const WAVE_FIELDS = 4;
const BISECTIONS = 50;

/** The gaps between dense modes: the plate's own, widened in step with frequency if too few are allowed. */
function gapsUpTo(first: number, last: number, spacing: number, most: number): number[] {
  const gapsAt = (growth: number): { gaps: number[]; end: number } => {
    const gaps: number[] = [];
    let end = first;
    while (end < last && gaps.length < most) {
      gaps.push(Math.max(spacing, growth * end));
      end += gaps[gaps.length - 1];
    }
    return { gaps, end };
  };
  let [low, high] = [0, 1];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (gapsAt(middle).end < last) low = middle;
    else high = middle;
  }
  return gapsAt(high).gaps;
}

/** `topRatio` is the highest frequency wanted, over the first mode's. */
export function modeTable({ modes, denseModes }: PartOf<'nonlinear'>, topRatio: number): ModeTable {
  const baked = modes as BakedModes;
  const ratios = baked.hertz.map((hertz) => hertz / baked.hertz[0]);
  const masses = ratios.map(() => 1);
  // A plate's modes are evenly spaced, and have k² = 4π × their number / its area (Weyl).
  const spacing = baked.spacingHertz / baked.hertz[0];
  const wavenumberOf = (ratio: number, mode: number): number =>
    spacing > 0 ? Math.sqrt((4 * Math.PI * ratio) / spacing) : Math.PI * (mode + 1);

  const random = new Random(denseModes.seed);
  const share = (): number => {
    random.draw();
    return (random.value + 1) / 2;
  };
  const waves: number[] = [];
  let edge = ratios[ratios.length - 1];
  for (const gap of spacing > 0 ? gapsUpTo(edge, topRatio, spacing, denseModes.count) : []) {
    const ratio = edge + gap * share();
    const [radians, heading] = [wavenumberOf(ratio, 0), (share() * Math.PI) / 2];
    waves.push(
      radians * Math.cos(heading),
      Math.PI * share(),
      radians * Math.sin(heading),
      Math.PI * share(),
    );
    ratios.push(ratio);
    // A mode that stands for several takes their energy from a blow, and sounds as loud as they would.
    masses.push(spacing / gap);
    edge += gap;
  }
  return {
    baked,
    ratios: Float64Array.from(ratios),
    wavenumbers: Float64Array.from(ratios, wavenumberOf),
    masses: Float64Array.from(masses),
    strengths: Float64Array.from(masses, Math.sqrt),
    weights: Float64Array.from(ratios, (ratio, mode) => (ratio * Math.sqrt(masses[mode])) / baked.unitMetres),
    shapes: unpackRows(baked.shapes),
    waves: Float64Array.from(waves),
  };
}
