import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Random } from '../random.js';
import { Friction } from './friction.js';
import { Contact, type InteractionSetup } from './interaction.js';

// The defaults of the rosin and the hair are Table 1 of Matusiak, Chatziioannou and van Walstijn (2025).
export const BOW_PARAMETERS = {
  position: parameter(0.1, 0.02, 0.5, '', 'From the bridge, as a share of the length.'),
  metresPerSecond: parameter(0.2, 0, 3, 'm/s', 'Its speed, which sets the loudness.'),
  pressure: parameter(0.4, 0.01, 3, '', 'Its force, as a share of the most that gives a clean note.'),
  attackPeriods: parameter(10, 0.5, 1000, '', 'Periods of the note that it takes to reach its speed.'),
  bite: parameter(1, 0, 1, '', 'The share of the force that is there before the bow moves.'),
  releaseSeconds: parameter(0.04, 0.002, 2, 's', 'How long it takes to leave the string.'),
  noise: parameter(0.02, 0, 0.5, '', 'The roughness of the hair.'),
  staticFriction: parameter(1.0207, 0.2, 2, '', 'μS of the rosin.'),
  slidingFriction: parameter(0.5071, 0.05, 1, '', 'μC of the rosin.'),
  stribeckMetresPerSecond: parameter(
    0.228,
    0.005,
    5,
    'm/s',
    'The slip over which friction falls from one to the other.',
  ),
  bristleStiffness: parameter(1e5, 100, 1e7, 'N/m', 'σ0 of the contact.'),
  bristleDamping: parameter(0.5, 0, 100, 'kg/s', 'σ1 of the contact.'),
  hairKilograms: parameter(0.0042, 1e-6, 1, 'kg', 'The moving mass of the hair.'),
  hairStiffness: parameter(48297, 100, 1e7, 'N/m', 'Along the hair.'),
  hairDamping: parameter(57.674, 0.01, 1000, 'kg/s', 'Along the hair.'),
};
const Slot = slotsOf(BOW_PARAMETERS);

const ARM_SECONDS = 0.004;
const NOISE_HERTZ = 6000;
const LEAST_NEWTONS = 1e-9;
const LEAST_FRICTION_DROP = 0.1;

/** A point bow with compliant hair (Matusiak et al. 2025, eqs. 26 to 29), and the arm that draws it. */
export class Bow extends Contact {
  private readonly friction: Friction;
  private readonly random: Random;
  private drawn = false;
  /** From 0 to 1 through the attack. */
  private attack = Number.NaN;
  /** From 1 to 0 as the bow leaves. */
  private lift = Number.NaN;
  private armSpeed = Number.NaN;
  private armNewtons = Number.NaN;
  private speed = Number.NaN;
  private roughness = Number.NaN;
  private readonly noiseKeeps: number;
  private readonly noiseGain: number;
  /** η, and its backward difference. */
  private hairMetres = Number.NaN;
  private hairSpeed = Number.NaN;
  private hairAdmittance = Number.NaN;
  private freeHairVelocity = Number.NaN;

  constructor(setup: InteractionSetup) {
    super(setup);
    this.friction = new Friction(setup.context.stepSeconds);
    this.random = new Random(setup.seed);
    this.noiseKeeps = Math.exp(-2 * Math.PI * NOISE_HERTZ * setup.context.stepSeconds);
    this.noiseGain = Math.sqrt(3 * (1 - this.noiseKeeps ** 2));
  }

  clear(): void {
    this.touching = false;
    this.drawn = false;
    this.random.restart();
  }

  strike(): void {
    this.friction.clear();
    this.hairMetres = 0;
    this.hairSpeed = 0;
    this.roughness = 0;
    this.attack = 0;
    this.lift = 1;
    this.armSpeed = this.parameters.values[Slot.metresPerSecond];
    this.armNewtons = -1;
    this.drawn = true;
    this.touching = true;
  }

  override release(): void {
    this.drawn = false;
  }

  override update(): void {
    const { friction, parameters, placement } = this;
    const { values } = parameters;
    if (!parameters.changed) return;
    parameters.changed = false;
    const step = this.context.stepSeconds;
    placement.moved ||= placement.position !== values[Slot.position];
    placement.position = values[Slot.position];
    friction.stiffness = values[Slot.bristleStiffness];
    friction.damping = values[Slot.bristleDamping];
    friction.staticCoefficient = values[Slot.staticFriction];
    friction.slidingCoefficient = values[Slot.slidingFriction];
    friction.stribeckSpeed = values[Slot.stribeckMetresPerSecond];
    this.hairAdmittance =
      1 /
      ((2 * values[Slot.hairKilograms]) / step +
        (values[Slot.hairStiffness] * step) / 2 +
        values[Slot.hairDamping]);
  }

  /** Sets this sample's speed and normal force. */
  private moveArm(): void {
    const { values } = this.parameters;
    const { resonator } = this;
    const step = this.context.stepSeconds;
    // Schelleng (1973): above this force the corner can no longer shake the string loose.
    const drop = Math.max(values[Slot.staticFriction] - values[Slot.slidingFriction], LEAST_FRICTION_DROP);
    const mostNewtons =
      (2 * resonator.impedance * resonator.pitchRatio * values[Slot.metresPerSecond]) /
      (values[Slot.position] * drop);
    const newtons = values[Slot.pressure] * mostNewtons;
    if (this.armNewtons < 0) this.armNewtons = newtons;
    this.armNewtons += ((newtons + LEAST_NEWTONS - this.armNewtons) * step) / ARM_SECONDS;
    this.armSpeed += ((values[Slot.metresPerSecond] + LEAST_NEWTONS - this.armSpeed) * step) / ARM_SECONDS;
    // Guettler (2002): a clean start needs a steady acceleration that suits the force and the period.
    this.attack = Math.min(this.attack + (resonator.fundamentalHertz * step) / values[Slot.attackPeriods], 1);
    if (!this.drawn) this.lift = Math.max(this.lift - step / values[Slot.releaseSeconds], 0);
    this.random.draw();
    this.roughness = this.noiseKeeps * this.roughness + this.noiseGain * this.random.value;
    const weight = (values[Slot.bite] + (1 - values[Slot.bite]) * this.attack) * this.lift * this.lift;
    this.speed = this.armSpeed * this.attack;
    this.friction.normalNewtons = Math.max(
      this.armNewtons * weight * (1 + values[Slot.noise] * this.roughness),
      LEAST_NEWTONS,
    );
  }

  linearise(): void {
    const { friction, hairAdmittance } = this;
    const { values } = this.parameters;
    this.moveArm();
    this.freeHairVelocity =
      this.hairSpeed -
      hairAdmittance *
        (values[Slot.hairStiffness] * this.hairMetres + values[Slot.hairDamping] * this.hairSpeed);
    const offset = this.freeHairVelocity - this.speed;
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
    friction.slip = this.velocity + hairVelocity - this.speed;
    friction.commit();
    this.hairSpeed = 2 * hairVelocity - this.hairSpeed;
    this.hairMetres += this.hairSpeed * step;
    this.suppliedJoules += this.speed * this.force * step;
    this.lostJoules +=
      (friction.lostWatts + this.parameters.values[Slot.hairDamping] * hairVelocity ** 2) * step;
    if (this.lift === 0) {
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
