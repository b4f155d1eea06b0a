// Work on many long vectors, four at a time, so that each number read from memory serves several.

/** Each vector's dot product with one more. */
export function dotsWith(vectors: readonly Float64Array[], other: Float64Array): number[] {
  const dots: number[] = [];
  const last = vectors.length - 1;
  for (let first = 0; first <= last; first += 4) {
    const a = vectors[first];
    const b = vectors[Math.min(first + 1, last)];
    const c = vectors[Math.min(first + 2, last)];
    const d = vectors[Math.min(first + 3, last)];
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    let sumD = 0;
    for (let at = 0; at < other.length; at++) {
      const value = other[at];
      sumA += a[at] * value;
      sumB += b[at] * value;
      sumC += c[at] * value;
      sumD += d[at] * value;
    }
    dots.push(sumA, sumB, sumC, sumD);
  }
  dots.length = vectors.length;
  return dots;
}

/** Adds scale × each vector × its weight to the target, and returns that. */
export function addMixture(
  target: Float64Array,
  scale: number,
  vectors: readonly Float64Array[],
  weights: readonly number[],
): Float64Array {
  const last = weights.length - 1;
  for (let first = 0; first <= last; first += 4) {
    const a = vectors[first];
    const b = vectors[Math.min(first + 1, last)];
    const c = vectors[Math.min(first + 2, last)];
    const d = vectors[Math.min(first + 3, last)];
    const weightA = scale * weights[first];
    const weightB = first + 1 <= last ? scale * weights[first + 1] : 0;
    const weightC = first + 2 <= last ? scale * weights[first + 2] : 0;
    const weightD = first + 3 <= last ? scale * weights[first + 3] : 0;
    for (let at = 0; at < target.length; at++) {
      target[at] += weightA * a[at] + weightB * b[at] + (weightC * c[at] + weightD * d[at]);
    }
  }
  return target;
}

export function mixture(vectors: readonly Float64Array[], weights: readonly number[]): Float64Array {
  return addMixture(new Float64Array(vectors[0].length), 1, vectors, weights);
}
