import type { Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import type { PartOf } from '../../instrument/part-schema.js';
import type { Junction } from '../../interactions/junction.js';
import { Cell, MODE_ALIGNMENT, Row, Setting } from '../../kernels/layout.js';
import { PullCell } from '../../kernels/pull.js';
import { ModalResonator } from '../modal-resonator.js';
import type { Placement } from '../placement.js';
import { LongitudinalMotion } from './longitudinal.js';
import { FIRST_MODE, UnisonModes } from './modes.js';
import { Slot } from './parameters.js';

/** About 40 ms, which holds the lowest period. */
const TICKS_BETWEEN_REVIEWS = 32;
/** Changed losses are written at most this often. */
const TICKS_BETWEEN_WRITES = 16;
/** Against the note's strongest mode at its start: modes are dropped 80 dB below it, phantom partials 60 dB. */
const NEGLIGIBLE_SHARE = 1e-4;
const NEGLIGIBLE_PULL_SHARE = 1e-3;

/**
 * The strings of one key, each in two planes, joined by the bridge. They ring as the normal modes of that
 * whole, so that beats and the two stages of decay cost no more than free strings do. The output is the
 * force on the bridge, in newtons.
 */
export class Unison extends ModalResonator {
  /** A hammer that is the only contact may raise this while it touches, before `update`. */
  substeps = 1;
  private readonly note: Note;
  private readonly modes: UnisonModes;
  private readonly longitudinal: LongitudinalMotion;
  /** The note's pitch when the strings were chosen. A glide bends them from there. */
  private chosenHertz = Number.NaN;
  /** The modes are to be solved again: now, or when next touched. */
  private solveNow = false;
  private outdated = false;
  /** Samples since the last update in which an interaction had hold of the strings. */
  private heldFrames = 0;
  private freeTicks = 0;
  private ticksSinceWritten = 0;
  private strongestNewtons = Number.NaN;
  private measuredNewtons = Number.NaN;

  constructor(setup: ResonatorSetup, description: PartOf<'unison'>) {
    super(setup.context, setup.parameters, description.maxModes);
    this.note = setup.note;
    this.modes = new UnisonModes(setup, description, this.bank);
    this.longitudinal = new LongitudinalMotion(setup.context, setup.parameters, this.modes.wire);
  }

  override clear(): void {
    super.clear();
    this.longitudinal.clear();
    this.strongestNewtons = 0;
    this.substeps = 1;
  }

  override update(): void {
    const { settings } = this.bank;
    const { modes, parameters, note, longitudinal } = this;
    const fresh = settings[Setting.modeCount] === 0;
    if (fresh) {
      modes.choose();
      this.chosenHertz = note.pitchHertz;
    }
    let struck = fresh;
    for (let port = 0; port < this.ports.length; port++) struck ||= this.ports[port].moved;
    this.outdated ||= parameters.changed;
    // Solving again would click in a ringing note, so it waits for the next blow.
    this.solveNow =
      fresh || (struck && this.outdated && this.freeTicks > 0 && note.pitchHertz === this.chosenHertz);
    const touched = struck || this.heldFrames > 0;
    this.heldFrames = 0;
    this.freeTicks = touched ? 0 : this.freeTicks + 1;

    const newStep = this.substeps !== modes.substeps;
    if (newStep) this.leaveStep();
    modes.substeps = this.substeps;
    const restored = touched && settings[Setting.modeCount] < modes.count;
    const due = parameters.changed && this.ticksSinceWritten >= TICKS_BETWEEN_WRITES;
    this.ticksSinceWritten = Math.min(this.ticksSinceWritten + 1, TICKS_BETWEEN_WRITES);
    const reshaped = this.solveNow || newStep;
    const written = reshaped || restored || due;
    if (written) this.writeModes();
    this.writePorts(reshaped);
    this.retune(this.writeDamperRow(reshaped) || written);
    if (newStep) this.enterStep();

    if (touched) longitudinal.wake();
    if (this.solveNow) {
      longitudinal.strings = modes.strings;
      longitudinal.update();
    }
    if (longitudinal.sounding) longitudinal.follow();
    if (this.freeTicks % TICKS_BETWEEN_REVIEWS === 1) this.review();
  }

  /** Advances under its only contact, in `substeps` steps for each sample. */
  stepFinely(junction: Junction, frames: number): void {
    const { kernels, audited } = this.context;
    kernels.stepList[0] = this.bank.id;
    for (let frame = 0; frame < frames; frame++) {
      for (let substep = 0; substep < this.substeps; substep++) {
        if (audited && substep > 0) {
          this.afterAuditedSample();
          this.beforeAuditedSample();
        }
        junction.solve();
        kernels.step(1, frame);
      }
    }
  }

  override ring(frames: number): void {
    super.ring(frames);
    this.heldFrames -= frames;
  }

  /** Runs once the frames are in `bank.output`, however they were advanced. */
  finish(frames: number): void {
    this.heldFrames += frames;
    if (this.longitudinal.sounding) this.longitudinal.addTo(this.bank, frames);
  }

  protected writeModes(): void {
    const { modes } = this;
    if (this.solveNow) {
      modes.solve();
      this.outdated = false;
    }
    modes.writeSteps();
    this.parameters.changed = false;
    this.ticksSinceWritten = 0;
    const { settings } = this.bank;
    if (this.freeTicks === 0) settings[Setting.modeCount] = modes.count;
    this.dropFrom(modes.count);
    this.fundamentalHertz = modes.wire.hertz;
    this.lengthMetres = modes.wire.lengthMetres;
    this.impedance = modes.strings * Math.sqrt(modes.wire.newtons * modes.wire.kilogramsPerMetre);
  }

  protected writeShape(row: number, placement: Placement): void {
    this.modes.writeShape(row, placement);
  }

  protected placeInput(): void {}

  private writePorts(reshaped: boolean): void {
    for (let port = 0; port < this.ports.length; port++) {
      if (!reshaped && !this.ports[port].moved) continue;
      this.writeShape(Row.port + port, this.ports[port]);
      this.ports[port].moved = false;
      this.predicted = false;
    }
  }

  /** Covers the dropped modes too, which a blow brings back. Returns whether anything was written. */
  private writeDamperRow(reshaped: boolean): boolean {
    const { damperPlacement } = this;
    const { damperCoverage } = this.handling;
    if (!reshaped && !damperPlacement.moved) return false;
    const { rows, capacity } = this.bank;
    this.writeShape(Row.damper, damperPlacement);
    damperPlacement.moved = false;
    for (let at = Row.damper * capacity, end = at + this.modes.count; at < end; at++)
      rows[at] = damperCoverage + (1 - damperCoverage) * 2 * rows[at] * rows[at];
    return true;
  }

  private retune(written: boolean): void {
    const { cells, id } = this.bank;
    this.handling.pitchRatio *= this.note.pitchHertz / this.chosenHertz;
    const nepersPerSecond = this.handling.dampingPerSecond * this.parameters.values[Slot.damperShare];
    const damping = (nepersPerSecond * this.context.stepSeconds) / this.substeps;
    if (!written && cells[Cell.pitchRatio] === this.handling.pitchRatio && cells[Cell.damping] === damping)
      return;
    cells[Cell.pitchRatio] = this.handling.pitchRatio;
    cells[Cell.damping] = damping;
    this.context.kernels.retune(id);
    this.predicted = false;
  }

  /** Puts each mode's velocity over its frequency where its increment was. That holds for any step. */
  private leaveStep(): void {
    const { rows, settings, capacity } = this.bank;
    rows[0] = 0;
    rows[Row.increment * capacity] = 0;
    for (let mode = FIRST_MODE; mode < settings[Setting.modeCount]; mode++) {
      const stiffness = rows[Row.stiffness * capacity + mode];
      const at = Row.increment * capacity + mode;
      rows[at] = (rows[at] - (rows[mode] * stiffness) / 2) / Math.sqrt(stiffness * (1 - stiffness / 4));
    }
  }

  private enterStep(): void {
    const { rows, settings, capacity } = this.bank;
    for (let mode = FIRST_MODE; mode < settings[Setting.modeCount]; mode++) {
      const stiffness = rows[Row.stiffness * capacity + mode];
      const at = Row.increment * capacity + mode;
      rows[at] = (rows[mode] * stiffness) / 2 + rows[at] * Math.sqrt(stiffness * (1 - stiffness / 4));
    }
  }

  private dropFrom(first: number): void {
    const { rows, settings, capacity } = this.bank;
    rows.fill(0, first, capacity);
    rows.fill(0, Row.increment * capacity + first, (Row.increment + 1) * capacity);
    settings[Setting.modeCount] = Math.min(settings[Setting.modeCount], first);
  }

  /** Drops the highest modes once they have died away, a vector at a time. */
  private review(): void {
    const { settings } = this.bank;
    let count = settings[Setting.modeCount];
    if (this.freeTicks === 1) {
      this.measure(FIRST_MODE, count);
      this.strongestNewtons = this.measuredNewtons;
    }
    const negligible = NEGLIGIBLE_SHARE * this.strongestNewtons;
    while (count > MODE_ALIGNMENT) {
      const first = count - 1 - ((count - 1) % MODE_ALIGNMENT);
      this.measure(first, count);
      if (this.measuredNewtons > negligible) break;
      count = first;
    }
    if (count < settings[Setting.modeCount]) this.dropFrom(count);
    const { cells } = this.longitudinal.bank;
    const spent = cells[PullCell.peak] <= NEGLIGIBLE_PULL_SHARE * this.strongestNewtons;
    if (spent && this.freeTicks > 1) this.longitudinal.fade();
    cells[PullCell.peak] = 0;
  }

  /** The largest amplitude on the bridge among these modes. */
  private measure(first: number, end: number): void {
    const { rows, capacity } = this.bank;
    let most = 0;
    for (let mode = first; mode < end; mode++) {
      const increment = rows[Row.increment * capacity + mode];
      const swing =
        rows[mode] * (rows[mode] - increment) +
        (increment * increment) / rows[Row.stiffness * capacity + mode];
      most = Math.max(most, swing * rows[Row.pickup * capacity + mode] ** 2);
    }
    this.measuredNewtons = Math.sqrt(most);
  }
}
