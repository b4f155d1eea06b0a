import { MAX_STRINGS } from './parameters.js';

/** Keeps the roots apart from each other and from the strings' own frequencies, in radians per second. */
const LEAST_RATE = 1e-3;
/** Strings further apart than this many times the coupling hardly feel each other. */
const APART = 8;
const THIRD_TURN = (2 * Math.PI) / 3;

/**
 * The normal modes of one partial of up to three strings on one yielding bridge (Weinreich 1977). With
 * the strings `offsets` d away from a common frequency, and g = admittance * tension / length, the modes
 * go as exp(st) where Σ g / (s - i d) = -1. That is a polynomial, solved here in closed form.
 */
export class CoupledPartial {
  /** Given to `solve`, in radians per second. */
  readonly offsets = new Float64Array(MAX_STRINGS);
  couplingReal = Number.NaN;
  couplingImaginary = Number.NaN;
  /** For each mode, in rising frequency: its loss into the bridge, and its distance from the common frequency. */
  readonly losses = new Float64Array(MAX_STRINGS);
  readonly shifts = new Float64Array(MAX_STRINGS);
  /** Its force on the bridge, against one string's with the same energy. The squares sum to the count. */
  readonly weights = new Float64Array(MAX_STRINGS);
  /** The last string moving against the others, as a unit vector over the modes at right angles to `weights`. */
  readonly contrasts = new Float64Array(MAX_STRINGS);
  private real = Number.NaN;
  private imaginary = Number.NaN;

  solve(count: number): void {
    const { offsets, shifts } = this;
    this.couplingReal = Math.max(this.couplingReal, LEAST_RATE);
    if (count === 1 || this.lieApart(count)) {
      this.solveApart(count);
      return;
    }
    offsets[0] -= LEAST_RATE;
    offsets[1] += LEAST_RATE;
    if (count === 2) this.solveQuadratic();
    else this.solveCubic();
    for (let pass = 1; pass < count; pass++) {
      for (let mode = 1; mode < count; mode++) if (shifts[mode] < shifts[mode - 1]) this.swapDown(mode);
    }
    this.findShapes(count);
  }

  private lieApart(count: number): boolean {
    const { offsets, couplingReal, couplingImaginary } = this;
    const gap =
      count === 2 ? offsets[1] - offsets[0] : Math.min(offsets[2] - offsets[0], offsets[1] - offsets[2]);
    return gap > APART * Math.sqrt(couplingReal * couplingReal + couplingImaginary * couplingImaginary);
  }

  /** Each string is a mode of its own. The last one, which lies in the middle of three, is mode 1. */
  private solveApart(count: number): void {
    const scale = count === 1 ? 0 : 1 / Math.sqrt(1 - 1 / count);
    for (let mode = 0; mode < count; mode++) {
      const string = count === 3 && mode > 0 ? 3 - mode : mode;
      this.losses[mode] = this.couplingReal;
      this.shifts[mode] = this.offsets[string] - this.couplingImaginary;
      this.weights[mode] = 1;
      this.contrasts[mode] = scale * ((mode === 1 ? 1 : 0) - 1 / count);
    }
  }

  /** s = i mean - g ± √(g² - half²). */
  private solveQuadratic(): void {
    const { offsets, losses, shifts, couplingReal, couplingImaginary } = this;
    const mean = (offsets[0] + offsets[1]) / 2;
    const half = (offsets[1] - offsets[0]) / 2;
    this.real = couplingReal * couplingReal - couplingImaginary * couplingImaginary - half * half;
    this.imaginary = 2 * couplingReal * couplingImaginary;
    this.takeSquareRoot();
    for (let mode = 0, sign = 1; mode < 2; mode++, sign = -1) {
      losses[mode] = couplingReal - sign * this.real;
      shifts[mode] = mean - couplingImaginary + sign * this.imaginary;
    }
  }

  /**
   * Measured from the mean offset, and with x = s + g, the polynomial is x³ + 3 p x + 2 q, where
   * p = e / 3 - g², q = g³ + i d₁d₂d₃ / 2 and e = Σ d² / 2. Cardano's roots are u - p / u.
   */
  private solveCubic(): void {
    const { offsets, losses, shifts, couplingReal: gReal, couplingImaginary: gImaginary } = this;
    const mean = (offsets[0] + offsets[1] + offsets[2]) / 3;
    const first = offsets[0] - mean;
    const second = offsets[1] - mean;
    const third = offsets[2] - mean;
    const squareReal = gReal * gReal - gImaginary * gImaginary;
    const squareImaginary = 2 * gReal * gImaginary;
    const pReal = (first * first + second * second + third * third) / 6 - squareReal;
    const pImaginary = -squareImaginary;
    const qReal = squareReal * gReal - squareImaginary * gImaginary;
    const qImaginary = squareReal * gImaginary + squareImaginary * gReal + (first * second * third) / 2;
    this.real =
      qReal * qReal - qImaginary * qImaginary + pReal * (pReal * pReal - 3 * pImaginary * pImaginary);
    this.imaginary = 2 * qReal * qImaginary + pImaginary * (3 * pReal * pReal - pImaginary * pImaginary);
    this.takeSquareRoot();
    // The larger of the two cubes suffers no cancellation.
    const sign = this.real * qReal + this.imaginary * qImaginary < 0 ? -1 : 1;
    const cubeReal = -qReal - sign * this.real;
    const cubeImaginary = -qImaginary - sign * this.imaginary;
    const squaredSize = Math.cbrt(cubeReal * cubeReal + cubeImaginary * cubeImaginary) + LEAST_RATE ** 6;
    const phase = Math.atan2(cubeImaginary, cubeReal) / 3;
    let uReal = Math.sqrt(squaredSize) * Math.cos(phase);
    let uImaginary = Math.sqrt(squaredSize) * Math.sin(phase);
    for (let mode = 0; mode < 3; mode++) {
      losses[mode] = gReal - uReal + (pReal * uReal + pImaginary * uImaginary) / squaredSize;
      shifts[mode] = mean - gImaginary + uImaginary - (pImaginary * uReal - pReal * uImaginary) / squaredSize;
      const turned = uReal * Math.cos(THIRD_TURN) - uImaginary * Math.sin(THIRD_TURN);
      uImaginary = uReal * Math.sin(THIRD_TURN) + uImaginary * Math.cos(THIRD_TURN);
      uReal = turned;
    }
  }

  private takeSquareRoot(): void {
    const { real, imaginary } = this;
    const larger = Math.sqrt((Math.sqrt(real * real + imaginary * imaginary) + Math.abs(real)) / 2);
    const smaller = larger > 0 ? imaginary / (2 * larger) : 0;
    this.real = real < 0 ? smaller : larger;
    this.imaginary = real < 0 ? larger : smaller;
  }

  private swapDown(mode: number): void {
    const { losses, shifts } = this;
    const loss = losses[mode];
    const shift = shifts[mode];
    losses[mode] = losses[mode - 1];
    shifts[mode] = shifts[mode - 1];
    losses[mode - 1] = loss;
    shifts[mode - 1] = shift;
  }

  /**
   * A mode's power into the bridge is its loss, which gives its weight. The true shapes, -g / (s - i d),
   * are complex; taking the weights as real keeps the strings passive at every port.
   */
  private findShapes(count: number): void {
    const { losses, shifts, weights, contrasts, couplingReal, couplingImaginary } = this;
    let overlap = 0;
    for (let mode = 0; mode < count; mode++) {
      const loss = Math.max(losses[mode], 0);
      const gap = shifts[mode] - this.offsets[count - 1];
      const last =
        (couplingReal * loss - couplingImaginary * gap) / (loss * loss + gap * gap + LEAST_RATE ** 6);
      losses[mode] = loss;
      weights[mode] = Math.sqrt(loss / couplingReal);
      contrasts[mode] = weights[mode] * last;
      overlap += weights[mode] * contrasts[mode];
    }
    let squares = LEAST_RATE ** 6;
    let prompt = 0;
    for (let mode = 0; mode < count; mode++) {
      contrasts[mode] -= (overlap * weights[mode]) / count;
      squares += contrasts[mode] * contrasts[mode];
      if (weights[mode] > weights[prompt]) prompt = mode;
    }
    // An uneven blow always feeds the aftersound. With the other sign, real shapes would cancel it.
    const scale = (contrasts[prompt] < 0 ? -1 : 1) / Math.sqrt(squares);
    for (let mode = 0; mode < count; mode++) contrasts[mode] *= scale;
  }
}
