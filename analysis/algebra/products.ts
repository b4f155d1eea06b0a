// The dense products on which a large reduction spends its time.
import { dot } from './vectors.js';

/** Eight dot products at once, so that each number read from memory serves several. */
function block(
  left: readonly Float64Array[],
  right: readonly Float64Array[],
  row: number,
  column: number,
  sums: Float64Array,
): void {
  const [a, b] = [left[row], left[row + 1]];
  const [p, q, r, s] = [right[column], right[column + 1], right[column + 2], right[column + 3]];
  let ap = 0;
  let aq = 0;
  let ar = 0;
  let as = 0;
  let bp = 0;
  let bq = 0;
  let br = 0;
  let bs = 0;
  for (let at = 0, length = a.length; at < length; at++) {
    const first = a[at];
    const second = b[at];
    let other = p[at];
    ap += first * other;
    bp += second * other;
    other = q[at];
    aq += first * other;
    bq += second * other;
    other = r[at];
    ar += first * other;
    br += second * other;
    other = s[at];
    as += first * other;
    bs += second * other;
  }
  const first = row * left.length + column;
  sums.set([ap, aq, ar, as], first);
  sums.set([bp, bq, br, bs], first + left.length);
}

/** left[i] · right[j] by rows, for two lists whose products are known to be symmetric. */
export function symmetricProducts(
  left: readonly Float64Array[],
  right: readonly Float64Array[],
): Float64Array {
  const size = left.length;
  const sums = new Float64Array(size * size);
  for (let row = 0; row < size; row += 2) {
    let column = row;
    for (; column + 4 <= size; column += 4) block(left, right, row, column, sums);
    for (; column < size; column++) {
      for (let own = row; own <= Math.min(row + 1, column); own++)
        sums[own * size + column] = dot(left[own], right[column]);
    }
  }
  for (let row = 1; row < size; row++) {
    for (let column = 0; column < row; column++) sums[row * size + column] = sums[column * size + row];
  }
  return sums;
}
