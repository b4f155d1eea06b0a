import { type Context, NEPERS_PER_DECAY } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import { Row, Setting } from '../kernels/layout.js';
import { ModalResonator } from './modal-resonator.js';

export const MASS_PARAMETERS = {
  kilograms: parameter(0.001, 1e-5, 100, 'kg', 'Its mass.'),
  resonanceHertz: parameter(500, 0.1, 10000, 'Hz', 'Its frequency on its own spring, touching nothing.'),
  decaySeconds: parameter(0.1, 0.001, 120, 's', 'Time to fall by 60 dB, touching nothing.'),
};
const Slot = slotsOf(MASS_PARAMETERS);

/** A point mass on a spring (Ducceschi et al. 2021, eq. 54). Its output is the spring's force, in newtons. */
export class Mass extends ModalResonator {
  constructor(context: Context, parameters: Parameters) {
    super(context, parameters, 1);
  }

  protected writeModes(): void {
    const { values } = this.parameters;
    const { rows, settings, capacity } = this.bank;
    const step = this.context.stepSeconds;
    const kilograms = values[Slot.kilograms];
    const radiansPerSecond = 2 * Math.PI * values[Slot.resonanceHertz];
    rows[Row.angle * capacity] = radiansPerSecond * step;
    rows[Row.decay * capacity] = (NEPERS_PER_DECAY / values[Slot.decaySeconds]) * step;
    rows[Row.inverseMass * capacity] = (step * step) / kilograms;
    const stiffness = kilograms * radiansPerSecond * radiansPerSecond;
    // A spring that a controller stiffens keeps its energy, and so gives up some of its stretch.
    rows[Row.displacement] *= Math.sqrt(Math.min(rows[Row.pickup * capacity] / stiffness, 1));
    rows[Row.pickup * capacity] = stiffness;
    settings[Setting.modeCount] = 1;
    this.fundamentalHertz = values[Slot.resonanceHertz];
    // The string with this lowest mode and this modal mass.
    this.impedance = 4 * kilograms * this.fundamentalHertz;
  }

  protected writeShape(row: number): void {
    this.bank.rows[row * this.bank.capacity] = 1;
  }

  protected placeInput(): void {}
}
