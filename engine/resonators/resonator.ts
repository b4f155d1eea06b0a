import type { Context } from '../context.js';
import { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import type { Bank } from '../kernels/kernels.js';
import { Cell, Row, Setting } from '../kernels/layout.js';

/** Where and how something touches a resonator. */
export class Placement {
  /** From the bridge, as a share of the length. */
  position = 0.5;
  widthMetres = Number.NaN;
  /** 0 pushes towards the body, a quarter turn along it. */
  angleRadians = Number.NaN;
  /** Set this after changing the others. */
  moved = true;

  constructor() {
    this.widthMetres = 0;
    this.angleRadians = 0;
  }
}

/** Changed parameters rebuild the modes at most this often; a rebuild costs far more than a retune. */
const TICKS_BETWEEN_REBUILDS = 8;

/** A linear system as a bank of modes, with ports for interactions. A subclass says what the modes are. */
export abstract class Resonator extends EnergeticPart {
  readonly bank: Bank;
  /** Bend and vibrato. The voice sets it on each tick, and interactions multiply it. */
  pitchRatio = Number.NaN;
  /** The damper's nepers per second. */
  dampingPerSecond = Number.NaN;
  /** The lowest mode, before `pitchRatio`. */
  fundamentalHertz = Number.NaN;
  /** Force over velocity for a wave, in kg/s, before `pitchRatio`. A bow sets its force by it. */
  impedance = Number.NaN;
  /** False when the bank's predicted cells are out of date. */
  predicted = false;
  readonly damperPlacement = new Placement();
  /** The share of the damping that reaches every mode, nodes or not. */
  damperCoverage = Number.NaN;
  private readonly ports: Placement[] = [];
  private ticksSinceRebuild = 0;
  private readonly previousIncrements: Float64Array;

  constructor(
    protected readonly context: Context,
    protected readonly parameters: Parameters,
    maxModes: number,
  ) {
    super();
    this.bank = context.kernels.addBank(maxModes);
    this.previousIncrements = new Float64Array(context.audited ? this.bank.capacity : 0);
    this.pitchRatio = 1;
    this.dampingPerSecond = 0;
    this.damperCoverage = 1;
  }

  /** Writes the angle, decay, inverse mass, pickup and stretch rows, the mode count and the fields above. */
  protected abstract writeModes(): void;
  /** Writes each mode's shape at a placement into a row. */
  protected abstract writeShape(row: number, placement: Placement): void;
  /** Where a pickup's force enters when the resonator is shared. */
  protected abstract placeInput(placement: Placement): void;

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

  /** Stops all motion and forgets the modes. */
  clear(): void {
    const { rows, settings, capacity } = this.bank;
    for (let index = 0; index < (Row.port + this.ports.length) * capacity; index++) rows[index] = 0;
    settings[Setting.modeCount] = 0;
    this.predicted = false;
  }

  /** Brings the coefficients up to date. `rebuild` is for a new pitch, which cannot wait. */
  update(rebuild: boolean): void {
    const { cells, settings, id } = this.bank;
    const due = this.ticksSinceRebuild >= TICKS_BETWEEN_REBUILDS;
    this.ticksSinceRebuild = Math.min(this.ticksSinceRebuild + 1, TICKS_BETWEEN_REBUILDS);
    const rebuilding = rebuild || (due && this.parameters.changed);
    if (rebuilding) {
      this.writeModes();
      if (settings[Setting.driven]) this.placeInput(this.ports[0]);
      this.parameters.changed = false;
      this.ticksSinceRebuild = 0;
    }
    for (let port = 0; port < this.ports.length; port++) {
      if (!rebuilding && !this.ports[port].moved) continue;
      this.writeShape(Row.port + port, this.ports[port]);
      this.ports[port].moved = false;
      this.predicted = false;
    }
    const damperMoved = rebuilding || this.damperPlacement.moved;
    if (damperMoved) this.writeDamper();
    const damping = this.dampingPerSecond * this.context.stepSeconds;
    if (damperMoved || cells[Cell.pitchRatio] !== this.pitchRatio || cells[Cell.damping] !== damping) {
      cells[Cell.pitchRatio] = this.pitchRatio;
      cells[Cell.damping] = damping;
      this.context.kernels.retune(id);
      this.predicted = false;
    }
  }

  /** Advances with no interaction, into `bank.output`. */
  ring(frames: number): void {
    this.context.kernels.ring(this.bank.id, frames);
    this.predicted = false;
  }

  /** A dashpot's own share of each mode goes with the square of the shape under it. */
  private writeDamper(): void {
    const { rows, settings, capacity } = this.bank;
    const first = Row.damper * capacity;
    this.writeShape(Row.damper, this.damperPlacement);
    this.damperPlacement.moved = false;
    for (let mode = first; mode < first + settings[Setting.modeCount]; mode++) {
      rows[mode] = this.damperCoverage + (1 - this.damperCoverage) * 2 * rows[mode] * rows[mode];
    }
  }

  /** The discrete energy of the centred scheme, with Ψ²/2 for the stretch (Russo et al. 2024, eq. 33). */
  storedJoules(): number {
    const { rows, cells, settings, capacity } = this.bank;
    let joules = 0;
    let stretch = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const increment = rows[Row.increment * capacity + mode];
      const product = rows[mode] * (rows[mode] - increment);
      const kinetic = (1 - rows[Row.loss * capacity + mode] / 2) * increment * increment;
      joules +=
        (kinetic + rows[Row.stiffness * capacity + mode] * product) / rows[Row.gain * capacity + mode];
      stretch += rows[Row.stretch * capacity + mode] * product;
    }
    return (joules + cells[Cell.stretchModulus] * stretch * stretch) / 2;
  }

  /** In an audited engine, these two bracket every sample. */
  beforeAuditedSample(): void {
    const { rows, capacity } = this.bank;
    for (let mode = 0; mode < capacity; mode++)
      this.previousIncrements[mode] = rows[Row.increment * capacity + mode];
  }

  afterAuditedSample(): void {
    const { rows, settings, capacity, input } = this.bank;
    const force = settings[Setting.driven] ? input[0] : 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const travel = (rows[Row.increment * capacity + mode] + this.previousIncrements[mode]) / 2;
      this.lostJoules +=
        (rows[Row.loss * capacity + mode] * travel * travel) / rows[Row.gain * capacity + mode];
      this.suppliedJoules += force * rows[Row.port * capacity + mode] * travel;
    }
  }
}
