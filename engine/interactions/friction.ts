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
/** Likewise, below this two terms give the square root in eq. 14 to 1e-7. */
const ROOT_REACH = 1e-3;
/** After a step of less than this share of the slip, the law's tangent is as good as the law. */
const SETTLED_SHARE = 3e-3;

/**
 * The elasto-plastic friction of Matusiak, Chatziioannou and van Walstijn (2025), at a fixed cost.
 *
 * The bristles follow ż = v - c z, with a creep rate c ≥ 0 and a damping σ1 that both depend on the
 * sliding velocity v. Held fixed over a sample, they dissipate whenever σ1 c ≤ 4 σ0, and eq. 14 ensures
 * that if both come from one velocity, whichever it is. So two Newton steps at most estimate v,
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
  /** 1 / (1 + c k / 2). */
  private keeping = Number.NaN;
  private frozenDamping = Number.NaN;

  constructor(private readonly stepSeconds: number) {}

  clear(): void {
    this.deflection = 0;
    this.force = 0;
  }

  linearise(): void {
    const { stiffness, damping, freeSlip, admittance, deflection } = this;
    const halfStep = this.stepSeconds / 2;
    const slidingNewtons = this.slidingCoefficient * this.normalNewtons;
    const drop = this.staticCoefficient - this.slidingCoefficient;
    const extraNewtons = drop > 0 ? drop * this.normalNewtons : 0;
    const breakawayNewtons = BREAKAWAY_SHARE * slidingNewtons;
    const reach = admittance * (slidingNewtons + extraNewtons);
    const inverseStribeck = 1 / this.stribeckSpeed;
    const dampingScale = damping / slidingNewtons;
    const impedance = 1 / admittance;
    const restMobility = 1 / (stiffness * halfStep + damping);

    let slip = freeSlip - admittance * this.force;
    for (let iteration = 0; ; iteration++) {
      if (slip < freeSlip - reach) slip = freeSlip - reach;
      else if (slip > freeSlip + reach) slip = freeSlip + reach;
      const speed = Math.abs(slip);
      const direction = slip < 0 ? -1 : 1;
      // Eq. 14.
      const eased = slip * dampingScale * (slip * dampingScale);
      let easedDamping = damping - 0.5 * damping * eased;
      let mobility = restMobility + 0.5 * damping * restMobility * restMobility * eased;
      if (eased > ROOT_REACH) {
        easedDamping = damping / Math.sqrt(1 + eased);
        mobility = 1 / (stiffness * halfStep + easedDamping);
      }
      const elasticSlope = impedance * mobility;
      const loadSlope = -stiffness * halfStep * elasticSlope;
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
      this.frozenDamping = easedDamping;
      if (iteration === NEWTON_STEPS) {
        this.creepRate = creep > 0 ? creep * speed * stiffness : 0;
        break;
      }
      // Eq. 32. Where friction falls steeply its slope can vanish, so the slope is bounded.
      const slope = 1 + elasticSlope - creepSlope;
      const step = (rate - slip * (1 - creep * load)) / Math.max(slope, elasticSlope / 2);
      slip += step;
      if (iteration === 0 || !(Math.abs(step) < SETTLED_SHARE * speed)) continue;
      const creeping = speed * creep * load + creepSlope * direction * step;
      const settledLoad = load + loadSlope * direction * step;
      const grips = creeping > 0 && settledLoad > breakawayNewtons;
      // The tangent may reach twice the law's largest creep, which is still within the bound for passivity.
      const bounded = creeping * slidingNewtons < 2 * speed * settledLoad;
      this.creepRate = grips ? stiffness * (bounded ? creeping / settledLoad : speed / slidingNewtons) : 0;
      break;
    }
    this.keeping = 1 / (1 + this.creepRate * halfStep);
    this.resistance = (stiffness * halfStep + this.frozenDamping) * this.keeping;
    this.restNewtons = (stiffness - this.resistance * this.creepRate) * deflection;
  }

  /** Eqs. 28 and 29 with the frozen coefficients. */
  commit(): void {
    const { slip, creepRate } = this;
    const halfStep = this.stepSeconds / 2;
    const rate = (slip - creepRate * this.deflection) * this.keeping;
    const mean = this.deflection + halfStep * rate;
    this.force = this.restNewtons + this.resistance * slip;
    this.lostWatts = this.frozenDamping * rate * slip + this.stiffness * creepRate * mean * mean;
    this.deflection = mean + halfStep * rate;
  }
}
