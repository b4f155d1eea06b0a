import { boardPlan } from '../../engine/families/board-plan-schema.js';
import { solveBoard } from '../board/solve.js';

/** How one type of part turns a description into stored results. Its schema marks stale results `unbaked`. */
export interface Baker {
  /** The part's fields that hold the description and the results. */
  source: string;
  target: string;
  bake(description: unknown, onProgress: (share: number) => void): { stored: object; summary: string };
}

export const BAKERS: ReadonlyMap<unknown, Baker> = new Map([
  [
    'soundboard',
    {
      source: 'board',
      target: 'modes',
      bake(description, onProgress) {
        const stored = solveBoard(boardPlan.parse(description), onProgress);
        const hertz = stored.hertz.map((value) => value.toFixed(0));
        return {
          stored,
          summary: `${hertz.length} modes: ${hertz.slice(0, 3).join(', ')} ... ${hertz.at(-1)} Hz`,
        };
      },
    } satisfies Baker,
  ],
]);
