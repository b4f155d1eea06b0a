import { type Context, NEPERS_PER_DECIBEL } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import { Row, Setting } from '../kernels/layout.js';
import type { BodyMode } from './body-modes.js';
import { ModalResonator } from './modal-resonator.js';
import type { Placement } from './placement.js';

export const BODY_PARAMETERS = {
  size: parameter(1, 0.05, 8, '', 'Scales the body: 2 lowers every mode by an octave.'),
  damping: parameter(1, 0.01, 20, '', 'Scales the loss of every mode.'),
  tiltDecibels: parameter(0, -12, 12, 'dB/octave', 'Tilts `response` about 1 kHz.'),
};
const Slot = slotsOf(BODY_PARAMETERS);

/** A body as one ear hears it. Its output is a sum of modal velocities, so it holds no constant term. */
export class Body extends ModalResonator {
  private readonly hertz: Float64Array;
  private readonly decaysPerSecond: Float64Array;
  private readonly kilograms: Float64Array;
  private readonly radiation: Float64Array;

  constructor(context: Context, parameters: Parameters, modes: BodyMode[], ear: number) {
    super(context, parameters, modes.length);
    const rising = modes.toSorted((a, b) => a.hertz - b.hertz);
    this.hertz = Float64Array.from(rising, (mode) => mode.hertz);
    this.decaysPerSecond = Float64Array.from(rising, (mode) => mode.decayPerSecond);
    this.kilograms = Float64Array.from(rising, (mode) => mode.kilograms);
    this.radiation = Float64Array.from(rising, (mode) => mode.radiation[ear]);
    this.bank.settings[Setting.readsIncrement] = 1;
  }

  protected writeModes(): void {
    const { values } = this.parameters;
    const { rows, settings, capacity } = this.bank;
    const step = this.context.stepSeconds;
    const size = values[Slot.size];
    const tilt = (values[Slot.tiltDecibels] * NEPERS_PER_DECIBEL) / Math.LN2;
    for (let mode = 0; mode < this.hertz.length; mode++) {
      const hertz = this.hertz[mode] / size;
      const angle = 2 * Math.PI * hertz * step;
      // An increment overstates the centred velocity by 1 / cos(angle / 2).
      const exactness = Math.cos(Math.min(angle, Math.PI) / 2);
      rows[Row.angle * capacity + mode] = angle;
      rows[Row.decay * capacity + mode] = (this.decaysPerSecond[mode] * values[Slot.damping] * step) / size;
      rows[Row.inverseMass * capacity + mode] = (step * step) / (this.kilograms[mode] * size);
      rows[Row.pickup * capacity + mode] = (this.radiation[mode] * (hertz / 1000) ** tilt * exactness) / step;
    }
    settings[Setting.modeCount] = this.hertz.length;
    this.fundamentalHertz = this.hertz[0] / size;
    // The string with this lowest mode and this modal mass.
    this.impedance = 4 * this.kilograms[0] * this.hertz[0];
  }

  /** No geometry is known, so shapes vary as a free bar's do, with every mode at full swing at the bridge. */
  protected writeShape(row: number, placement: Placement): void {
    const { rows, capacity } = this.bank;
    for (let mode = 0; mode < this.hertz.length; mode++) {
      rows[row * capacity + mode] = Math.cos(Math.PI * (mode + 1) * placement.position);
    }
  }

  protected placeInput(placement: Placement): void {
    placement.position = 0;
  }
}
