import type { Context } from '../context.js';
import type { Parameters } from '../instrument/parameters.js';
import { Cell, Row, Setting } from '../kernels/layout.js';
import type { Placement } from './placement.js';
import { Resonator } from './resonator.js';

/** Changed parameters rebuild the modes at most this often; a rebuild costs far more than a retune. */
const TICKS_BETWEEN_REBUILDS = 8;

/** A resonator as a bank of modes. A subclass says what the modes are. */
export abstract class ModalResonator extends Resonator {
  /** `writeModes` may set this if the shapes at the ports are as they were, which saves writing them again. */
  protected shapesKept = false;
  private ticksSinceRebuild = 0;
  private readonly previousIncrements: Float64Array;

  constructor(context: Context, parameters: Parameters, maxModes: number) {
    super(context, parameters, context.kernels.addBank(maxModes));
    this.previousIncrements = new Float64Array(context.audited ? this.bank.capacity : 0);
  }

  /** Writes the angle, decay, inverse mass, pickup and stretch rows, the mode count the pitch and the impedance. */
  protected abstract writeModes(): void;
  /** Writes each mode's shape at a placement into a row. */
  protected abstract writeShape(row: number, placement: Placement): void;
  /** Where a pickup's force enters when the resonator is shared. */
  protected abstract placeInput(placement: Placement): void;

  /** Each mode's shape at a point, for pictures. Not for the audio path. */
  shapeAt(placement: Placement): Float64Array {
    const { rows, settings, capacity } = this.bank;
    this.writeShape(Row.force, placement);
    return Float64Array.from(rows.subarray(Row.force * capacity).subarray(0, settings[Setting.modeCount]));
  }

  clear(): void {
    const { rows, settings, capacity } = this.bank;
    rows.fill(0, 0, (Row.port + this.ports.length) * capacity);
    settings[Setting.modeCount] = 0;
    this.predicted = false;
  }

  update(rebuild: boolean): void {
    const { cells, settings, id } = this.bank;
    const { handling } = this;
    const due = this.ticksSinceRebuild >= TICKS_BETWEEN_REBUILDS;
    this.ticksSinceRebuild = Math.min(this.ticksSinceRebuild + 1, TICKS_BETWEEN_REBUILDS);
    const rebuilding = rebuild || (due && this.parameters.changed);
    let reshaped = false;
    if (rebuilding) {
      const count = settings[Setting.modeCount];
      if (rebuild) this.writeModesKeepingOutput();
      else this.writeModes();
      reshaped = !this.shapesKept || settings[Setting.modeCount] !== count || settings[Setting.driven] !== 0;
      if (settings[Setting.driven]) this.placeInput(this.ports[0]);
      this.parameters.changed = false;
      this.ticksSinceRebuild = 0;
    }
    for (let port = 0; port < this.ports.length; port++) {
      if (!reshaped && !this.ports[port].moved) continue;
      this.writeShape(Row.port + port, this.ports[port]);
      this.ports[port].moved = false;
      this.predicted = false;
    }
    const damperMoved = reshaped || this.damperPlacement.moved;
    if (damperMoved) this.writeDamper();
    const damping = handling.dampingPerSecond * this.context.stepSeconds;
    if (
      rebuilding ||
      damperMoved ||
      cells[Cell.pitchRatio] !== handling.pitchRatio ||
      cells[Cell.damping] !== damping
    ) {
      cells[Cell.pitchRatio] = handling.pitchRatio;
      cells[Cell.damping] = damping;
      this.context.kernels.retune(id);
      this.predicted = false;
    }
  }

  /**
   * A glide changes the pickup weights in steps, which would be heard as a buzz. Scaling the motion to
   * match avoids that, and is what a bow wants too: its amplitude falls as the pitch rises.
   */
  private writeModesKeepingOutput(): void {
    const { rows, settings, capacity } = this.bank;
    const before = rows[Row.pickup * capacity];
    this.writeModes();
    const scale = before / rows[Row.pickup * capacity];
    if (settings[Setting.readsIncrement] || !(scale > 0.5 && scale < 2)) return;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      rows[mode] *= scale;
      rows[Row.increment * capacity + mode] *= scale;
    }
  }

  /** A dashpot's own share of each mode goes with the square of the shape under it. */
  private writeDamper(): void {
    const { rows, settings, capacity } = this.bank;
    const first = Row.damper * capacity;
    this.writeShape(Row.damper, this.damperPlacement);
    this.damperPlacement.moved = false;
    const coverage = this.handling.damperCoverage;
    for (let mode = first; mode < first + settings[Setting.modeCount]; mode++) {
      rows[mode] = coverage + (1 - coverage) * 2 * rows[mode] * rows[mode];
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
