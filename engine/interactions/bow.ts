import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { ARM_PARAMETERS, BowArm } from './bow-arm.js';
import { PointExciter } from './contact.js';
import { Friction } from './friction.js';
import type { InteractionSetup } from './interaction.js';

// The defaults of the rosin and the hair are Table 1 of Matusiak, Chatziioannou and van Walstijn (2025).
export const BOW_PARAMETERS = {
  ...ARM_PARAMETERS,
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  staticFriction: parameter(1.0207, 0.2, 2, '', 'μS of the rosin.'),
  slidingFriction: parameter(0.5071, 0.05, 1, '', 'μC of the rosin.'),
  stribeckMetresPerSecond: parameter(
    0.228,
    0.005,
    5,
    'm/s',
    'The slip over which friction falls from one to the other.',
  ),
  stribeckTracking: parameter(1, 0, 1, '', 'How far that slip scales with the bow’s speed, from 0.2 m/s.'),
  bristleStiffness: parameter(1e5, 100, 1e7, 'N/m', 'σ0 of the contact.'),
  bristleDamping: parameter(0.5, 0, 100, 'kg/s', 'σ1 of the contact.'),
  hairKilograms: parameter(0.0042, 1e-6, 1, 'kg', 'The moving mass of the hair.'),
  hairStiffness: parameter(48297, 100, 1e7, 'N/m', 'Along the hair.'),
  hairDamping: parameter(57.674, 0.01, 1000, 'kg/s', 'Along the hair.'),
};
const Slot = slotsOf(BOW_PARAMETERS);

const STRIBECK_BOW_METRES_PER_SECOND = 0.2;

/** A point bow with compliant hair (Matusiak et al. 2025, eqs. 26 to 29). */
export class Bow extends PointExciter {
  private readonly friction: Friction;
  private readonly arm: BowArm;
  /** η, and its backward difference. */
  private hairMetres = Number.NaN;
  private hairSpeed = Number.NaN;
  private hairAdmittance = Number.NaN;
  private freeHairVelocity = Number.NaN;

  constructor(setup: InteractionSetup) {
    super(setup);
    this.friction = new Friction(setup.context.stepSeconds);
    this.arm = new BowArm(setup.context, setup.parameters.values, setup.resonator, this.friction, setup.seed);
  }

  clear(): void {
    this.touching = false;
    this.arm.restart();
  }

  strike(): void {
    if (!this.touching) {
      this.friction.clear();
      this.hairMetres = 0;
      this.hairSpeed = 0;
    }
    this.arm.begin();
    this.touching = true;
  }

  override release(): void {
    this.arm.drawn = false;
  }

  override follow(): void {
    if (!this.touching) return;
    const { values } = this.parameters;
    this.arm.aim();
    // Rosin's friction falls over all scales of slip, and the model's bell curve over only one. Left
    // fixed, that one makes a slow bow start badly and play sharp.
    const scale = (this.arm.targetSpeed / STRIBECK_BOW_METRES_PER_SECOND) ** values[Slot.stribeckTracking];
    this.friction.stribeckSpeed = values[Slot.stribeckMetresPerSecond] * scale;
  }

  override update(): void {
    const { friction, parameters, placement } = this;
    const { values } = parameters;
    if (!parameters.changed) return;
    parameters.changed = false;
    const step = this.context.stepSeconds;
    placement.moved ||=
      placement.position !== values[Slot.position] || placement.across !== values[Slot.across];
    placement.across = values[Slot.across];
    placement.position = values[Slot.position];
    friction.stiffness = values[Slot.bristleStiffness];
    friction.damping = values[Slot.bristleDamping];
    friction.staticCoefficient = values[Slot.staticFriction];
    friction.slidingCoefficient = values[Slot.slidingFriction];
    this.hairAdmittance =
      1 /
      ((2 * values[Slot.hairKilograms]) / step +
        (values[Slot.hairStiffness] * step) / 2 +
        values[Slot.hairDamping]);
  }

  linearise(): void {
    const { friction, hairAdmittance } = this;
    const { values } = this.parameters;
    this.arm.move();
    this.freeHairVelocity =
      this.hairSpeed -
      hairAdmittance *
        (values[Slot.hairStiffness] * this.hairMetres + values[Slot.hairDamping] * this.hairSpeed);
    const offset = this.freeHairVelocity - this.arm.speed;
    friction.freeSlip = this.freeVelocity + offset;
    friction.admittance = this.admittance + hairAdmittance;
    friction.linearise();
    // Friction pulls the string and the hair against their slip; the hair gives way in series.
    const series = 1 / (1 + friction.resistance * hairAdmittance);
    this.sourceNewtons = -(friction.restNewtons + friction.resistance * offset) * series;
    this.resistance = friction.resistance * series;
  }

  commit(): void {
    const { friction } = this;
    const step = this.context.stepSeconds;
    const hairVelocity = this.freeHairVelocity + this.hairAdmittance * this.force;
    friction.slip = this.velocity + hairVelocity - this.arm.speed;
    friction.commit();
    this.hairSpeed = 2 * hairVelocity - this.hairSpeed;
    this.hairMetres += this.hairSpeed * step;
    this.suppliedJoules += this.arm.speed * this.force * step;
    this.lostJoules +=
      (friction.lostWatts + this.parameters.values[Slot.hairDamping] * hairVelocity ** 2) * step;
    if (this.arm.lift === 0) {
      if (this.context.audited) this.lostJoules += this.storedJoules();
      this.touching = false;
    }
  }

  /** Eq. 34. */
  storedJoules(): number {
    if (!this.touching) return 0;
    const { values } = this.parameters;
    const meanMetres = this.hairMetres - (this.hairSpeed * this.context.stepSeconds) / 2;
    const hair =
      values[Slot.hairKilograms] * this.hairSpeed ** 2 + values[Slot.hairStiffness] * meanMetres ** 2;
    return (hair + this.friction.stiffness * this.friction.deflection ** 2) / 2;
  }
}
