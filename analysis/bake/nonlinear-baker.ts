import {
  type BakeablePlan,
  type BakedModes,
  bakeablePlan,
  bakedFrom,
  type ReductionPlan,
  reductionPlan,
} from '../../engine/families/nonlinear-schema.js';
import { fingerprintOf } from '../../engine/resonators/stored.js';
import type { Baker } from './baker.js';
import { solveFrame } from './nonlinear/frame.js';
import { solveSlender } from './nonlinear/slender.js';
import { nonlinearStarter } from './nonlinear/starter.js';
import { store } from './nonlinear/store.js';

export function bakeModes(
  plan: BakeablePlan,
  options: ReductionPlan,
  onProgress: (share: number) => void,
): BakedModes {
  const solution =
    plan.type === 'frame' ? solveFrame(plan, options, onProgress) : solveSlender(plan, options, onProgress);
  return store(solution, fingerprintOf(bakedFrom(plan, options)));
}

function summaryOf({ hertz, coupledCount, squares, validMetres }: BakedModes): string {
  const shown = hertz.map((value) => value.toFixed(value < 100 ? 1 : 0));
  const list = shown.length > 4 ? `${shown.slice(0, 3).join(', ')} ... ${shown.at(-1)}` : shown.join(', ');
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  return (
    `${counted(hertz.length, 'mode')}: ${list} Hz; ${coupledCount} coupled by ${counted(squares.peaks.length, 'square')}, ` +
    `valid to ${Number((1000 * validMetres).toPrecision(2))} mm`
  );
}

export const nonlinearBaker: Baker = {
  source: 'structure',
  target: 'modes',
  bake(description, onProgress, part) {
    const stored = bakeModes(
      bakeablePlan.parse(description),
      reductionPlan.parse(part.reduction ?? {}),
      onProgress,
    );
    return { stored, summary: summaryOf(stored) };
  },
  starter: {
    structures: ['string', 'beam', 'frame', 'plate'],
    voice: (stored) => nonlinearStarter(stored as BakedModes),
  },
};
