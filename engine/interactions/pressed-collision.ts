import type { Collision } from './collision.js';
import { PowerLaw } from './power-law.js';

/** Nearer to rest than this share of the squeeze, the potential would be lost in rounding. */
const STRAIGHT_SHARE = 1e-4;
/** A chord spans at least this share of the distance from rest, for the same reason. */
const LEAST_CHORD = 1e-4;

/**
 * A collision that a steady force holds shut. The squeeze counts from where that force has brought things
 * to rest, and ψ, with the squeeze's sign, stands for the spring's and the force's potentials together.
 * Their sum is never negative, so the steady force can do no work of its own, and makes no thump.
 */
export class PressedCollision extends PowerLaw {
  /** Given to `tune`: how far the steady force squeezes the spring. */
  restMetres = Number.NaN;
  private restJoules = Number.NaN;
  private restingNewtons = Number.NaN;
  private restSlope = Number.NaN;
  /** A squeeze, which `raise` turns into its ψ. */
  private probe = Number.NaN;

  /** `plain` has the same law, and estimates each step. */
  constructor(
    stepSeconds: number,
    private readonly plain: Collision,
  ) {
    super(stepSeconds);
  }

  override tune(): void {
    const { plain, restMetres } = this;
    plain.probe = restMetres;
    plain.raise();
    this.restJoules = (plain.probe * plain.probe) / 2;
    this.restingNewtons = ((plain.exponent + 1) * this.restJoules) / restMetres;
    this.restSlope = Math.sqrt((plain.exponent * this.restingNewtons) / restMetres);
  }

  linearise(): void {
    const { plain, squeezeMetres } = this;
    plain.squeezeMetres = this.restMetres + squeezeMetres;
    plain.probe = Math.max(plain.squeezeMetres, 0);
    plain.raise();
    plain.rootEnergy = plain.probe;
    plain.freeSpeed = this.freeSpeed + this.admittance * this.restingNewtons;
    plain.admittance = this.admittance;
    plain.linearise();
    this.travelMetres = plain.travelMetres;
    this.dashpot = plain.dashpot;

    const least = LEAST_CHORD * Math.max(Math.abs(squeezeMetres), STRAIGHT_SHARE * this.restMetres);
    const chord = Math.abs(this.travelMetres) > least ? this.travelMetres : least;
    this.probe = squeezeMetres;
    this.raise();
    const trueRoot = this.probe;
    this.probe = squeezeMetres + chord;
    this.raise();
    this.slope = Math.max((this.probe - trueRoot) / chord, 0);
    this.drift = trueRoot - this.rootEnergy;
    this.steer();
    this.stateLaw();
  }

  private raise(): void {
    const { plain, probe, restMetres } = this;
    if (Math.abs(probe) < STRAIGHT_SHARE * restMetres) {
      this.probe = this.restSlope * probe;
      return;
    }
    plain.probe = Math.max(restMetres + probe, 0);
    plain.raise();
    const joules = (plain.probe * plain.probe) / 2 - this.restJoules - this.restingNewtons * probe;
    this.probe = Math.sign(probe) * Math.sqrt(2 * Math.max(joules, 0));
  }
}
