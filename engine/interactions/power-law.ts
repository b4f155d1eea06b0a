const MILLIMETRE = 1e-3;
/** A drift is worked off over about this share of the squeeze, so that the force never jumps. */
const DRIFT_REACH = 0.5;
/** Keeps quotients finite at rest. */
const TRACE_SQUARE_METRES = 1e-60;

/**
 * A spring whose force is a power of its squeeze, with Hunt and Crossley's loss, by the non-iterative
 * scheme of Ducceschi, Bilbao, Willemsen and Serafin (2021), eq. 24. Its potential is ψ²/2, and ψ is a
 * state of its own, moved by a gradient that is fixed before the step. Any gradient conserves energy;
 * a subclass chooses a good one.
 */
export abstract class PowerLaw {
  /** Given to `linearise`: the squeeze half a step ago. */
  squeezeMetres = Number.NaN;
  /** Given to `linearise`: the rate of squeezing were this spring absent, and what a newton takes off it. */
  freeSpeed = Number.NaN;
  admittance = Number.NaN;
  /** Set by `linearise`: it pushes back with restNewtons + resistance * speed. */
  restNewtons = Number.NaN;
  resistance = Number.NaN;
  /** Set by `linearise`: its estimate of this step's squeezing, and the loss as a dashpot, in kg/s. */
  travelMetres = Number.NaN;
  dashpot = Number.NaN;
  /** Given to `commit`: the rate of squeezing. */
  speed = Number.NaN;
  /** Set by `commit`: this step's heat. */
  heatJoules = Number.NaN;
  /** ψ, in √J. */
  rootEnergy = Number.NaN;
  /** Given to `tune`: the force at a squeeze of a millimetre, α, and the loss in s/m. */
  newtons = Number.NaN;
  exponent = Number.NaN;
  lossSecondsPerMetre = Number.NaN;
  /** ψ = rootScale * squeeze ^ rootExponent. */
  rootScale = Number.NaN;
  rootExponent = Number.NaN;

  protected gradient = Number.NaN;
  /** The true slope of ψ over this step, and ψ's shortfall. */
  protected slope = Number.NaN;
  protected drift = Number.NaN;

  constructor(public stepSeconds: number) {
    this.rootEnergy = 0;
  }

  tune(): void {
    const stiffness = this.newtons / MILLIMETRE ** this.exponent;
    this.rootScale = Math.sqrt((2 * stiffness) / (this.exponent + 1));
    this.rootExponent = (this.exponent + 1) / 2;
  }

  abstract linearise(): void;

  commit(): void {
    const travel = this.speed * this.stepSeconds;
    this.rootEnergy += this.gradient * travel;
    this.heatJoules = this.dashpot * this.speed * travel;
  }

  /** Leans the gradient so that ψ returns to its true value. */
  protected steer(): void {
    const { slope, travelMetres } = this;
    const reach = DRIFT_REACH * this.squeezeMetres;
    const lean =
      (this.drift * travelMetres) / (travelMetres * travelMetres + reach * reach + TRACE_SQUARE_METRES);
    this.gradient = slope + Math.min(Math.max(lean, -slope), slope);
  }

  protected stateLaw(): void {
    const { gradient } = this;
    this.restNewtons = gradient * this.rootEnergy;
    this.resistance = (gradient * gradient * this.stepSeconds) / 2 + this.dashpot;
  }
}
