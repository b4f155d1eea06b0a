import type { Context } from '../context.js';
import { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Bank } from '../kernels/kernels.js';
import { Setting } from '../kernels/layout.js';
import { Placement } from './placement.js';

/**
 * Something that vibrates, with ports for interactions. Its kernel predicts the ports' motion in the
 * bank's cells and takes their forces from there, so an interaction never knows what it is playing.
 */
export abstract class Resonator extends EnergeticPart {
  /** Bend and vibrato. The voice sets it on each tick, and interactions multiply it. */
  pitchRatio = Number.NaN;
  /** The damper's nepers per second. */
  dampingPerSecond = Number.NaN;
  /** The lowest mode, before `pitchRatio`. */
  fundamentalHertz = Number.NaN;
  /** Force over velocity for a wave, in kg/s, before `pitchRatio`. A bow sets its force by it. */
  impedance = Number.NaN;
  /** The length that `Placement.position` spans. */
  lengthMetres = Number.NaN;
  /** False when the bank's predicted cells are out of date. */
  predicted = false;
  readonly damperPlacement = new Placement();
  /** The share of the damping that reaches every mode, nodes or not. */
  damperCoverage = Number.NaN;
  readonly ports: Placement[] = [];

  constructor(
    protected readonly context: Context,
    protected readonly parameters: Parameters,
    readonly bank: Bank,
  ) {
    super();
    this.pitchRatio = 1;
    this.dampingPerSecond = 0;
    this.damperCoverage = 1;
    this.lengthMetres = 1;
  }

  /** Stops all motion. */
  abstract clear(): void;
  /** Brings the coefficients up to date, on every tick. `rebuild` is for a new pitch, which cannot wait. */
  abstract update(rebuild: boolean): void;
  /** In an audited engine these two bracket every sample, and keep the lost and supplied joules. */
  abstract beforeAuditedSample(): void;
  abstract afterAuditedSample(): void;

  /** Makes the next port. Only while building. */
  addPort(): Placement {
    const placement = new Placement();
    this.bank.settings[Setting.portCount] = this.ports.push(placement);
    return placement;
  }

  /** Makes `bank.input` a force on the resonator. Only while building, and with no other port. */
  addInput(): void {
    this.addPort();
    this.bank.settings[Setting.driven] = 1;
  }

  /** Advances with no interaction, into `bank.output`. */
  ring(frames: number): void {
    this.context.kernels.ring(this.bank.id, frames);
    this.predicted = false;
  }
}
