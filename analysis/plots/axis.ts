export interface Axis {
  /** From a value to the picture's units. Not finite for a value that the axis cannot show. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

const MOST_INTERVALS = 7;
const MARGIN_SHARE = 0.03;

function multiplesWithin(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

function roundValues(low: number, high: number): number[] {
  const least = (high - low) / MOST_INTERVALS;
  const decade = 10 ** Math.floor(Math.log10(least));
  const factor = [1, 2, 5].find((candidate) => candidate * decade >= least) ?? 10;
  return multiplesWithin(low, high, factor * decade);
}

/** `low` and `high` are exponents. */
function roundPowers(low: number, high: number): number[] {
  if (high - low < 1) return roundValues(10 ** low, 10 ** high);
  if (high - low >= 2.5) {
    return multiplesWithin(low, high, Math.ceil((high - low) / MOST_INTERVALS)).map((power) => 10 ** power);
  }
  return multiplesWithin(low - 1, high, 1)
    .flatMap((power) => [1, 2, 5].map((factor) => factor * 10 ** power))
    .filter((value) => value >= 10 ** low && value <= 10 ** high);
}

/** An axis that holds all the values, between two places in the picture. */
export function axisFor(values: number[], logarithmic: boolean, from: number, to: number): Axis {
  const scale = (value: number): number => (logarithmic ? Math.log10(value) : value);
  const shown = values.map(scale).filter(Number.isFinite);
  const least = shown.reduce((a, b) => Math.min(a, b), shown[0] ?? 0);
  const most = shown.reduce((a, b) => Math.max(a, b), least);
  const margin = MARGIN_SHARE * (most - least || Math.abs(most) || 1);
  const [low, high] = [least - margin, most + margin];
  const marks = (logarithmic ? roundPowers : roundValues)(low, high).map((value) =>
    Number(value.toPrecision(12)),
  );
  const extreme = marks.some((value) => value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e6));
  return {
    place: (value) => from + ((scale(value) - low) / (high - low)) * (to - from),
    ticks: marks.map((value) => ({
      value,
      label: extreme && value !== 0 ? value.toExponential().replace('+', '') : String(value),
    })),
  };
}
