import { dot, joined } from '../../algebra/vectors.js';
import type { Path, PathOptions } from '../../continuation/path.js';
import type { Plot, Series } from '../../plots/plot.js';
import { followLoading } from '../../preload/load-path.js';
import { type Loading, plannedLoading } from '../../preload/loading.js';
import type { Case, Reproduction } from '../case.js';
import { cantilever, quarterHemisphere, quarterRoof } from '../shells.js';

const MILLIMETRES = 1000;
/** As in §4.2: plain series, as long as the last term allows. */
const PAPERS_STEPS: PathOptions = { method: 'series', order: 20, tolerance: 1e-5, longestStep: Infinity };

function within(name: string, expected: number, measured: number, share: number): Case {
  return { case: name, expected, measured, tolerance: Math.abs(share * expected) };
}

function toFullLoad(loading: Loading, options: PathOptions): Path {
  const targets = [...(options.targets ?? []), { of: loading.model.size, value: 1, stop: true }];
  return followLoading(loading, { samplesPerStep: 12, ...options, targets }).path;
}

function curve(
  label: string,
  { points }: Path,
  reading: Float64Array,
  xScale: number,
  yScale: number,
): Series {
  return {
    label,
    x: points.map(({ point }) => xScale * dot(reading, point)),
    y: points.map(({ point }) => yScale * point[point.length - 1]),
  };
}

function roof(thicknessMetres: number): { loads: number[]; at: number[]; turns: number[]; series: Series } {
  const loading = plannedLoading(quarterRoof(thicknessMetres, 4));
  const { deflection, model } = loading;
  const { path } = followLoading(loading, {
    targets: [{ of: deflection, value: 0.03, stop: true }],
    limits: [
      { of: model.size, name: 'load' },
      { of: deflection, name: 'deflection' },
    ],
    samplesPerStep: 24,
  });
  const named = (name: string): Float64Array[] =>
    path.events.filter((event) => event.name === name).map(({ point }) => point);
  const millimetres = (point: Float64Array): number => MILLIMETRES * dot(deflection, point);
  return {
    loads: named('load').map((point) => point[model.size]),
    at: named('load').map(millimetres),
    turns: named('deflection').map(millimetres),
    series: curve(`${MILLIMETRES * thicknessMetres} mm thick`, path, deflection, MILLIMETRES, 1),
  };
}

function roofs(): { cases: Case[]; plot: Plot } {
  const [thick, thin] = [0.0127, 0.00635].map(roof);
  return {
    cases: [
      within('Thick roof: peak load (N)', 2227, thick.loads[0], 0.02),
      within('Thick roof: deflection at the peak (mm)', 10.7, thick.at[0], 0.02),
      within('Thick roof: least load (N)', 507, thick.loads[1], 0.05),
      within('Thick roof: deflection there (mm)', 19.5, thick.at[1], 0.05),
      within('Thin roof: peak load (N)', 585, thin.loads[0], 0.02),
      within('Thin roof: deflection at the peak (mm)', 13, thin.at[0], 0.02),
      within('Thin roof: the deflection turns back at (mm)', 17, thin.turns[0], 0.02),
      within('Thin roof: and forward again at (mm)', 14.5, thin.turns[1], 0.05),
      within('Thin roof: least load (N)', -388, thin.loads[1], 0.05),
    ],
    plot: {
      name: 'roof',
      title: 'The hinged roof under a force at its middle',
      xLabel: 'Deflection (mm)',
      yLabel: 'Force (N)',
      series: [thick.series, thin.series],
    },
  };
}

function strips(): Case[] {
  const pressed = plannedLoading(cantilever({ type: 'edgeForce', edge: 'end', newtons: [0, 0, 4] }, 8));
  const path = toFullLoad(pressed, PAPERS_STEPS);
  const [{ point }] = path.events;
  // 2π EI / L rolls it into a ring.
  const rolled = plannedLoading(cantilever({ type: 'moment', edge: 'end', newtonMetres: 20 * Math.PI }, 24));
  const [ring] = toFullLoad(rolled, {}).events;
  const shortening = ({ model }: Loading, at: Float64Array): number =>
    dot(model.probe([10, 0], [-1, 0, 0]), at);
  return [
    within('Cantilever: deflection of the tip (m)', 6.698, dot(pressed.deflection, point), 0.005),
    within('Cantilever: shortening (m)', 3.286, shortening(pressed, point), 0.005),
    { case: 'Cantilever: steps of order 20', expected: 2, measured: path.steps.length, tolerance: 0 },
    within(
      'Cantilever rolled into a ring by a moment: shortening (m)',
      10,
      shortening(rolled, ring.point),
      0.005,
    ),
  ];
}

function hemisphere(): { cases: Case[]; plot: Plot } {
  const loading = plannedLoading(quarterHemisphere(9, 12));
  const [outward, inward] = loading.model.loads.map(({ travel }) => joined(travel, 0));
  const path = toFullLoad(loading, {
    ...PAPERS_STEPS,
    tolerance: 1e-6,
    correctAbove: Infinity,
    targets: [{ of: inward, value: 6 }],
  });
  const [six, { point }] = path.events;
  return {
    cases: [
      within('Hemisphere: outward deflection (m)', 4.067, dot(outward, point), 0.03),
      within('Hemisphere: inward deflection (m)', 8.178, dot(inward, point), 0.03),
      // The count depends on the order and on the norm, neither of which §4.4 states.
      { case: 'Hemisphere: steps to a deflection of 6', expected: 4, measured: six.step + 1, tolerance: 1 },
    ],
    plot: {
      name: 'hemisphere',
      title: 'The pinched hemisphere',
      xLabel: 'Deflection (m)',
      yLabel: 'Each of the four forces (N)',
      series: [curve('Outward', path, outward, 1, 400), curve('Inward', path, inward, 1, 400)],
    },
  };
}

export function reproduce(): Reproduction {
  const [panels, dome] = [roofs(), hemisphere()];
  return {
    citation: 'Zahrouni, Cochelin and Potier-Ferry (1999): finite rotations of shells by series',
    method:
      'The dimensions and deflections are those of Sze, Liu and Lo (2004), and the roof’s loads come from a shallow-shell Ritz model. ' +
      'The quarter roof has 16 elements, the cantilever 8, the ring 24 and the quarter hemisphere the paper’s 108. ' +
      'The paper gives no quadrature: this is two by two, with two changes against locking that the manual describes.',
    cases: [...panels.cases, ...strips(), ...dome.cases],
    plots: [panels.plot, dome.plot],
  };
}
