import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { PointExciter } from './contact.js';

export const HAMMER_PARAMETERS = {
  position: parameter(0.12, 0.005, 0.995, '', 'From the bridge, as a share of the length.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  widthMetres: parameter(0.004, 0, 0.1, 'm', 'The length of string that it touches.'),
  angleDegrees: parameter(10, 0, 90, '°', '0 strikes towards the body, 90 along it.'),
  kilograms: parameter(0.006, 0.0001, 1, 'kg', 'The mass of its head.'),
  metresPerSecond: parameter(2, 0, 20, 'm/s', 'Its speed on arrival.'),
  feltNewtons: parameter(200, 0.1, 1e6, 'N', 'The force that squeezes the felt by a millimetre.'),
  feltExponent: parameter(2.3, 1, 5, '', 'The force grows with this power of the squeeze.'),
};
const Slot = slotsOf(HAMMER_PARAMETERS);

const MILLIMETRE = 1e-3;
/** The action catches a hammer that has come back this far, or has stayed this long. */
const CATCH_METRES = 0.004;
const CATCH_SECONDS = 0.04;

/**
 * A felt hammer by the non-iterative scheme of Ducceschi, Bilbao, Willemsen and Serafin (2021), eq. 36:
 * the felt's potential is ψ²/2, and ψ is a state of its own, moved by an explicit gradient.
 */
export class Hammer extends PointExciter {
  private kilograms = Number.NaN;
  private headMetres = Number.NaN;
  /** The head's backward difference, in m/s. */
  private speed = Number.NaN;
  /** ψ. It is kept non-negative, which stands for the sign κ of eq. 27a. */
  private rootEnergy = Number.NaN;
  private gradient = Number.NaN;
  private gradientAtMillimetre = Number.NaN;
  private gradientExponent = Number.NaN;
  private frames = 0;

  clear(): void {
    this.touching = false;
  }

  strike(): void {
    const { values } = this.parameters;
    const exponent = values[Slot.feltExponent];
    this.placement.position = values[Slot.position];
    this.placement.across = values[Slot.across];
    this.placement.widthMetres = values[Slot.widthMetres];
    this.placement.angleRadians = (values[Slot.angleDegrees] * Math.PI) / 180;
    this.placement.moved = true;
    this.kilograms = values[Slot.kilograms];
    this.speed = values[Slot.metresPerSecond];
    this.rootEnergy = 0;
    this.gradientAtMillimetre = Math.sqrt(((values[Slot.feltNewtons] / MILLIMETRE) * (exponent + 1)) / 2);
    this.gradientExponent = (exponent - 1) / 2;
    this.frames = 0;
    this.touching = true;
  }

  linearise(): void {
    const step = this.context.stepSeconds;
    // The head starts wherever the string is, so a ringing string is struck on time too.
    if (this.frames === 0) this.headMetres = this.displacement;
    const squeeze = this.headMetres - this.displacement;
    const closing = (this.speed - this.freeVelocity) * step;
    // Eq. 27b: the gradient that would empty the felt in this step.
    const emptying = closing < 0 ? -this.rootEnergy / closing : 0;
    let gradient = emptying;
    if (squeeze > 0) {
      gradient = this.gradientAtMillimetre * (squeeze / MILLIMETRE) ** this.gradientExponent;
      // Felt only pushes.
      if (2 * this.rootEnergy + gradient * closing < 0) gradient = emptying;
    }
    const stiffness = (gradient * gradient * step) / 2;
    const recoil = 1 + (stiffness * step) / (2 * this.kilograms);
    this.gradient = gradient;
    this.sourceNewtons = (gradient * this.rootEnergy + stiffness * this.speed) / recoil;
    this.resistance = stiffness / recoil;
  }

  commit(): void {
    const step = this.context.stepSeconds;
    const slowing = (this.force * step) / this.kilograms;
    const closing = (this.speed - slowing / 2 - this.velocity) * step;
    this.rootEnergy = Math.abs(this.rootEnergy + this.gradient * closing);
    this.speed -= slowing;
    this.headMetres += this.speed * step;
    const late = ++this.frames * step > CATCH_SECONDS;
    if (this.displacement - this.headMetres > CATCH_METRES || late) {
      this.lostJoules += (this.kilograms * this.speed ** 2 + this.rootEnergy ** 2) / 2;
      this.touching = false;
    }
  }

  storedJoules(): number {
    return this.touching ? (this.kilograms * this.speed ** 2 + this.rootEnergy ** 2) / 2 : 0;
  }
}
