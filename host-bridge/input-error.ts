// The class lives with the engine, which refuses a preset that is too large.
export { InputError } from '../engine/input-error.js';
