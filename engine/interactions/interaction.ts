import type { Context, Note } from '../context.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Resonator } from '../resonators/resonator.js';
import type { Contact } from './contact.js';

/** What an interaction is built from. */
export interface InteractionSetup {
  readonly context: Context;
  readonly parameters: Parameters;
  readonly note: Note;
  /** The resonator that it is `on`. */
  readonly resonator: Resonator;
  /** The one that it is `against`, which takes the opposite force. */
  readonly against?: Resonator;
  /** Differs from voice to voice. */
  readonly seed: number;
}

/** Something that acts on a resonator. All methods run on the audio thread. */
export interface Interaction {
  /** The points at which it exerts a force. */
  readonly contacts: readonly Contact[];
  /** Returns to rest, as when built. */
  clear(): void;
  /** A key has gone down. `update` and `follow` come next. */
  strike(): void;
  /** Nothing holds the note any more. */
  release(): void;
  /** Follows the parameters. Runs on every control tick, before the resonators' own update. */
  update(): void;
  /** Runs after the resonators' update, when their pitch, length and impedance are current. */
  follow(): void;
}
