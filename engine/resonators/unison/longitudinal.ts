import type { Context } from '../../context.js';
import type { Parameters } from '../../instrument/parameters.js';
import type { Bank } from '../../kernels/kernels.js';
import { Cell, FADE_START_RADIANS, Row, Setting } from '../../kernels/layout.js';
import { PullCell } from '../../kernels/pull.js';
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
  /** False once it has faded out, from when it costs nothing. */
  sounding = false;
  private fading = false;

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
    this.bank.cells[PullCell.mean] = 0;
    this.bank.cells[PullCell.peak] = 0;
    this.sounding = false;
  }

  /** Brings it back to full strength. */
  wake(): void {
    const coupling = this.parameters.values[Slot.longitudinalCoupling];
    this.bank.cells[PullCell.gain] = coupling;
    this.bank.cells[PullCell.fall] = 0;
    this.sounding = coupling > 0;
    this.fading = false;
  }

  fade(): void {
    const { cells } = this.bank;
    if (!this.fading) cells[PullCell.fall] = (cells[PullCell.gain] * this.context.stepSeconds) / FADE_SECONDS;
    this.fading = true;
  }

  /** Once a tick, while it sounds. */
  follow(): void {
    const { values } = this.parameters;
    const { cells } = this.bank;
    const modulus = (this.strings * values[Slot.stretchNewtons]) / 4;
    const newtons = this.strings * this.wire.newtons;
    cells[PullCell.scale] = modulus / (newtons * newtons);
    cells[PullCell.limit] = modulus * STEEPEST * STEEPEST;
    if (!this.fading) cells[PullCell.gain] = values[Slot.longitudinalCoupling];
    else this.sounding = cells[PullCell.gain] > 0;
  }

  /** A bend changes the tension, which leaves these modes where they are. */
  override update(): void {
    this.writeModes();
    this.writeShape(Row.port);
    this.bank.cells[Cell.pitchRatio] = 1;
    this.context.kernels.retune(this.bank.id);
  }

  /** Adds the pull to the transverse force on the bridge, from which it is worked out. */
  addTo(strings: Bank, frames: number): void {
    this.context.kernels.pull(this.bank.id, strings.id, frames);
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
    this.bank.cells[PullCell.tracking] = -Math.expm1(-4 * Math.PI * hertz * step);
  }

  protected writeShape(row: number): void {
    const { rows, capacity } = this.bank;
    for (let mode = 0; mode < MAX_MODES; mode++) rows[row * capacity + mode] = FIRST_MODE_SHARE / (mode + 1);
  }

  protected placeInput(): void {}
}
