import { boardPlan } from '../../engine/families/board-plan-schema.js';
import { solveBoard } from '../board/solve.js';
import type { Baker } from './baker.js';

export const boardBaker: Baker = {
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
};
