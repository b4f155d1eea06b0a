import type { Context } from '../../context.js';
import type { Parameters } from '../../instrument/parameters.js';
import type { Samples } from '../../kernels/kernels.js';
import { Cell, FADE_START_RADIANS, Row, Setting } from '../../kernels/layout.js';
import { ModalResonator } from '../modal-resonator.js';
import { Slot } from './parameters.js';
import type { Wire } from './wire.js';

const MAX_MODES = 8;
/** The share of the squared slope that has the first mode's pattern along the string. */
const FIRST_MODE_SHARE = 0.5;
/** The stretch follows the square of the slope only while that is small. */
const STEEPEST = 0.25;
const FADE_SECONDS = 0.04;

/**
 * The pull along the strings of a key. Stretching adds EA/2 times the mean squared slope to the tension,
 * which holds the sums of the partials' frequencies: the phantom partials. The same square drives the
 * longitudinal modes, one way (Bank and Sujbert 2005). The slope at the bridge stands for the whole string.
 * Nothing here acts back on the strings, so like a pickup it is outside the energy books.
 */
export class LongitudinalMotion extends ModalResonator {
  strings = 1;
  /** The largest force added since the owner last zeroed this. */
  peakNewtons = Number.NaN;
  /** While set, it fades out, and then costs nothing. */
  fading = false;
  /** From 0, when it is at rest, to 1. */
  gain = Number.NaN;
  private meanNewtons = Number.NaN;
  private tracking = Number.NaN;

  constructor(
    context: Context,
    parameters: Parameters,
    private readonly wire: Wire,
  ) {
    super(context, parameters, MAX_MODES);
    this.bank.settings[Setting.readsIncrement] = 1;
    this.addInput();
  }

  override clear(): void {
    super.clear();
    this.meanNewtons = 0;
    this.peakNewtons = 0;
    this.gain = 0;
  }

  /** A bend changes the tension, which leaves these modes where they are. */
  override update(): void {
    this.writeModes();
    this.writeShape(Row.port);
    this.bank.cells[Cell.pitchRatio] = 1;
    this.context.kernels.retune(this.bank.id);
  }

  /** Adds the pull to the transverse force on the bridge, from which it is worked out. */
  addTo(force: Samples, frames: number): void {
    const { values } = this.parameters;
    const { input, output } = this.bank;
    const slopePerNewton = 1 / (this.strings * this.wire.newtons);
    const modulus = (this.strings * values[Slot.stretchNewtons]) / 4;
    const coupling = values[Slot.longitudinalCoupling];
    const { tracking } = this;
    const fall = (Number(this.fading) * this.context.stepSeconds) / FADE_SECONDS;
    let { meanNewtons, peakNewtons, gain } = this;
    for (let frame = 0; frame < frames; frame++) {
      const slope = force[frame] * slopePerNewton;
      const pull = modulus * Math.min(slope * slope, STEEPEST * STEEPEST) - meanNewtons;
      meanNewtons += tracking * pull;
      input[frame] = pull;
    }
    this.ring(frames);
    for (let frame = 0; frame < frames; frame++) {
      gain = Math.max(gain - fall, 0);
      const added = gain * coupling * (input[frame] + output[frame]);
      force[frame] += added;
      if (added > peakNewtons) peakNewtons = added;
    }
    this.meanNewtons = meanNewtons;
    this.peakNewtons = peakNewtons;
    this.gain = gain;
  }

  protected writeModes(): void {
    const { values } = this.parameters;
    const { rows, settings, capacity } = this.bank;
    const { lengthMetres, kilogramsPerMetre, hertz } = this.wire;
    const step = this.context.stepSeconds;
    const lowest =
      (Math.PI * Math.sqrt(values[Slot.stretchNewtons] / kilogramsPerMetre) * step) / lengthMetres;
    const kilograms = (this.strings * kilogramsPerMetre * lengthMetres) / 2;
    for (let mode = 0; mode < MAX_MODES; mode++) {
      const angle = lowest * (mode + 1);
      const heard = angle < FADE_START_RADIANS ? Math.cos(angle / 2) : 0;
      rows[Row.angle * capacity + mode] = angle;
      rows[Row.decay * capacity + mode] = angle * values[Slot.longitudinalDampingRatio];
      rows[Row.inverseMass * capacity + mode] = (step * step) / kilograms;
      rows[Row.pickup * capacity + mode] = (heard * kilograms * angle) / (step * step);
    }
    settings[Setting.modeCount] = MAX_MODES;
    // The mean stretch holds nothing below twice the fundamental but a constant, which makes no sound.
    this.tracking = -Math.expm1(-4 * Math.PI * hertz * step);
  }

  protected writeShape(row: number): void {
    const { rows, capacity } = this.bank;
    for (let mode = 0; mode < MAX_MODES; mode++) rows[row * capacity + mode] = FIRST_MODE_SHARE / (mode + 1);
  }

  protected placeInput(): void {}
}
