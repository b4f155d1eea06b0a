import { BandMatrix } from '../../analysis/algebra/band-matrix.js';

const scalar = (value) => {
  const matrix = new BandMatrix(1, 0);
  matrix.entries[0] = value;
  return matrix;
};

/** q'' + q + quadratic q² + cubic q³ = load. */
export function oscillator(cubic, quadratic = 0) {
  const times = (a, b) =>
    a.map((_, order) => a.slice(0, order + 1).reduce((sum, value, low) => sum + value * b[order - low], 0));
  return {
    size: 1,
    mass: scalar(1),
    scales: Float64Array.of(1),
    thicknessMetres: 1,
    degree: 3,
    odd: quadratic === 0,
    places: [[0]],
    energy: ([q]) => q ** 2 / 2 + (quadratic * q ** 3) / 3 + (cubic * q ** 4) / 4,
    force: ([q]) => Float64Array.of(q + quadratic * q ** 2 + cubic * q ** 3),
    tangent: ([q]) => scalar(1 + 2 * quadratic * q + 3 * cubic * q ** 2),
    expand: () => (terms) => {
      const series = [...terms.map(([q]) => q), 0];
      const square = times(series, series);
      return Float64Array.of(quadratic * square.at(-1) + cubic * times(square, series).at(-1));
    },
    probe: () => Float64Array.of(1),
    pressure: () => Float64Array.of(1),
  };
}
