// What a plate's plies add up to (Ribeiro and Petyt 1999, eq. 10).
import { materialConstants } from '../../../engine/plans/material-plan.js';
import type { PlatePlan } from '../../../engine/plans/plate-plan.js';
import { sheetModuli } from '../../elements/material.js';

interface Section {
  /** Forces per metre from the strains xx, yy and xy, and moments per metre from the curvatures. */
  stretching: number[][];
  bending: number[][];
  kilogramsPerSquareMetre: number;
}

export function sectionOf({ material, plyDegrees, thicknessMetres }: PlatePlan): Section {
  const { alongPascals, acrossPascals, shearPascals, poissonRatio, kilogramsPerCubicMetre } =
    materialConstants(material);
  const plies = plyDegrees.map((degrees) =>
    sheetModuli({
      young: [alongPascals, acrossPascals, acrossPascals],
      shear: [shearPascals, shearPascals, shearPascals],
      poisson: [poissonRatio, 0, 0],
      kilogramsPerCubicMetre,
      grainRadians: (degrees * Math.PI) / 180,
    }),
  );
  const face = (ply: number): number => thicknessMetres * (ply / plies.length - 1 / 2);
  const moment = (power: number): number[][] =>
    [0, 1, 2].map((row) =>
      [0, 1, 2].map((column) =>
        plies.reduce(
          (sum, moduli, ply) =>
            sum + (moduli[row][column] * (face(ply + 1) ** power - face(ply) ** power)) / power,
          0,
        ),
      ),
    );
  return {
    stretching: moment(1),
    bending: moment(3),
    kilogramsPerSquareMetre: kilogramsPerCubicMetre * thicknessMetres,
  };
}
