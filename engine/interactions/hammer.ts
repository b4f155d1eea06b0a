import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Collision } from './collision.js';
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
  lossSecondsPerMetre: parameter(0, 0, 100, 's/m', 'Hunt-Crossley loss: how dead the felt is.'),
};
const Slot = slotsOf(HAMMER_PARAMETERS);

/** The action catches a hammer that has come back this far, or has stayed this long. */
const CATCH_METRES = 0.004;
const CATCH_SECONDS = 0.04;

/** A felt hammer (Ducceschi, Bilbao, Willemsen and Serafin 2021, eq. 36). */
export class Hammer extends PointExciter {
  private readonly felt = new Collision(this.context.stepSeconds);
  private kilograms = Number.NaN;
  private headMetres = Number.NaN;
  /** The head's backward difference, in m/s. */
  private speed = Number.NaN;
  private previousSqueeze = Number.NaN;
  private frames = 0;

  clear(): void {
    this.touching = false;
  }

  strike(): void {
    const { felt } = this;
    const { values } = this.parameters;
    this.placement.position = values[Slot.position];
    this.placement.across = values[Slot.across];
    this.placement.widthMetres = values[Slot.widthMetres];
    this.placement.angleRadians = (values[Slot.angleDegrees] * Math.PI) / 180;
    this.placement.moved = true;
    this.kilograms = values[Slot.kilograms];
    this.speed = values[Slot.metresPerSecond];
    felt.rootEnergy = 0;
    felt.newtons = values[Slot.feltNewtons];
    felt.exponent = values[Slot.feltExponent];
    felt.lossSecondsPerMetre = values[Slot.lossSecondsPerMetre];
    felt.tune();
    this.frames = 0;
    this.touching = true;
  }

  linearise(): void {
    const { felt } = this;
    const step = this.context.stepSeconds;
    const headAdmittance = step / (2 * this.kilograms);
    felt.freeSpeed = this.speed - this.terminal.freeVelocity;
    felt.admittance = this.terminal.admittance + headAdmittance;
    if (this.frames === 0) {
      // The head starts wherever the string is, so a ringing string is struck on time too.
      this.headMetres = this.terminal.displacement;
      this.previousSqueeze = -Math.abs(felt.freeSpeed) * step;
    }
    const squeeze = this.headMetres - this.terminal.displacement;
    felt.squeezeMetres = (squeeze + this.previousSqueeze) / 2;
    this.previousSqueeze = squeeze;
    felt.linearise();
    const recoil = 1 + felt.resistance * headAdmittance;
    this.terminal.sourceNewtons = (felt.restNewtons + felt.resistance * this.speed) / recoil;
    this.terminal.resistance = felt.resistance / recoil;
  }

  commit(): void {
    const { felt } = this;
    const step = this.context.stepSeconds;
    const slowing = (this.terminal.force * step) / this.kilograms;
    felt.speed = this.speed - slowing / 2 - this.terminal.velocity;
    felt.commit();
    this.lostJoules += felt.heatJoules;
    this.speed -= slowing;
    this.headMetres += this.speed * step;
    const late = ++this.frames * step > CATCH_SECONDS;
    if (this.terminal.displacement - this.headMetres > CATCH_METRES || late) {
      this.lostJoules += (this.kilograms * this.speed ** 2 + felt.rootEnergy ** 2) / 2;
      this.touching = false;
    }
  }

  storedJoules(): number {
    return this.touching ? (this.kilograms * this.speed ** 2 + this.felt.rootEnergy ** 2) / 2 : 0;
  }
}
