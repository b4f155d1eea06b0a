import type { Context, Note } from '../context.js';
import { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Placement, Resonator } from '../resonators/resonator.js';

/** What an interaction is built from. */
export interface InteractionSetup {
  readonly context: Context;
  readonly parameters: Parameters;
  readonly note: Note;
  readonly resonator: Resonator;
  /** Differs from voice to voice. */
  readonly seed: number;
}

/** Something that the player does to a resonator. All methods run on the audio thread. */
export interface Interaction {
  /** Returns to rest, as when built. */
  clear(): void;
  /** A key has gone down. `update` follows. */
  strike(): void;
  /** Nothing holds the note any more. */
  release(): void;
  /** Follows the parameters. Runs on every control tick, before the resonator's own update. */
  update(): void;
}

/**
 * An interaction that exerts a force at a port. For each sample it states a linear law,
 * force = sourceNewtons - resistance * velocity, which the `Junction` then satisfies exactly. However
 * rough the estimate behind that law, the contact's energy books hold.
 */
export abstract class Contact extends EnergeticPart implements Interaction {
  /** While false, the contact costs nothing and exerts no force. */
  touching = false;
  /** Given to `linearise`: the port's displacement, its velocity with no force here, and m/s per newton. */
  displacement = Number.NaN;
  freeVelocity = Number.NaN;
  admittance = Number.NaN;
  /** Set by `linearise`. The resistance, in kg/s, is never negative. */
  sourceNewtons = Number.NaN;
  resistance = Number.NaN;
  /** Given to `commit`: the force on the resonator and the port's centred velocity. */
  force = Number.NaN;
  velocity = Number.NaN;

  protected readonly context: Context;
  protected readonly parameters: Parameters;
  protected readonly resonator: Resonator;
  protected readonly placement: Placement;

  constructor({ context, parameters, resonator }: InteractionSetup) {
    super();
    this.context = context;
    this.parameters = parameters;
    this.resonator = resonator;
    this.placement = resonator.addPort();
    this.force = 0;
  }

  abstract clear(): void;
  abstract strike(): void;
  abstract linearise(): void;
  abstract commit(): void;
  release(): void {}
  update(): void {}
}
