// The Kirchhoff-Carrier string in sine shapes (Russo, Bilbao and Ducceschi 2024, §3.4).
import type { StringPlan } from '../../../engine/plans/line-plan.js';
import { materialConstants } from '../../../engine/plans/material-plan.js';
import { BandMatrix } from '../../algebra/band-matrix.js';
import { type Product, StrainList } from './green-strain.js';
import { linePlaces, shareAlong } from './line.js';
import type { Discretisation } from './shallow-model.js';

/** A string is clearly nonlinear once its tension has risen by this share, or it swings this share of its length. */
const TENSION_SHARE = 0.25;
const LENGTH_SHARE = 0.05;
const NOTHING = { columns: [], values: [] };

export function stringParts(plan: StringPlan): Discretisation {
  const { lengthMetres: length, kilogramsPerMetre, tensionNewtons, stretchNewtons, partials } = plan;
  const steel = materialConstants('steel').kilogramsPerCubicMetre;
  const diameter = plan.diameterMetres ?? Math.sqrt((4 * kilogramsPerMetre) / (Math.PI * steel));
  const amplitude =
    length *
    Math.min((2 / Math.PI) * Math.sqrt((TENSION_SHARE * tensionNewtons) / stretchNewtons), LENGTH_SHARE);
  const columns = Array.from({ length: partials }, (_, index) => index);
  const [mass, bending] = [0, 1].map(() => new BandMatrix(partials, partials - 1));
  const strains = new StrainList();
  // The tension is even along the string, so one strain serves: half the mean square slope.
  const products = columns.map((index): Product => {
    const wavenumber = ((index + 1) * Math.PI) / length;
    const stiffening = 1 + plan.inharmonicity * (index + 1) ** 2;
    mass.addOuter(index, [1], (kilogramsPerMetre * length) / 2);
    bending.addOuter(index, [wavenumber], (tensionNewtons * stiffening * length) / 2);
    const slope = strains.addSlope({ columns: [index], values: [wavenumber] });
    return [1 / 4, slope, slope];
  });
  strains.cells.push({
    strains: [strains.addStrain(NOTHING, products)],
    moduli: [[stretchNewtons * length]],
  });
  return {
    mass,
    bending,
    strains,
    inPlane: columns.map(() => false),
    scales: new Float64Array(partials).fill(amplitude),
    thicknessMetres: diameter,
    amplitudeMetres: amplitude,
    kilograms: kilogramsPerMetre * length,
    resolvedModes: partials,
    refinement: 'raise "partials"',
    places: linePlaces(length),
    pressure: Float64Array.from(columns, (index) =>
      index % 2 === 0 ? (2 * diameter * length) / ((index + 1) * Math.PI) : 0,
    ),
    rowsAt(place) {
      const phase = Math.PI * shareAlong(length, place);
      return [NOTHING, { columns, values: columns.map((index) => Math.sin((index + 1) * phase)) }];
    },
  };
}
