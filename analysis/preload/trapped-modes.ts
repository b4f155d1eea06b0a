// The modes of a bent shell that is held at both ends, and which of them keep clear of the hands.
import { BandMatrix } from '../algebra/band-matrix.js';
import { combine, dot } from '../algebra/vectors.js';
import type { Mode } from '../elements/modes.js';
import type { ShellModel } from '../structures/shell/model.js';
import { addMass } from '../structures/shell/reading.js';

export interface HeldMode extends Mode {
  /** The share of its kinetic energy that lies under the hands. */
  heldShare: number;
}

/** A mode with less than this under the hands is trapped. One spread evenly has a tenth or more. */
export const TRAPPED_SHARE = 0.01;
/** Modes that are this near in frequency are mixed by a trace of coupling. */
const NEAR_SHARE = 0.03;
/** Of the overlap of two unit shapes. With less, the one at the next bend is some other mode. */
const LEAST_LIKENESS = 0.3;

/** The mass within a share of the length from either end. */
export function heldMass(
  { mesh, mass, thicknessMetres }: ShellModel,
  density: number,
  share: number,
): BandMatrix {
  const [along, across] = mesh.counts;
  const covered = (fromEnd: number): number => Math.min(Math.max(share * along - fromEnd, 0), 1);
  const held = new BandMatrix(mass.size, mass.reach);
  addMass(held, mesh, thicknessMetres, (element) => {
    const line = Math.floor(element / across);
    return density * Math.min(covered(line) + covered(along - 1 - line), 1);
  });
  return held;
}

/**
 * Where a trapped mode passes one that spans the shell, the two lossless modes are mixtures. The hands damp
 * the second far faster than the two trade energy, so what rings is the pure one. This parts them again.
 */
export function withTrapsParted(modes: Mode[], held: BandMatrix): HeldMode[] {
  const found = modes.map((mode) => {
    const pushed = held.times(mode.shape);
    return { ...mode, pushed, heldShare: dot(mode.shape, pushed) };
  });
  for (let low = 0; low < found.length; low++) {
    for (let high = low + 1; high < found.length; high++) {
      const [a, b] = [found[low], found[high]];
      if (Math.abs(b.hertz / a.hertz - 1) > NEAR_SHARE) continue;
      const angle = Math.atan((2 * dot(a.shape, b.pushed)) / (a.heldShare - b.heldShare)) / 2;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      const turned = [
        [cosine, sine],
        [-sine, cosine],
      ].map((weights) => {
        const shape = combine([a.shape, b.shape], weights);
        const pushed = combine([a.pushed, b.pushed], weights);
        const hertz = Math.hypot(weights[0] * a.hertz, weights[1] * b.hertz);
        return { hertz, shape, pushed, heldShare: Math.max(dot(shape, pushed), 0) };
      });
      const least = Math.min(turned[0].heldShare, turned[1].heldShare);
      if (least < 2 * TRAPPED_SHARE && least < Math.min(a.heldShare, b.heldShare) / 2) {
        [found[low], found[high]] = turned;
      }
    }
  }
  return found.map(({ pushed: _, ...mode }) => mode).sort((a, b) => a.hertz - b.hertz);
}

/** The lowest trapped mode, or the one that is most like that of the bend before. */
export function trappedAmong(modes: HeldMode[], mass: BandMatrix, before?: HeldMode): HeldMode | undefined {
  const trapped = modes.filter(({ heldShare }) => heldShare < TRAPPED_SHARE);
  if (before === undefined) return trapped[0];
  const momentum = mass.times(before.shape);
  const likeness = ({ shape }: HeldMode): number => Math.abs(dot(momentum, shape));
  return trapped
    .filter((mode) => likeness(mode) > LEAST_LIKENESS)
    .sort((a, b) => likeness(b) - likeness(a))[0];
}

/** Puts modes in the order, and gives them the signs, of those at the bend before that they most resemble. */
export function matched(before: HeldMode[], modes: HeldMode[], mass: BandMatrix): HeldMode[] {
  const momenta = before.map(({ shape }) => mass.times(shape));
  const pairs = momenta
    .flatMap((momentum, from) => modes.map(({ shape }, to) => ({ from, to, overlap: dot(momentum, shape) })))
    .sort((a, b) => Math.abs(b.overlap) - Math.abs(a.overlap));
  const ordered: HeldMode[] = [];
  const taken = new Set<number>();
  for (const { from, to, overlap } of pairs) {
    if (ordered[from] || taken.has(to)) continue;
    taken.add(to);
    ordered[from] = { ...modes[to], shape: modes[to].shape.map((value) => (overlap < 0 ? -value : value)) };
  }
  return ordered;
}
