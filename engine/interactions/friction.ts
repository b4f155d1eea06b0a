/** The bristles break away at this share of the sliding deflection. The paper gives only its bound, 1. */
const BREAKAWAY_SHARE = 0.7;
const NEWTON_STEPS = 2;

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
      const damping = this.damping / Math.sqrt(1 + (slip * dampingScale) ** 2);
      const mobility = 1 / (stiffness * halfStep + damping);
      // Eq. 31: the bristle rate and the mean bristle force that would go with this slip.
      const rate = ((freeSlip - slip) * impedance - stiffness * deflection) * mobility;
      const load = direction * stiffness * (deflection + halfStep * rate);
      // Eqs. 6 to 9, in newtons.
      let adhesion = 0;
      let steadyNewtons = slidingNewtons;
      let creepSlope = 0;
      if (load > breakawayNewtons) {
        const relative = speed * inverseStribeck;
        const hump = relative < 6 ? extraNewtons * Math.exp(-relative * relative) : 0;
        const steadySlope = -2 * relative * inverseStribeck * hump;
        const loadSlope = -stiffness * halfStep * impedance * mobility;
        steadyNewtons += hump;
        adhesion = 1;
        let adhesionSlope = 0;
        if (load < steadyNewtons) {
          const span = steadyNewtons - breakawayNewtons;
          const share = (load - breakawayNewtons) / span;
          adhesion = (1 - Math.cos(Math.PI * share)) / 2;
          adhesionSlope =
            (Math.PI * Math.sqrt(adhesion * (1 - adhesion)) * (loadSlope - share * steadySlope)) / span;
        }
        const strain = load / steadyNewtons;
        const strainSlope = (loadSlope - strain * steadySlope) / steadyNewtons;
        creepSlope = adhesion * strain + speed * (adhesionSlope * strain + adhesion * strainSlope);
      }
      if (iteration === NEWTON_STEPS) {
        this.creepRate = (adhesion * speed * stiffness) / steadyNewtons;
        this.frozenDamping = damping;
        break;
      }
      // Eq. 32. Where friction falls steeply its slope can vanish, so the slope is bounded.
      const residual = slip * (1 - (adhesion * load) / steadyNewtons) - rate;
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
