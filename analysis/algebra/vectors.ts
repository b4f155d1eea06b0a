export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export const norm = (vector: ArrayLike<number>): number => Math.sqrt(dot(vector, vector));

/** The largest magnitude, or NaN if any entry is. */
export function largest(vector: ArrayLike<number>): number {
  let most = 0;
  for (let index = 0; index < vector.length; index++) most = Math.max(most, Math.abs(vector[index]));
  return most;
}

/** Adds scale * source to the start of the target, in place, and returns the target. */
export function addScaled(target: Float64Array, scale: number, source: ArrayLike<number>): Float64Array {
  for (let index = 0; index < source.length; index++) target[index] += scale * source[index];
  return target;
}

/** a + scale * b, as a new vector. */
export const plusScaled = (a: Float64Array, scale: number, b: ArrayLike<number>): Float64Array =>
  addScaled(a.slice(), scale, b);

export const scaled = (vector: ArrayLike<number>, scale: number): Float64Array =>
  addScaled(new Float64Array(vector.length), scale, vector);

/** The sum of weights[i] * vectors[i]. */
export function combine(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let index = 0; index < weights.length; index++) addScaled(sum, weights[index], vectors[index]);
  return sum;
}

/** Zero but for one entry. */
export function axis(length: number, index: number, value = 1): Float64Array {
  const vector = new Float64Array(length);
  vector[index] = value;
  return vector;
}

/** Vectors and numbers, end to end. */
export function joined(...pieces: (ArrayLike<number> | number)[]): Float64Array {
  const lists = pieces.map((piece) => (typeof piece === 'number' ? [piece] : piece));
  const whole = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let start = 0;
  for (const list of lists) {
    whole.set(list, start);
    start += list.length;
  }
  return whole;
}

/** Entries of order one with no pattern, so that no symmetry of a problem leaves a mode unexcited. */
export const patternless = (length: number): Float64Array =>
  Float64Array.from({ length }, (_, index) => Math.sin(1 + Math.SQRT2 * (index + 1) ** 2));
