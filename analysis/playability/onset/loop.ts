// The loop from the friction through the network and back, by Nyquist's test. The network's half of it is
// the same at every speed and force, so it is tabulated once.
import type { ComplexVector } from '../../algebra/complex.js';
import { CoupledModes, complexZeros } from './coupled-modes.js';
import type { Network } from './network.js';

export interface Loop {
  /** Rising, and close enough to show every resonance. */
  radians: number[];
  /** For each: the real and imaginary parts of c1, c2 ... in det(1 + Z Y) = 1 + c1 Z + c2 Z² + ... */
  coefficients: Float64Array[];
  /** A bound on Y, the strips' admittances, in m/s for a newton of the whole ribbon. */
  mostAdmittance: number;
}

/** Each step covers this share of the way to the nearest pole. */
const STRIDE = 0.25;
const LEAST_STEP_SHARE = 1e-10;
/** In rad/s. Beyond these, nothing gives way. */
const LOWEST = 1e-3;
const HIGHEST = 1e10;

/** Closes the links by elimination, in place. The resonances that they make are the zeros of the pivots. */
function closeLinks(rows: ComplexVector[], { strips, links }: Network, radians: number): ComplexVector {
  const pivots = complexZeros(links.length);
  for (let link = links.length - 1; link >= 0; link--) {
    const last = strips + link;
    const [spring, drag] = [links[link].newtonsPerMetre, links[link].kilogramsPerSecond * radians];
    const real = rows[last].real[last] + spring / (spring * spring + drag * drag);
    const imaginary = rows[last].imaginary[last] - drag / (spring * spring + drag * drag);
    const square = real * real + imaginary * imaginary;
    pivots.real[link] = real;
    pivots.imaginary[link] = imaginary;
    for (const row of rows.slice(0, last)) {
      const shareReal = (row.real[last] * real + row.imaginary[last] * imaginary) / square;
      const shareImaginary = (row.imaginary[last] * real - row.real[last] * imaginary) / square;
      addProduct(row, -shareReal, -shareImaginary, rows[last]);
    }
  }
  return pivots;
}

function addProduct(sum: ComplexVector, real: number, imaginary: number, vector: ComplexVector): void {
  for (let at = 0; at < sum.real.length; at++) {
    sum.real[at] += real * vector.real[at] - imaginary * vector.imaginary[at];
    sum.imaginary[at] += real * vector.imaginary[at] + imaginary * vector.real[at];
  }
}

/** By the recurrence of Faddeev and LeVerrier. */
function characteristic(matrix: ComplexVector[]): Float64Array {
  const { length } = matrix;
  const coefficients = new Float64Array(2 * length);
  let power = matrix;
  for (let order = 1; ; order++) {
    const real = power.reduce((sum, row, at) => sum + row.real[at], 0) / order;
    const imaginary = power.reduce((sum, row, at) => sum + row.imaginary[at], 0) / order;
    coefficients.set([real, imaginary], 2 * order - 2);
    if (order === length) return coefficients;
    power = power.map((row, index) => {
      const next = complexZeros(length);
      addProduct(next, real, imaginary, matrix[index]);
      for (let at = 0; at < length; at++) addProduct(next, -row.real[at], -row.imaginary[at], matrix[at]);
      return next;
    });
  }
}

/** Ends early once `goOn`, which is told the share that is done, returns false. */
export function tabulateLoop(network: Network, goOn: (share: number) => boolean): Loop {
  const { modes, strips } = network;
  const centres = Float64Array.from(modes, (mode) => Math.sqrt(mode.newtonsPerMetre / mode.kilograms));
  const widths = Float64Array.from(modes, (mode) => mode.kilogramsPerSecond / (2 * mode.kilograms));
  const loop: Loop = { radians: [], coefficients: [], mostAdmittance: 0 };
  let last: ComplexVector | undefined;
  for (let radians = LOWEST, step = LOWEST; radians < HIGHEST; radians += step) {
    const { rows } = new CoupledModes(modes, radians);
    const pivots = closeLinks(rows, network, radians);
    const admittances = rows.slice(0, strips).map((row) => {
      const admittance = complexZeros(strips);
      addProduct(admittance, 0, radians / strips, row);
      return admittance;
    });
    loop.radians.push(radians);
    loop.coefficients.push(characteristic(admittances));
    const size = Math.hypot(...admittances.map(({ real, imaginary }) => Math.hypot(...real, ...imaginary)));
    loop.mostAdmittance = Math.max(loop.mostAdmittance, size);

    let square = Math.min(radians, (2 * step) / STRIDE) ** 2;
    let passed = 0;
    for (let mode = 0; mode < modes.length; mode++) {
      const gap = centres[mode] - radians;
      square = Math.min(square, gap * gap + widths[mode] * widths[mode]);
      if (gap < 0) passed++;
    }
    for (let link = 0; last && link < pivots.real.length; link++) {
      const [real, imaginary] = [pivots.real[link], pivots.imaginary[link]];
      const change = (real - last.real[link]) ** 2 + (imaginary - last.imaginary[link]) ** 2;
      square = Math.min(square, (step * step * (real * real + imaginary * imaginary)) / change || square);
    }
    step = Math.max(STRIDE * Math.sqrt(square), LEAST_STEP_SHARE * radians);
    last = pivots;
    if (!goOn(passed / modes.length)) break;
  }
  return loop;
}

/** The friction's impedance: direct + lagging / (i ω + lagRadians), in kg/s. */
export interface Impedance {
  direct: number;
  lagging: number;
  lagRadians: number;
}

/** det(1 + Z Y) at each frequency. It winds round zero once for every oscillation that grows. */
export function returnCurve(
  { radians, coefficients }: Loop,
  { direct, lagging, lagRadians }: Impedance,
): ComplexVector {
  const curve = complexZeros(radians.length);
  for (let index = 0; index < radians.length; index++) {
    const share = lagging / (radians[index] * radians[index] + lagRadians * lagRadians);
    const resistance = direct + share * lagRadians;
    const reactance = -share * radians[index];
    const terms = coefficients[index];
    let real = 0;
    let imaginary = 0;
    for (let at = terms.length - 2; at >= 0; at -= 2) {
      const sum = real + terms[at];
      real = sum * resistance - (imaginary + terms[at + 1]) * reactance;
      imaginary = sum * reactance + (imaginary + terms[at + 1]) * resistance;
    }
    curve.real[index] = 1 + real;
    curve.imaginary[index] = imaginary;
  }
  return curve;
}

export function windsRoundZero({ real, imaginary }: ComplexVector): boolean {
  let turns = 0;
  for (let at = 1; at < real.length; at++) {
    const rising = imaginary[at] > 0;
    if (rising === imaginary[at - 1] > 0) continue;
    const share = imaginary[at - 1] / (imaginary[at - 1] - imaginary[at]);
    if (real[at - 1] + share * (real[at] - real[at - 1]) < 0) turns += rising ? 1 : -1;
  }
  return turns !== 0;
}
