import type { Context } from '../context.js';
import { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Bank } from '../kernels/kernels.js';
import { Cell, Setting } from '../kernels/layout.js';
import { Handling } from './handling.js';
import { Placement } from './placement.js';

/**
 * Something that vibrates, with ports for interactions. Its kernel predicts the ports' motion in the
 * bank's cells and takes their forces from there, so an interaction never knows what it is playing.
 */
export abstract class Resonator extends EnergeticPart {
  readonly handling = new Handling();
  /** The lowest mode, before `pitchRatio`. */
  fundamentalHertz = Number.NaN;
  /** Force over velocity for a wave, in kg/s, before `pitchRatio`. A bow sets its force by it. */
  impedance = Number.NaN;
  /** The length that `Placement.position` spans. */
  lengthMetres = Number.NaN;
  /** False when the bank's predicted cells are out of date. */
  predicted = false;
  readonly damperPlacement = new Placement();
  readonly ports: Placement[] = [];

  constructor(
    protected readonly context: Context,
    protected readonly parameters: Parameters,
    readonly bank: Bank,
  ) {
    super();
    this.lengthMetres = 1;
  }

  /** For a subclass. Code that serves many classes reads `handling` itself. */
  protected get pitchRatio(): number {
    return this.handling.pitchRatio;
  }

  protected get dampingPerSecond(): number {
    return this.handling.dampingPerSecond;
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

  /** An idle port takes no force, and the kernels need not predict its motion. */
  setIdle(port: number, idle: boolean): void {
    const { cells } = this.bank;
    const before = cells[Cell.idlePorts] | 0;
    const after = idle ? before | (1 << port) : before & ~(1 << port);
    if (after === before) return;
    cells[Cell.idlePorts] = after;
    this.predicted = false;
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
