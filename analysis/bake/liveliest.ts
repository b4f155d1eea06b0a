const MODES_WEIGHED = 8;

/** The index of a place where the first shape moves well and none of the next few is still. */
export function liveliest(shapes: Float64Array[]): number {
  const weighed = shapes.slice(0, MODES_WEIGHED);
  // The floor keeps a mode that is still everywhere, such as one along a tine, from deciding.
  const liveliness = (value: number): number => Math.min(Math.max(Math.abs(value), 0.01), Math.SQRT1_2);
  const scores = Array.from(shapes[0], (first, at) =>
    weighed.reduce((score, shape) => score * liveliness(shape[at]), Math.min(Math.abs(first), 1) ** 3),
  );
  return scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
}
