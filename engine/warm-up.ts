import type { Engine } from './engine.js';
import { FIRST_MACRO_CONTROLLER, MACRO_SLOTS } from './instrument/macros.js';
import { Random } from './random.js';

const ROUNDS = 3000;
const CONTROLLERS = [1, 2, 7, 10, 11, 64, 66, 67, 68, 74, 6, 100, 101];

/** Plays every branch until V8 has compiled it, then resets. Call before a live engine is heard. */
export function warmUp(engine: Engine): void {
  const random = new Random(1);
  const pick = (count: number): number => {
    random.draw();
    return Math.floor(((random.value + 1) / 2) * count);
  };
  const left = new Float32Array(128);
  const right = new Float32Array(128);
  for (let round = 0; round < ROUNDS; round++) {
    engine.message(0x90, 48 + pick(40), pick(128));
    engine.message(0x80, 48 + pick(40), pick(128));
    engine.message(0xb0, CONTROLLERS[pick(CONTROLLERS.length)], pick(128));
    engine.message(0xb0, FIRST_MACRO_CONTROLLER + pick(MACRO_SLOTS.length), pick(128));
    engine.message(0xe0, pick(128), pick(128));
    engine.render(left, right, 0, 1 + pick(8));
  }
  engine.reset();
}
