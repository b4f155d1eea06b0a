const NOTES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const SMALLER: Record<string, string> = { m: 'mm', s: 'ms', kg: 'g', 'kg/m': 'g/m' };

export const keyName = (key: number): string => NOTES[key % 12] + (Math.floor(key / 12) - 1);
export const isBlack = (key: number): boolean => NOTES[key % 12].length > 1;
export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

/** Three figures, in the unit that needs fewest zeros. */
export function quantity(value: number, unit = ''): string {
  const size = Math.abs(value);
  if (size > 0 && size < 0.1 && unit in SMALLER) return quantity(value * 1000, SMALLER[unit]);
  if (size >= 1000 && ['Hz', 'N', 'N/m'].includes(unit)) return quantity(value / 1000, `k${unit}`);
  const tiny = size > 0 && size < 0.001;
  const figures =
    tiny || size >= 1e6
      ? value.toExponential(1)
      : String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
  return `${figures.replace('-', (sign, at) => (at === 0 ? '−' : sign))} ${unit}`.trim();
}

/** Reads what `quantity` writes. A bare number is in `unit`. */
export function parseQuantity(text: string, unit: string): number {
  const [, figures, suffix] =
    /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(.*?)\s*$/i.exec(text.replace('−', '-').replace(',', '.')) ?? [];
  if (suffix === '' || suffix === unit) return Number(figures);
  if (suffix === SMALLER[unit]) return Number(figures) / 1000;
  return suffix === `k${unit}` ? Number(figures) * 1000 : Number.NaN;
}

export interface Scale {
  shareOf(value: number): number;
  valueAt(share: number): number;
}

/** Even steps for narrow ranges, and equal ratios for wide ones, with a straight stretch through zero. */
export function scaleOf(min: number, max: number, typical = 0): Scale {
  let [warp, unwarp] = [(value: number) => value, (value: number) => value];
  if (min > 0 && max > 1 && max / min >= 30) {
    [warp, unwarp] = [Math.log, Math.exp];
  } else if (min > 0 && max / min >= 2000) {
    [warp, unwarp] = [Math.log, Math.exp];
  } else if ((min === 0 || min === -max) && (max > 200 || (typical > 0 && typical < max / 30))) {
    const knee = typical > 0 ? Math.min(typical / 10, max / 100) : max / 1000;
    [warp, unwarp] = [(value) => Math.asinh(value / knee), (value) => knee * Math.sinh(value)];
  }
  const span = warp(max) - warp(min);
  return {
    shareOf: (value) => clamp((warp(value) - warp(min)) / span, 0, 1),
    valueAt: (share) => unwarp(warp(min) + clamp(share, 0, 1) * span),
  };
}
