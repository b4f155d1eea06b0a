import type { Context } from '../context.js';
import { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Placement } from '../resonators/placement.js';
import type { Resonator } from '../resonators/resonator.js';
import type { Gap } from './gap.js';
import type { Interaction, InteractionSetup } from './interaction.js';
import { Terminal } from './terminal.js';

/**
 * A force at one port, or between two. For each sample it states a linear law,
 * force = sourceNewtons - resistance * velocity, which the `Junction` then satisfies exactly. However
 * rough the estimate behind that law, the contact's energy books hold. Between two resonators,
 * displacement and velocity are those of `resonator` less those of `against`.
 */
export abstract class Contact extends EnergeticPart {
  /** While false, the contact costs nothing and exerts no force. Setting it counts from the next tick. */
  touching = false;
  /** Whether, while touching, it may bring energy in, and so keeps a silent voice alive. */
  excites = false;
  /** Set on ticks and notes: whether any contact of its junction may bring energy in. */
  driven = false;
  readonly terminal = new Terminal();
  /** For a contact that does nothing while it is apart. */
  readonly gap: Gap | undefined = undefined;

  readonly resonator: Resonator;
  readonly port: number;
  readonly placement: Placement;
  readonly against: Resonator | undefined;
  readonly againstPort: number;
  readonly againstPlacement: Placement | undefined;
  protected readonly context: Context;
  protected readonly parameters: Parameters;

  constructor({ context, parameters, resonator, against }: InteractionSetup) {
    super();
    this.context = context;
    this.parameters = parameters;
    this.resonator = resonator;
    this.port = resonator.ports.length;
    this.placement = resonator.addPort();
    this.against = against;
    this.againstPort = against?.ports.length ?? 0;
    this.againstPlacement = against?.addPort();
  }

  /** False skips `linearise` and `commit` for this sample: a cheap way out for a contact that is open. */
  engaged(): boolean {
    return true;
  }

  abstract linearise(): void;
  abstract commit(): void;
}

/** An interaction that is a single contact, through which the player brings energy in. */
export abstract class PointExciter extends Contact implements Interaction {
  readonly contacts: readonly Contact[] = [this];
  override excites = true;

  abstract clear(): void;
  abstract strike(): void;
  release(): void {}
  update(): void {}
  follow(): void {}
}
