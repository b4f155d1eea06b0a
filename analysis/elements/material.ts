import { inverse, Matrix } from 'ml-matrix';

/** Moduli in pascals. Axis 1 is the grain, 2 crosses it in the plane, and 3 is the thickness. */
export interface Material {
  young: [number, number, number];
  /** In the planes 12, 13 and 23. */
  shear: [number, number, number];
  /** Likewise: the contraction along the second axis for a stretch along the first. */
  poisson: [number, number, number];
  kilogramsPerCubicMetre: number;
  /** From x towards y. */
  grainRadians: number;
}

export function isotropic(young: number, poisson: number, kilogramsPerCubicMetre: number): Material {
  const shear = young / (2 * (1 + poisson));
  return {
    young: [young, young, young],
    shear: [shear, shear, shear],
    poisson: [poisson, poisson, poisson],
    kilogramsPerCubicMetre,
    grainRadians: 0,
  };
}

/** Xie (2024), eq. 3.1, with 1 / G for the shear entries. */
function compliance({ young, shear, poisson }: Material): Matrix {
  const matrix = Matrix.diag([...young, ...shear].map((modulus) => 1 / modulus));
  [
    [0, 1],
    [0, 2],
    [1, 2],
  ].forEach(([first, second], plane) => {
    matrix.set(first, second, -poisson[plane] / young[first]);
    matrix.set(second, first, -poisson[plane] / young[first]);
  });
  return matrix;
}

/** Strains along the grain's axes from those along x, y and z (eq. 3.2). */
function rotation({ grainRadians }: Material): Matrix {
  const [c, s] = [Math.cos(grainRadians), Math.sin(grainRadians)];
  return new Matrix([
    [c * c, s * s, 0, s * c, 0, 0],
    [s * s, c * c, 0, -s * c, 0, 0],
    [0, 0, 1, 0, 0, 0],
    [-2 * s * c, 2 * s * c, 0, c * c - s * s, 0, 0],
    [0, 0, 0, 0, c, s],
    [0, 0, 0, 0, -s, c],
  ]);
}

function moduliAmong(material: Material, strains: number[]): number[][] {
  const turn = rotation(material).selection(strains, strains);
  const moduli = inverse(compliance(material).selection(strains, strains));
  return turn.transpose().mmul(moduli).mmul(turn).to2DArray();
}

/** Stress from the engineering strains xx, yy, zz, xy, xz and yz. */
export function solidModuli(material: Material): number[][] {
  return moduliAmong(material, [0, 1, 2, 3, 4, 5]);
}

/** Stress from the strains xx, yy and xy of a thin sheet, whose faces are free. */
export function sheetModuli(material: Material): number[][] {
  return moduliAmong(material, [0, 1, 3]);
}

/** Young's modulus of a strip cut from a sheet at an angle to x. */
export function youngAlong(material: Material, radians: number): number {
  const { young, shear, poisson, grainRadians } = material;
  const along = Math.cos(radians - grainRadians) ** 2;
  const across = 1 - along;
  const mixed = 1 / shear[0] - (2 * poisson[0]) / young[0];
  return 1 / (along ** 2 / young[0] + across ** 2 / young[1] + along * across * mixed);
}
