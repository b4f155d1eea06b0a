/** The largest relative departure from the first value. */
export function largestDrift(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value / values[0] - 1)), 0);
}

/** The root mean square of the difference, over that of `reference`. */
export function relativeGap(values: Float64Array, reference: Float64Array): number {
  const gap = reference.reduce((sum, value, at) => sum + (values[at] - value) ** 2, 0);
  return Math.sqrt(gap / reference.reduce((sum, value) => sum + value * value, 0));
}

export function millisecondsOf(values: Float64Array, rateHertz: number): Float64Array {
  return values.map((_, frame) => (1000 * frame) / rateHertz);
}

/** The slope of the least-squares line through log y against log x. */
export function logSlope(x: number[], y: number[]): number {
  const [logX, logY] = [x, y].map((values) => values.map(Math.log));
  const mean = logX.reduce((a, b) => a + b) / x.length;
  const moment = logX.reduce((sum, value, at) => sum + (value - mean) * logY[at], 0);
  return moment / logX.reduce((sum, value) => sum + (value - mean) ** 2, 0);
}
