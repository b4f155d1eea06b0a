import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Contact } from './contact.js';
import type { Interaction, InteractionSetup } from './interaction.js';
import { PowerLaw } from './power-law.js';

export const CONNECTION_PARAMETERS = {
  position: parameter(0.1, 0.0005, 1, '', 'From the bridge, as a share of the length.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  againstPosition: parameter(0.4, 0.0005, 1, '', 'Its place on `against`.'),
  againstAcross: parameter(0.5, 0.005, 0.995, '', 'The other coordinate on `against`.'),
  widthMetres: parameter(0, 0, 1, 'm', 'The size of each end. A wide one passes only the low modes.'),
  springNewtons: parameter(10, 0.001, 1e7, 'N', 'The force that stretches or squeezes it by a millimetre.'),
  exponent: parameter(1, 1, 5, '', 'The force grows with this power of the stretch. 1 is a plain spring.'),
  lossSecondsPerMetre: parameter(0, 0, 100, 's/m', 'Hunt-Crossley loss, which grows with the force.'),
  damping: parameter(0, 0, 1000, 'kg/s', 'A dashpot beside the spring.'),
};
const Slot = slotsOf(CONNECTION_PARAMETERS);

/** The power law for pushing and pulling alike (Ducceschi et al. 2021, eq. 57). ψ has the squeeze's sign. */
class TwoSidedSpring extends PowerLaw {
  /** Given to `linearise`: the squeeze now. */
  presentMetres = Number.NaN;
  /** In kg/s. */
  damping = Number.NaN;

  linearise(): void {
    const { rootScale, rootExponent, squeezeMetres, presentMetres, rootEnergy } = this;
    this.slope = rootScale;
    let trueRoot = rootScale * squeezeMetres;
    if (rootExponent !== 1) {
      this.slope *= rootExponent * Math.abs(presentMetres) ** (rootExponent - 1);
      trueRoot *= Math.abs(squeezeMetres) ** (rootExponent - 1);
    }
    const { slope, admittance, stepSeconds } = this;
    this.dashpot = this.damping + this.lossSecondsPerMetre * Math.abs(slope * rootEnergy);
    this.drift = trueRoot - rootEnergy;
    this.travelMetres =
      (stepSeconds * (this.freeSpeed - admittance * slope * rootEnergy)) /
      (1 + admittance * ((slope * slope * stepSeconds) / 2 + this.dashpot));
    this.steer();
    this.stateLaw();
  }
}

/** A spring from a resonator to another, or to the ground. */
export class Connection extends Contact implements Interaction {
  readonly contacts: readonly Contact[] = [this];
  private readonly spring: TwoSidedSpring;
  private previousMetres = Number.NaN;

  constructor(setup: InteractionSetup) {
    super(setup);
    this.spring = new TwoSidedSpring(setup.context.stepSeconds);
  }

  clear(): void {
    this.touching = false;
    this.spring.rootEnergy = 0;
    this.previousMetres = 0;
    this.terminal.force = 0;
  }

  strike(): void {
    this.touching = true;
  }

  release(): void {}

  follow(): void {}

  update(): void {
    const { parameters, spring, placement, againstPlacement } = this;
    const { values } = parameters;
    if (!parameters.changed) return;
    parameters.changed = false;
    spring.newtons = values[Slot.springNewtons];
    spring.exponent = values[Slot.exponent];
    spring.lossSecondsPerMetre = values[Slot.lossSecondsPerMetre];
    spring.damping = values[Slot.damping];
    spring.tune();
    placement.position = values[Slot.position];
    placement.across = values[Slot.across];
    placement.widthMetres = values[Slot.widthMetres];
    placement.moved = true;
    if (againstPlacement === undefined) return;
    againstPlacement.position = values[Slot.againstPosition];
    againstPlacement.across = values[Slot.againstAcross];
    againstPlacement.widthMetres = values[Slot.widthMetres];
    againstPlacement.moved = true;
  }

  linearise(): void {
    const { spring } = this;
    const { displacement } = this.terminal;
    spring.presentMetres = displacement;
    spring.squeezeMetres = (displacement + this.previousMetres) / 2;
    this.previousMetres = displacement;
    spring.freeSpeed = this.terminal.freeVelocity;
    spring.admittance = this.terminal.admittance;
    spring.linearise();
    this.terminal.sourceNewtons = -spring.restNewtons;
    this.terminal.resistance = spring.resistance;
  }

  commit(): void {
    this.spring.speed = this.terminal.velocity;
    this.spring.commit();
    this.lostJoules += this.spring.heatJoules;
  }

  storedJoules(): number {
    return this.spring.rootEnergy ** 2 / 2;
  }
}
