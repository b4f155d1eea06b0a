// The elasto-plastic friction of Matusiak, Chatziioannou and van Walstijn (2025), solved to round-off.

export interface Rosin {
  /** σ0 in N/m, and σ1 at rest in kg/s. */
  stiffness: number;
  damping: number;
  staticCoefficient: number;
  slidingCoefficient: number;
  stribeckSpeed: number;
  /** `original` keeps σ1 constant, after Dupont; `refined` lets it fall with the slip, by eq. 14. */
  model: 'original' | 'refined';
}

/** The paper only bounds the breakaway, by the sliding deflection. This is the live bow's share of that. */
const BREAKAWAY_SHARE = 0.7;
const SPEED_TOLERANCE = 1e-15;

/** A root near `start` of a function that rises on the whole: a widening search, then the Illinois rule. */
function rootNear(start: number, residual: (at: number) => number): number {
  let near = start;
  let nearValue = residual(near);
  let far = near;
  let farValue = nearValue;
  for (let stride = Math.abs(nearValue) / 2 + SPEED_TOLERANCE; nearValue * farValue > 0; stride *= 2) {
    far = near;
    farValue = nearValue;
    near -= Math.sign(nearValue) * stride;
    nearValue = residual(near);
  }
  while (
    Math.abs(nearValue) > SPEED_TOLERANCE &&
    Math.abs(near - far) > SPEED_TOLERANCE * (1 + Math.abs(near))
  ) {
    const next = near - (nearValue * (near - far)) / (nearValue - farValue);
    const nextValue = residual(next);
    if (nextValue * nearValue < 0) {
      far = near;
      farValue = nearValue;
    } else farValue /= 2;
    near = next;
    nearValue = nextValue;
  }
  return near;
}

/** The bristles at one point. */
export class Bristles {
  /** v, and the friction force F, as last solved. */
  slip = 0;
  newtons = 0;
  /** z half a sample ago, and its mean over this sample. */
  private deflection = 0;
  private meanDeflection = 0;

  constructor(
    private readonly rosin: Rosin,
    private readonly normalNewtons: number,
    private readonly stepSeconds: number,
  ) {}

  /** Solves eq. 32, given that the slip is `freeSlip - admittance * force`. */
  solve(freeSlip: number, admittance: number): void {
    this.slip = rootNear(this.slip, (slip) => this.residual(slip, (freeSlip - slip) / admittance));
    this.newtons = (freeSlip - this.slip) / admittance;
    this.residual(this.slip, this.newtons);
  }

  /** Takes the last solution as final, and gives the watts that it dissipates (Qb of eq. 34). */
  advance(): number {
    const { slip, meanDeflection } = this;
    const rate = this.deflectionRate(meanDeflection, slip);
    this.deflection = 2 * meanDeflection - this.deflection;
    return this.rosin.stiffness * meanDeflection * (slip - rate) + this.damping(slip) * rate * slip;
  }

  get joules(): number {
    return (this.rosin.stiffness * this.deflection ** 2) / 2;
  }

  /** Eq. 28 gives the mean deflection that goes with a force, and eq. 29 is then left to satisfy. */
  private residual(slip: number, newtons: number): number {
    const { stiffness } = this.rosin;
    const halfStep = this.stepSeconds / 2;
    const rate = (newtons - stiffness * this.deflection) / (stiffness * halfStep + this.damping(slip));
    this.meanDeflection = this.deflection + halfStep * rate;
    return this.deflectionRate(this.meanDeflection, slip) - rate;
  }

  private damping(slip: number): number {
    const { damping, slidingCoefficient, model } = this.rosin;
    if (model === 'original') return damping;
    return damping / Math.sqrt(1 + ((slip * damping) / (slidingCoefficient * this.normalNewtons)) ** 2);
  }

  /** Eqs. 5 to 9. */
  private deflectionRate(deflection: number, slip: number): number {
    const { stiffness, staticCoefficient, slidingCoefficient, stribeckSpeed } = this.rosin;
    const size = Math.abs(deflection);
    const breakaway = (BREAKAWAY_SHARE * slidingCoefficient * this.normalNewtons) / stiffness;
    if (slip * deflection <= 0 || size <= breakaway) return slip;
    const hump = (staticCoefficient - slidingCoefficient) * Math.exp(-((slip / stribeckSpeed) ** 2));
    const steady = ((slidingCoefficient + hump) * this.normalNewtons) / stiffness;
    const phase = (size - (steady + breakaway) / 2) / (steady - breakaway);
    const adhesion = size >= steady ? 1 : (Math.sin(Math.PI * phase) + 1) / 2;
    return slip * (1 - (adhesion * size) / steady);
  }
}
