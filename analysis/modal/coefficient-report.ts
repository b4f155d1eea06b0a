// The coefficients of a reduced model, told.

import type { Coefficient, CoefficientTable } from '../reduction/coefficients.js';
import type { Report } from '../studies/study.js';
import { figure } from '../studies/wording.js';

/** Of the strongest term: anything less is the rounding of a coupling that symmetry forbids. */
const LEAST_SHARE = 1e-7;
const MOST_LINES = 12;

export function coefficientReport(name: string, table: CoefficientTable, leastStrength: number): Report {
  const { modes, coefficients, units, imposedCount } = table;
  const strongest = coefficients.reduce((most, { strength }) => Math.max(most, strength), 0);
  const present = coefficients.filter(({ strength }) => strength > LEAST_SHARE * strongest);
  const kept = present.filter(({ strength }) => strength >= leastStrength).sort((a, b) => a.mode - b.mode);
  const label = (mode: number): string => `${modes[mode].inPlane ? 'u' : 'q'}${modes[mode].number}`;
  const product = ({ factors }: Coefficient): string => factors.map(label).join(' ');
  const own = (mode: number): Coefficient | undefined =>
    coefficients.find(
      (term) =>
        term.mode === mode && term.factors.length === 3 && term.factors.every((factor) => factor === mode),
    );
  const bending = modes.filter(({ inPlane }) => !inPlane);
  const summary = [
    `Each mode of 1 kg obeys q'' + ω² q + Σ coefficient × product = force.`,
    `The dimensionless form has a unit length of ${figure(units.lengthMetres)} m and ε = ${figure(units.nonlinearity)}.`,
    ...bending.slice(0, MOST_LINES).map(({ number, hertz, dimensionless }, mode) => {
      const cubic = own(mode)?.dimensionless || 0;
      return `Mode ${number}: ${figure(hertz, 5)} Hz, dimensionless ω = ${figure(dimensionless, 5)}, own cubic coefficient ${figure(cubic, 5)}.`;
    }),
  ];
  if (imposedCount > 0) summary.push(`${imposedCount} displacements were imposed.`);
  if (present.length === 0) summary.push('No coefficient differs from zero: it bends without stretching.');
  else {
    const pruned = present.length > kept.length ? `, and ${present.length - kept.length} are pruned` : '';
    summary.push(
      `Of ${coefficients.length} coefficients, ${coefficients.length - present.length} are zero${pruned}.`,
    );
  }
  const rows = kept.map((term) => ({
    equation: label(term.mode),
    product: product(term),
    coefficient: term.value,
    unit: term.factors.length === 3 ? '1/(kg m² s²)' : '1/(√kg m s²)',
    dimensionless: term.dimensionless,
    strength: term.strength,
    hertz: modes[term.mode].hertz,
    dimensionlessFrequency: modes[term.mode].dimensionless,
  }));
  const series = [false, true].flatMap((inPlane) => {
    const terms = kept.filter(({ mode }) => modes[mode].inPlane === inPlane);
    const [x, y] = [terms.map(({ mode }) => modes[mode].number), terms.map(({ strength }) => strength)];
    return terms.length > 0
      ? [{ label: inPlane ? 'In the plane' : 'Bending', x, y, style: 'points' as const }]
      : [];
  });
  const plot = {
    name: 'strengths',
    title: `${name}: the strength of each coupling`,
    xLabel: 'Mode that it drives',
    yLabel: 'Strength',
    logY: true,
    series,
  };
  return { summary, rows, plots: kept.length > 0 ? [plot] : [] };
}
