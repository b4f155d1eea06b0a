import type { Note } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Unison } from '../resonators/unison/unison.js';
import { PointExciter } from './contact.js';
import { Felt } from './felt.js';
import type { InteractionSetup } from './interaction.js';
import { Thump } from './thump.js';

export const ACTION_PARAMETERS = {
  position: parameter(0.88, 0.005, 0.995, '', 'From the bridge, as a share of the length.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  widthMetres: parameter(0.004, 0, 0.1, 'm', 'The length of string that the felt touches.'),
  angleDegrees: parameter(10, 0, 90, '°', '0 strikes towards the board, 90 along it.'),
  headKilograms: parameter(0.008, 0.0005, 1, 'kg', 'The mass of the hammer’s head.'),
  shankKilograms: parameter(0.002, 0, 1, 'kg', 'The mass of the shank, spread along it.'),
  shankMetres: parameter(0.13, 0.03, 1, 'm', 'From the pivot to the head.'),
  pivotDamping: parameter(2, 0, 100, '1/s', 'The pivot’s friction: its torque over the angular momentum.'),
  gravityShare: parameter(1, 0, 1, '', 'The share of its weight that pulls the hammer back: 1 in a grand.'),
  letOffMetres: parameter(0.0015, 0, 0.01, 'm', 'The hammer flies this far. Too slow a one never arrives.'),
  metresPerSecond: parameter(2, 0, 20, 'm/s', 'The head’s speed when the key lets it go.'),
  feltNewtons: parameter(
    400,
    0.1,
    1e6,
    'N',
    'The force that squeezes the felt by a millimetre, over all strings.',
  ),
  feltExponent: parameter(2.4, 1, 5, '', 'The force grows with this power of the squeeze.'),
  relaxationSeconds: parameter(
    1e-5,
    0,
    0.001,
    's',
    'The felt’s hysteresis: how far its force leads its squeeze.',
  ),
  contactHertz: parameter(0, 0, 800000, 'Hz', 'Steps a second while it touches, if it is alone on a unison.'),
  knockNewtons: parameter(0, 0, 1000, 'N', 'The thump that reaches the bridge through the case, at 1 m/s.'),
  knockRiseSeconds: parameter(0.0002, 0.00002, 0.01, 's', 'The time constant with which the thump sets in.'),
  knockSeconds: parameter(0.001, 0.00005, 0.02, 's', 'The one with which it dies away.'),
  knockSpreadSeconds: parameter(0.015, 0.001, 0.1, 's', 'How long its echoes in the case go on arriving.'),
};
const Slot = slotsOf(ACTION_PARAMETERS);

const GRAVITY = 9.81;
const MAX_SUBSTEPS = 16;
/** The check catches a hammer that has come back by this many of the string's swings, or has stayed this long. */
const CATCH_SWINGS = 1.2;
const CATCH_SECONDS = 0.02;
/** The hysteresis is worked out at no less a squeeze than this. */
const LEAST_SQUEEZE_METRES = 1e-5;

/**
 * A piano hammer: a shank that turns on a pivot under its own weight (Xie 2024, eqs. 6.5 and 6.6), and
 * felt whose force is K (squeeze^p + relaxation d(squeeze^p)/dt), never pulling (eq. 6.4).
 */
export class Action extends PointExciter {
  private readonly felt = new Felt(this.context.stepSeconds);
  private substeps = 1;
  private widestMetres = Number.NaN;
  /** The moment of inertia, in kg m². */
  private inertia = Number.NaN;
  private shankMetres = Number.NaN;
  /** The weight, as a force at the head. */
  private weightNewtons = Number.NaN;
  /** From the level at which the shank stands square to the blow. */
  private radians = Number.NaN;
  /** The angle's backward difference. */
  private radiansPerSecond = Number.NaN;
  private headMetres = Number.NaN;
  /** The head's height half a step ago, by which its weight stores energy. */
  private liftMetres = Number.NaN;
  private previousSqueeze = Number.NaN;
  /** For this step: metres at the head per radian, and the centred turning with no felt and per newton of it. */
  private lever = Number.NaN;
  private freeTurning = Number.NaN;
  private yielding = Number.NaN;
  private frames = 0;
  private readonly knock = new Thump(this.context.stepSeconds);
  private readonly note: Note;

  constructor(setup: InteractionSetup) {
    super(setup);
    this.note = setup.note;
  }

  clear(): void {
    this.touching = false;
    this.knock.clear();
  }

  strike(): void {
    const { placement, resonator } = this;
    const { values } = this.parameters;
    const kilograms = values[Slot.headKilograms] + values[Slot.shankKilograms] / 3;
    const weightNewtons =
      GRAVITY * values[Slot.gravityShare] * (values[Slot.headKilograms] + values[Slot.shankKilograms] / 2);
    const squaredSpeed =
      values[Slot.metresPerSecond] ** 2 - (2 * weightNewtons * values[Slot.letOffMetres]) / kilograms;
    if (squaredSpeed <= 0) return;
    placement.position = values[Slot.position];
    placement.across = values[Slot.across];
    placement.widthMetres = values[Slot.widthMetres];
    placement.angleRadians = (values[Slot.angleDegrees] * Math.PI) / 180;
    placement.moved = true;
    this.shankMetres = values[Slot.shankMetres];
    this.inertia = kilograms * this.shankMetres * this.shankMetres;
    this.weightNewtons = weightNewtons;
    this.radians = 0;
    this.radiansPerSecond = Math.sqrt(squaredSpeed) / this.shankMetres;
    this.liftMetres = 0;
    this.widestMetres = 0;
    const wanted = Math.round(values[Slot.contactHertz] * this.context.stepSeconds);
    const alone = resonator instanceof Unison && resonator.ports.length === 1;
    this.substeps = alone ? Math.min(Math.max(wanted, 1), MAX_SUBSTEPS) : 1;
    const { felt } = this;
    felt.stepSeconds = this.context.stepSeconds / this.substeps;
    felt.rootEnergy = 0;
    felt.newtons = values[Slot.feltNewtons];
    felt.exponent = values[Slot.feltExponent];
    felt.tune();
    this.frames = 0;
    this.touching = true;
    this.knock.newtons = values[Slot.knockNewtons] * Math.sqrt(squaredSpeed);
    this.knock.riseSeconds = values[Slot.knockRiseSeconds];
    this.knock.fallSeconds = values[Slot.knockSeconds];
    this.knock.spreadSeconds = values[Slot.knockSpreadSeconds];
    this.knock.pattern = Math.round(this.note.key);
    this.knock.start();
  }

  override update(): void {
    if (this.resonator instanceof Unison) this.resonator.substeps = this.touching ? this.substeps : 1;
  }

  /** The junction reckons in whole samples, so its velocities and resistances are scaled here. */
  linearise(): void {
    const { felt, inertia, substeps } = this;
    const { values } = this.parameters;
    const step = this.context.stepSeconds / substeps;
    const lever = this.shankMetres * Math.cos(this.radians);
    const drag = 1 + (values[Slot.pivotDamping] * step) / 2;
    this.lever = lever;
    this.yielding = (lever * step) / (2 * inertia * drag);
    this.freeTurning = this.radiansPerSecond / drag - this.yielding * this.weightNewtons;
    const headSpeed = lever * this.freeTurning;
    const headAdmittance = lever * this.yielding;
    felt.freeSpeed = headSpeed - this.terminal.freeVelocity * substeps;
    felt.admittance = this.terminal.admittance * substeps + headAdmittance;
    if (this.frames === 0) {
      // The head starts wherever the string is, so a ringing string is struck on time too.
      this.headMetres = this.terminal.displacement;
      this.previousSqueeze = -Math.abs(felt.freeSpeed) * step;
    }
    const squeeze = this.headMetres - this.terminal.displacement;
    felt.squeezeMetres = (squeeze + this.previousSqueeze) / 2;
    this.previousSqueeze = squeeze;
    felt.lossSecondsPerMetre =
      (values[Slot.relaxationSeconds] * felt.exponent) / Math.max(squeeze, LEAST_SQUEEZE_METRES);
    felt.linearise();
    const recoil = 1 + felt.resistance * headAdmittance;
    this.terminal.sourceNewtons = (felt.restNewtons + felt.resistance * headSpeed) / recoil;
    this.terminal.resistance = (felt.resistance * substeps) / recoil;
  }

  commit(): void {
    const { felt, lever, substeps } = this;
    const step = this.context.stepSeconds / substeps;
    const turning = this.freeTurning - this.yielding * this.terminal.force;
    felt.speed = lever * turning - this.terminal.velocity * substeps;
    felt.commit();
    const friction = this.parameters.values[Slot.pivotDamping] * this.inertia * turning;
    this.lostJoules += felt.heatJoules + friction * turning * step;
    this.liftMetres += lever * turning * step;
    this.radiansPerSecond = 2 * turning - this.radiansPerSecond;
    this.radians += this.radiansPerSecond * step;
    this.headMetres += lever * this.radiansPerSecond * step;
    const late = ++this.frames * step > CATCH_SECONDS;
    this.widestMetres = Math.max(this.widestMetres, Math.abs(this.terminal.displacement));
    if ((turning < 0 && this.headMetres < -CATCH_SWINGS * this.widestMetres) || late) {
      this.lostJoules +=
        (this.inertia * this.radiansPerSecond ** 2 + felt.rootEnergy ** 2) / 2 +
        this.weightNewtons * this.liftMetres;
      this.touching = false;
    }
  }

  /** Adds the thump to the resonator's force on the bridge. */
  finish(frames: number): void {
    this.knock.addTo(this.resonator.bank.output, frames);
  }

  storedJoules(): number {
    const moving = (this.inertia * this.radiansPerSecond ** 2 + this.felt.rootEnergy ** 2) / 2;
    return this.touching ? moving + this.weightNewtons * this.liftMetres : 0;
  }
}
