/** A simply supported string in one plane, in the terms of Russo, Bilbao and Ducceschi (2024), eq. 2. */
export interface TautString {
  lengthMetres: number;
  kilogramsPerMetre: number;
  tensionNewtons: number;
  /** EA */
  stretchNewtons: number;
  /** EI, in N m². */
  bendingStiffness: number;
  /** σ0 */
  lossPerSecond: number;
  /** σ1, in m²/s. */
  viscosity: number;
}

/** The string is let go from rest as a sum of sin(nπx/L), with these amplitudes in metres. */
export interface Release {
  string: TautString;
  amplitudes: number[];
  rateHertz: number;
  seconds: number;
}

export const frameCount = ({ rateHertz, seconds }: Release): number => Math.round(rateHertz * seconds) + 1;

export function startMetres({ amplitudes }: Release, share: number): number {
  return amplitudes.reduce((sum, metres, mode) => sum + metres * Math.sin((mode + 1) * Math.PI * share), 0);
}

export function centrePluck(metres: number, modeCount: number): number[] {
  return Array.from(
    { length: modeCount },
    (_, mode) => (8 * metres * middleShape(mode)) / ((mode + 1) * Math.PI) ** 2,
  );
}

export const middleShape = (mode: number): number => [1, 0, -1, 0][mode % 4];

/** The linear frequency and decay of a mode, counted from 0. */
export function modeOf(
  string: TautString,
  mode: number,
): { wavenumber: number; radiansPerSecond: number; nepersPerSecond: number } {
  const wavenumber = ((mode + 1) * Math.PI) / string.lengthMetres;
  const newtons = string.tensionNewtons + string.bendingStiffness * wavenumber ** 2;
  return {
    wavenumber,
    radiansPerSecond: wavenumber * Math.sqrt(newtons / string.kilogramsPerMetre),
    nepersPerSecond: string.lossPerSecond + string.viscosity * wavenumber ** 2,
  };
}

/** A grid that is only just stable at rest breaks into spurious oscillation once stretched. */
const SAFE_TENSION_RATIO = 3;

/** The finest grid that eq. 34 allows at that tension, with a point at the middle, and its coefficients. */
export function finestGrid({
  string,
  rateHertz,
}: Release): Record<'intervals' | 'spacing' | 'tension' | 'bending' | 'viscosity' | 'loss', number> {
  const waves = string.tensionNewtons / string.kilogramsPerMetre / rateHertz ** 2;
  const bends = string.bendingStiffness / string.kilogramsPerMetre / rateHertz ** 2;
  const sum = SAFE_TENSION_RATIO * waves + (4 * string.viscosity) / rateHertz;
  const intervals =
    2 * Math.floor(string.lengthMetres / Math.sqrt(2 * (sum + Math.sqrt(sum * sum + 16 * bends))));
  const spacing = string.lengthMetres / intervals;
  return {
    intervals,
    spacing,
    tension: waves / spacing ** 2,
    bending: bends / spacing ** 4,
    viscosity: (2 * string.viscosity) / rateHertz / spacing ** 2,
    loss: (2 * string.lossPerSecond) / rateHertz,
  };
}

/** The frequency of each cycle, from one downward zero crossing to the next. */
export function cyclesOf(metres: Float64Array, rateHertz: number): { seconds: number[]; hertz: number[] } {
  const crossings: number[] = [];
  for (let at = 1; at < metres.length; at++) {
    if (metres[at - 1] > 0 && metres[at] <= 0)
      crossings.push((at + metres[at] / (metres[at - 1] - metres[at])) / rateHertz);
  }
  const seconds = crossings.slice(1);
  return { seconds, hertz: seconds.map((end, cycle) => 1 / (end - crossings[cycle])) };
}

/** The strongest frequency between two others, by ever finer scans of the windowed spectrum. */
export function peakHertz(
  metres: Float64Array,
  rateHertz: number,
  lowHertz: number,
  highHertz: number,
): number {
  const windowed = metres.map((value, at) => value * Math.sin((Math.PI * at) / metres.length) ** 2);
  const strength = (hertz: number): number =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        windowed.reduce((sum, value, at) => sum + value * wave((2 * Math.PI * hertz * at) / rateHertz), 0),
      ),
    );
  const step = (highHertz - lowHertz) / 200;
  const strengths = Array.from({ length: 201 }, (_, index) => strength(lowHertz + index * step));
  const best = lowHertz + step * strengths.indexOf(Math.max(...strengths));
  return step < 1e-4 ? best : peakHertz(metres, rateHertz, best - step, best + step);
}
