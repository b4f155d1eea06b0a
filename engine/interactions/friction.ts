/** The bristles break away at this share of the sliding deflection. The paper gives only its bound, 1. */
const BREAKAWAY_SHARE = 0.7;
const NEWTON_STEPS = 2;
// The library’s sine and exponential would take most of a bow’s time.
/** Fits sin(πx) / 2 to 1e-6 for |x| ≤ 1/2, and is level at both ends. */
const SINE_1 = 1.5707874522;
const SINE_3 = -2.5834289177;
const SINE_5 = 1.2696336372;
const SINE_7 = -0.2740688045;
/** Below this, which covers sticking, five terms of the series give exp(-x) to 1e-7. */
const SERIES_REACH = 0.1;

/**
 * The elasto-plastic friction of Matusiak, Chatziioannou and van Walstijn (2025), at a fixed cost.
 *
 * The bristles follow ż = v - c z, with a creep rate c ≥ 0 and a damping σ1 that both depend on the
 * sliding velocity v. Held fixed over a sample, they dissipate whenever σ1 c ≤ 4 σ0, and eq. 14 ensures
 * that if both come from one velocity, whichever it is. So a fixed number of Newton steps estimates v,
 * and the law is frozen there. A poor estimate costs accuracy and never stability.
 */
export class Friction {
  /** σ0 in N/m, σ1 at rest in kg/s, μS, μC and vS in m/s. */
  stiffness = Number.NaN;
  damping = Number.NaN;
  staticCoefficient = Number.NaN;
  slidingCoefficient = Number.NaN;
  stribeckSpeed = Number.NaN;
  /** Must be above zero. */
  normalNewtons = Number.NaN;

  /** Given to `linearise`: v = freeSlip - admittance * force. */
  freeSlip = Number.NaN;
  admittance = Number.NaN;
  /** Set by `linearise`: force = restNewtons + resistance * v. */
  restNewtons = Number.NaN;
  resistance = Number.NaN;
  /** Given to `commit`: v. */
  slip = Number.NaN;
  /** Set by `commit`. */
  force = Number.NaN;
  lostWatts = Number.NaN;

  /** z, half a sample ago, in metres. */
  deflection = Number.NaN;
  private creepRate = Number.NaN;
  private frozenDamping = Number.NaN;

  constructor(private readonly stepSeconds: number) {}

  clear(): void {
    this.deflection = 0;
    this.force = 0;
  }

  linearise(): void {
    const { stiffness, freeSlip, admittance, deflection } = this;
    const halfStep = this.stepSeconds / 2;
    const slidingNewtons = this.slidingCoefficient * this.normalNewtons;
    const extraNewtons = Math.max(this.staticCoefficient * this.normalNewtons - slidingNewtons, 0);
    const breakawayNewtons = BREAKAWAY_SHARE * slidingNewtons;
    const reach = admittance * (slidingNewtons + extraNewtons);
    const inverseStribeck = 1 / this.stribeckSpeed;
    const dampingScale = this.damping / slidingNewtons;
    const impedance = 1 / admittance;

    let slip = freeSlip - admittance * this.force;
    for (let iteration = 0; ; iteration++) {
      slip = Math.min(Math.max(slip, freeSlip - reach), freeSlip + reach);
      const speed = Math.abs(slip);
      const direction = slip < 0 ? -1 : 1;
      // Eq. 14.
      const easing = Math.sqrt(1 + slip * slip * dampingScale * dampingScale);
      const mobility = easing / (stiffness * halfStep * easing + this.damping);
      // Eq. 31: the bristle rate and the mean bristle force that would go with this slip.
      const rate = ((freeSlip - slip) * impedance - stiffness * deflection) * mobility;
      const load = direction * stiffness * (deflection + halfStep * rate);
      // Eqs. 6 to 9, in newtons. The creep is α / z_ss.
      let creep = 0;
      let creepSlope = 0;
      if (load > breakawayNewtons) {
        const relative = speed * inverseStribeck;
        const square = relative * relative;
        let bell = 0;
        if (square < SERIES_REACH)
          bell = 1 - square + square * square * (1 / 2 - square * (1 / 6 - square * (1 / 24)));
        else if (relative < 6) bell = Math.exp(-square);
        const hump = extraNewtons * bell;
        const steadySlope = -2 * relative * inverseStribeck * hump;
        const loadSlope = -stiffness * halfStep * impedance * mobility;
        const steadyNewtons = slidingNewtons + hump;
        const inverseSteady = 1 / steadyNewtons;
        let adhesion = 1;
        let adhesionSlope = 0;
        if (load < steadyNewtons) {
          const inverseSpan = 1 / (steadyNewtons - breakawayNewtons);
          const share = (load - breakawayNewtons) * inverseSpan;
          const phase = share - 0.5;
          const second = phase * phase;
          const fourth = second * second;
          adhesion = 0.5 + phase * (SINE_1 + SINE_3 * second + fourth * (SINE_5 + SINE_7 * second));
          const steepness = SINE_1 + 3 * SINE_3 * second + fourth * (5 * SINE_5 + 7 * SINE_7 * second);
          adhesionSlope = steepness * (loadSlope - share * steadySlope) * inverseSpan;
        }
        const strain = load * inverseSteady;
        const strainSlope = (loadSlope - strain * steadySlope) * inverseSteady;
        creep = adhesion * inverseSteady;
        creepSlope = adhesion * strain + speed * (adhesionSlope * strain + adhesion * strainSlope);
      }
      if (iteration === NEWTON_STEPS) {
        this.creepRate = Math.max(creep, 0) * speed * stiffness;
        this.frozenDamping = this.damping / easing;
        break;
      }
      // Eq. 32. Where friction falls steeply its slope can vanish, so the slope is bounded.
      const residual = slip * (1 - creep * load) - rate;
      const elasticSlope = impedance * mobility;
      slip -= residual / Math.max(1 + elasticSlope - creepSlope, elasticSlope / 2);
    }
    this.resistance = (stiffness * halfStep + this.frozenDamping) / (1 + this.creepRate * halfStep);
    this.restNewtons = (stiffness - this.resistance * this.creepRate) * deflection;
  }

  /** Eqs. 28 and 29 with the frozen coefficients. */
  commit(): void {
    const { slip, creepRate } = this;
    const halfStep = this.stepSeconds / 2;
    const rate = (slip - creepRate * this.deflection) / (1 + creepRate * halfStep);
    const mean = this.deflection + halfStep * rate;
    this.force = this.restNewtons + this.resistance * slip;
    this.lostWatts = this.frozenDamping * rate * slip + this.stiffness * creepRate * mean * mean;
    this.deflection = mean + halfStep * rate;
  }
}
