import type { Context } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Random } from '../random.js';
import type { Resonator } from '../resonators/resonator.js';

/** These come first among the bow's parameters, so their slots are the same in both lists. */
export const ARM_PARAMETERS = {
  position: parameter(0.11, 0.02, 0.5, '', 'From the bridge, as a share of the length.'),
  metresPerSecond: parameter(0.2, 0, 3, 'm/s', 'Its speed, which sets the loudness.'),
  pressure: parameter(
    0.45,
    0.01,
    3,
    '',
    'Its force, as a share of Schelleng’s upper limit for a clean note.',
  ),
  attackPressure: parameter(0.6, 0, 3, '', 'The least pressure while the note starts.'),
  attackPeriods: parameter(12, 0.5, 1000, '', 'Periods of the note that it takes to get up to speed.'),
  startSpeed: parameter(0.3, 0, 1, '', 'The share of that speed with which it sets off.'),
  swell: parameter(
    0,
    -1,
    0.95,
    '',
    'The share of its speed that comes after the attack. Below 0, an accent.',
  ),
  swellSeconds: parameter(0.25, 0.01, 10, 's', 'The time constant of the swell.'),
  releaseSeconds: parameter(0.04, 0.002, 2, 's', 'How long it takes to leave the string.'),
  unsteadiness: parameter(0.05, 0, 0.5, '', 'The slow wander of its speed and force.'),
  noise: parameter(0.02, 0, 0.5, '', 'The roughness of the hair.'),
};
const Slot = slotsOf(ARM_PARAMETERS);

/** Rounds off the steps between control ticks. */
const FOLLOW_SECONDS = 0.003;
const WANDER_SECONDS = 0.18;
const NOISE_HERTZ = 6000;
/** Keeps forces and speeds above zero, and out of the subnormal numbers. */
const TRACE = 1e-9;
const LEAST_FRICTION_DROP = 0.1;

/** The player's right arm: turns a note and a few controls into a speed and a force that make it speak. */
export class BowArm {
  /** Set by `move`. */
  speed = Number.NaN;
  normalNewtons = Number.NaN;
  /** From 1 to 0 as the bow leaves. */
  lift = Number.NaN;
  /** Given to `aim`: μS - μC. */
  frictionDrop = Number.NaN;
  /** Set by `aim`: the speed that the force is chosen for. */
  grippedSpeed = Number.NaN;
  drawn = false;
  private readonly random: Random;
  /** Apart from `random`, so that the wander is the same at every sample rate. */
  private readonly noise: Random;
  /** 1 at the end of the attack, and 2 once the force has relaxed. */
  private progress = Number.NaN;
  private progressPerFrame = Number.NaN;
  private swellLeft = Number.NaN;
  private speedDrift = Number.NaN;
  private forceDrift = Number.NaN;
  private speedWander = Number.NaN;
  private forceWander = Number.NaN;
  private targetSpeed = Number.NaN;
  private targetNewtons = Number.NaN;
  private fullSpeed = Number.NaN;
  private newtons = Number.NaN;
  private roughness = Number.NaN;
  /** Whether this stroke began off the string, and did not take over from another. */
  private landing = false;
  private liftPerFrame = Number.NaN;
  private readonly follow: number;
  private readonly noiseKeeps: number;
  private readonly noiseGain: number;

  constructor(
    private readonly context: Context,
    private readonly values: Float64Array,
    private readonly resonator: Resonator,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.noise = new Random(seed + 1);
    this.follow = context.stepSeconds * (1 / FOLLOW_SECONDS);
    this.noiseKeeps = Math.exp(-2 * Math.PI * NOISE_HERTZ * context.stepSeconds);
    this.noiseGain = Math.sqrt(3 * (1 - this.noiseKeeps ** 2));
  }

  restart(): void {
    this.random.restart();
    this.noise.restart();
    this.lift = 0;
  }

  begin(): void {
    this.landing = this.lift === 0;
    if (this.landing) this.speed = 0;
    this.drawn = true;
    this.lift = 1;
    this.progress = 0;
    this.swellLeft = 1;
    this.roughness = 0;
    this.speedDrift = 0;
    this.forceDrift = 0;
    this.speedWander = 0;
    this.forceWander = 0;
  }

  /** Once a tick, and before the first `move` of a stroke. */
  aim(): void {
    const { values, resonator } = this;
    const { tickSeconds, stepSeconds } = this.context;
    this.wander();
    const swell = 1 - values[Slot.swell] * this.swellLeft;
    const speed =
      values[Slot.metresPerSecond] * swell * Math.exp(values[Slot.unsteadiness] * this.speedWander);
    this.swellLeft = TRACE + this.swellLeft * Math.exp(-tickSeconds / values[Slot.swellSeconds]);
    // A string that still swings widely would tear loose from a force meant for a slower bow.
    const gripped = Math.max(speed, this.speed);
    // Schelleng (1973): above this force the corner can no longer shake the string loose.
    const drop = Math.max(this.frictionDrop, LEAST_FRICTION_DROP);
    const mostNewtons =
      (2 * resonator.impedance * resonator.handling.pitchRatio * gripped) / (values[Slot.position] * drop);
    // Guettler (2002): a clean start takes more force than a steady note, and an acceleration that
    // suits the period.
    const steady = values[Slot.pressure] * Math.exp(values[Slot.unsteadiness] * this.forceWander);
    const bite = Math.max(values[Slot.attackPressure] - steady, 0) * Math.min(2 - this.progress, 1);
    this.progressPerFrame =
      (resonator.fundamentalHertz * resonator.handling.pitchRatio * stepSeconds) / values[Slot.attackPeriods];
    this.liftPerFrame = stepSeconds / values[Slot.releaseSeconds];
    this.targetSpeed = speed + TRACE;
    this.grippedSpeed = gripped + TRACE;
    this.targetNewtons = (steady + bite) * mostNewtons + TRACE;
    if (this.progress > 0) return;
    this.fullSpeed = this.targetSpeed;
    this.newtons = this.targetNewtons;
    if (this.landing) this.speed = this.targetSpeed * values[Slot.startSpeed];
  }

  /** Two smooth random walks with a deviation of about 1. */
  private wander(): void {
    const share = this.context.tickSeconds / WANDER_SECONDS;
    const kick = Math.sqrt(12 * share);
    this.random.draw();
    this.speedDrift += kick * this.random.value - share * this.speedDrift;
    this.speedWander += share * (this.speedDrift - this.speedWander);
    this.random.draw();
    this.forceDrift += kick * this.random.value - share * this.forceDrift;
    this.forceWander += share * (this.forceDrift - this.forceWander);
  }

  /** Once a sample. */
  move(): void {
    const { values, follow, progressPerFrame, liftPerFrame, speed } = this;
    this.fullSpeed += follow * (this.targetSpeed - this.fullSpeed);
    this.newtons += follow * (this.targetNewtons - this.newtons);
    const progress = Math.min(this.progress + progressPerFrame, 2);
    const lift = Math.max(this.lift - (this.drawn ? 0 : liftPerFrame), 0);
    this.progress = progress;
    this.lift = lift;
    this.noise.draw();
    this.roughness = this.noiseKeeps * this.roughness + this.noiseGain * this.noise.value;
    const wanted = this.fullSpeed * (progress < 1 ? 1 - (1 - values[Slot.startSpeed]) * (1 - progress) : 1);
    // The string takes some periods to follow a change of speed, so none is more sudden than the attack.
    const slowest = speed * (1 - progressPerFrame);
    const fastest = speed + progressPerFrame * this.grippedSpeed;
    this.speed = Math.min(Math.max(wanted, slowest), fastest);
    const newtons = this.newtons * lift * lift * (1 + values[Slot.noise] * this.roughness);
    this.normalNewtons = Math.max(newtons, TRACE);
  }
}
