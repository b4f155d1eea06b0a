import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Cell, MAX_PORTS } from '../kernels/layout.js';
import { ARM_PARAMETERS, type BowArm } from './bow-arm.js';
import { Contact } from './contact.js';
import { Friction } from './friction.js';
import type { InteractionSetup } from './interaction.js';

// The defaults of the rosin and the hair are Table 1 of Matusiak, Chatziioannou and van Walstijn (2025).
/** These follow the arm's among the bow's parameters. */
export const HAIR_PARAMETERS = {
  staticFriction: parameter(1.0207, 0.2, 2, '', 'μS of the rosin.'),
  slidingFriction: parameter(0.5071, 0.05, 1, '', 'μC of the rosin.'),
  bristleStiffness: parameter(1e5, 100, 1e7, 'N/m', 'σ0 of the contact.'),
  bristleDamping: parameter(0.5, 0, 100, 'kg/s', 'σ1 of the contact.'),
  hairKilograms: parameter(0.0042, 1e-6, 1, 'kg', 'The moving mass of the hair.'),
  hairStiffness: parameter(48297, 100, 1e7, 'N/m', 'Along the hair.'),
  hairDamping: parameter(57.674, 0.01, 1000, 'kg/s', 'Along the hair.'),
};
const Slot = slotsOf({ ...ARM_PARAMETERS, ...HAIR_PARAMETERS });

/**
 * One strip of a bow's compliant hair, touching at one point (Matusiak et al. 2025, eqs. 26 to 29 and 57).
 * The strips share the force, the bristles and the hair evenly, so with no width they act as one.
 */
export class BowHair extends Contact {
  override excites = true;
  readonly friction: Friction;
  private readonly cells = this.resonator.bank.cells;
  private share = Number.NaN;
  private kilograms = Number.NaN;
  private stiffness = Number.NaN;
  private damping = Number.NaN;
  /** η, and its backward difference. */
  private hairMetres = Number.NaN;
  private hairSpeed = Number.NaN;
  private hairAdmittance = Number.NaN;
  private freeHairVelocity = Number.NaN;

  /** The junction asks the strips in order, so the first moves the arm for all. */
  constructor(
    setup: InteractionSetup,
    private readonly arm: BowArm,
    private readonly strips: number,
    private readonly index: number,
  ) {
    super(setup);
    this.friction = new Friction(setup.context.stepSeconds);
    this.share = 1 / strips;
    this.placement.twists = true;
  }

  land(): void {
    if (this.touching) return;
    this.friction.clear();
    this.terminal.force = 0;
    this.hairMetres = 0;
    this.hairSpeed = 0;
    this.touching = true;
  }

  followParameters(): void {
    const { friction, share } = this;
    const { values } = this.parameters;
    const step = this.context.stepSeconds;
    friction.stiffness = values[Slot.bristleStiffness] * share;
    friction.damping = values[Slot.bristleDamping] * share;
    friction.staticCoefficient = values[Slot.staticFriction];
    friction.slidingCoefficient = values[Slot.slidingFriction];
    this.kilograms = values[Slot.hairKilograms] * share;
    this.stiffness = values[Slot.hairStiffness] * share;
    this.damping = values[Slot.hairDamping] * share;
    this.hairAdmittance = 1 / ((2 * this.kilograms) / step + (this.stiffness * step) / 2 + this.damping);
  }

  linearise(): void {
    const { arm, friction, hairAdmittance } = this;
    if (this.index === 0) arm.move();
    this.freeHairVelocity =
      this.hairSpeed - hairAdmittance * (this.stiffness * this.hairMetres + this.damping * this.hairSpeed);
    const offset = this.freeHairVelocity - arm.speed;
    friction.normalNewtons = arm.normalNewtons * this.share;
    // The junction's estimate holds the other strips' forces still. But those near enough to be felt
    // within a sample stick and slip along with this one, so their forces are taken to change as its does.
    let neighbours = 0;
    if (this.strips > 1) {
      const { cells } = this;
      const row = Cell.compliance + this.port * MAX_PORTS + this.port - this.index;
      let compliance = 0;
      for (let other = 0; other < this.strips; other++)
        if (other !== this.index) compliance += cells[row + other];
      if (compliance > 0) neighbours = (compliance * this.context.sampleRateHertz) / 2;
    }
    friction.freeSlip = this.terminal.freeVelocity + offset + neighbours * friction.force;
    friction.admittance = this.terminal.admittance + hairAdmittance + neighbours;
    friction.linearise();
    // Friction pulls the string and the hair against their slip; the hair gives way in series.
    const series = 1 / (1 + friction.resistance * hairAdmittance);
    this.terminal.sourceNewtons = -(friction.restNewtons + friction.resistance * offset) * series;
    this.terminal.resistance = friction.resistance * series;
  }

  commit(): void {
    const { arm, friction } = this;
    const step = this.context.stepSeconds;
    const hairVelocity = this.freeHairVelocity + this.hairAdmittance * this.terminal.force;
    friction.slip = this.terminal.velocity + hairVelocity - arm.speed;
    friction.commit();
    this.hairSpeed = 2 * hairVelocity - this.hairSpeed;
    this.hairMetres += this.hairSpeed * step;
    // Without a branch of its own, leaving the string cannot send V8 back to slow code in mid-phrase.
    const stays = arm.lift > 0;
    if (this.context.audited) {
      this.suppliedJoules += arm.speed * this.terminal.force * step;
      this.lostJoules += (friction.lostWatts + this.damping * hairVelocity ** 2) * step;
      if (!stays) this.lostJoules += this.storedJoules();
    }
    this.touching = stays;
  }

  /** Eq. 34. */
  storedJoules(): number {
    if (!this.touching) return 0;
    const meanMetres = this.hairMetres - (this.hairSpeed * this.context.stepSeconds) / 2;
    const hair = this.kilograms * this.hairSpeed ** 2 + this.stiffness * meanMetres ** 2;
    return (hair + this.friction.stiffness * this.friction.deflection ** 2) / 2;
  }
}
