import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { type BackbonePoint, followBackbone } from '../harmonic/backbone.js';
import type { Partner } from '../harmonic/measures.js';
import {
  BUILT,
  metres,
  modeField,
  sharedFields,
  thicknesses,
  traceOptions,
} from '../harmonic/study/options.js';
import { type Setting, settingOf } from '../harmonic/study/setting.js';
import {
  amplitudeText,
  closingLines,
  curvesOf,
  findStability,
  harmonicCurves,
  modeNumber,
  rowOf,
  type Told,
  unstableRuns,
} from '../harmonic/study/telling.js';
import type { Plot } from '../plots/plot.js';
import { cancelledReport, orCancelled, progressOrCancel } from './cancelling.js';
import type { Report, Study, Subject, Watcher } from './study.js';
import { atMost, centsAbove, figure, MILLIMETRES, placeText } from './wording.js';

const options = z
  .strictObject({
    ...modeField,
    toMetres: metres
      .optional()
      .describe('Ends at this amplitude. Left out: where the mode is clearly nonlinear.'),
    toThicknesses: thicknesses.optional().describe('Likewise, in thicknesses.'),
    tongues: z
      .enum(['jump', 'follow'])
      .default('jump')
      .describe(
        'At an internal resonance, jumps to where the curve goes on, or follows the other mode’s takeover.',
      ),
    ...sharedFields,
  })
  .refine(({ toMetres, toThicknesses }) => toMetres === undefined || toThicknesses === undefined, {
    path: ['toThicknesses'],
    error: 'cannot be given together with an end in metres',
  });

/** Neighbours up to this multiple of the pitch are kept: the second and third harmonics upset them most. */
const NEIGHBOURS = 4.5;
/** Less than this is rounding error. */
const NO_CENTS = 1e-5;
/** With more unknowns, the stability of each row costs as much as a step. */
const LARGE_BALANCE = 100;
const SHOWN_SHARES = [0.25, 0.5, 0.75];

const isLinear = (points: BackbonePoint[]): boolean =>
  points.every(({ cents }) => Math.abs(cents) < NO_CENTS);

function glideLines(setting: Setting, points: BackbonePoint[]): string[] {
  const last = points[points.length - 1];
  if (isLinear(points)) {
    return [
      `Its pitch does not change up to ${amplitudeText(setting, last.amplitudeMetres)}: this model of it is linear.`,
    ];
  }
  const nearest = (metres: number): BackbonePoint =>
    points.reduce((best, point) =>
      Math.abs(point.amplitudeMetres - metres) < Math.abs(best.amplitudeMetres - metres) ? point : best,
    );
  const listed = points.filter(({ mark }) => mark === 'listed');
  const shown =
    listed.length > 0 ? listed : SHOWN_SHARES.map((share) => nearest(share * last.amplitudeMetres));
  const [early, late] = [
    (points.find(({ cents }) => Math.abs(cents) >= NO_CENTS) as BackbonePoint).cents,
    last.cents,
  ];
  const way = (cents: number): string => (cents > 0 ? 'sharp' : 'flat');
  return [
    early > 0 === late > 0
      ? `Struck hard it starts ${way(early)}, and glides ${early > 0 ? 'down' : 'up'} as it dies away.`
      : `It goes ${way(early)} at small amplitudes, and ${way(late)} at large ones.`,
    ...atMost(
      [...new Set([...shown, last])].map(
        ({ amplitudeMetres, hertz, cents }) =>
          `At ${amplitudeText(setting, amplitudeMetres)}: ${figure(hertz, 6)} Hz, ${figure(Math.abs(cents))} cents ${way(cents)}, ` +
          `${figure(hertz / setting.linearHertz, 7)} times its linear pitch.`,
      ),
    ),
  ];
}

function resonanceLines(setting: Setting, points: BackbonePoint[]): string[] {
  const lines = points.flatMap((point, at) => {
    if (point.mark !== 'resonance') return [];
    const { harmonic, mode } = point.partner as Partner;
    const passed = points[at + 1]?.piece === point.piece ? 'followed' : 'jumped';
    return [
      `Internal resonance 1:${harmonic} with mode ${modeNumber(setting, mode)}, at ${figure(point.hertz, 5)} Hz and ` +
        `${amplitudeText(setting, point.amplitudeMetres)}; ${passed}.`,
    ];
  });
  return lines.length > 0 ? atMost(lines) : ['It meets no strong internal resonance.'];
}

function stabilityLines(setting: Setting, points: Told[]): string[] {
  if (points.some(({ growthPerCycle }) => growthPerCycle === undefined)) return [];
  const lines = unstableRuns(points).map(([first, last]) => {
    const [from, to] = [first, last].map(({ amplitudeMetres }) => amplitudeText(setting, amplitudeMetres));
    return `It is unstable ${first === last ? `at ${from}` : `from ${from} to ${to}`}.`;
  });
  return lines.length > 0 ? atMost(lines) : ['It is stable at every row.'];
}

function plotsOf(title: string, setting: Setting, points: Told[]): Plot[] {
  const millimetres = ({ amplitudeMetres }: Told): number => MILLIMETRES * amplitudeMetres;
  const marks = { resonance: 'Internal resonance', 'branch point': 'Branch point', listed: 'Listed' };
  const xLabel = 'Amplitude (mm)';
  return [
    {
      name: 'backbone',
      title: `${title}: pitch against amplitude`,
      xLabel,
      yLabel: `Cents from ${figure(setting.linearHertz, 5)} Hz`,
      series: curvesOf('Backbone', points, marks, millimetres, (point) =>
        centsAbove(point.hertz, setting.linearHertz),
      ),
    },
    {
      name: 'harmonics',
      title: `${title}: harmonics`,
      xLabel,
      yLabel: 'Harmonic (mm)',
      logY: true,
      series: harmonicCurves(points, millimetres),
    },
  ];
}

function run(subject: Subject, given: z.output<typeof options>, watcher: Watcher): Report {
  const setting = settingOf(subject.structure(), {
    ...given,
    alsoUpToHertz: (hertz) => NEIGHBOURS * hertz,
    onProgress: progressOrCancel(watcher, BUILT),
  });
  const { model } = setting;
  const tracing = traceOptions(given, setting, watcher);
  const toMetres =
    given.toThicknesses === undefined ? given.toMetres : given.toThicknesses * model.thicknessMetres;
  const { points, place, balance, stepCount, stopped } = followBackbone(model, {
    ...tracing,
    toMetres,
    tongues: given.tongues,
    sparseAbove: LARGE_BALANCE,
  });
  if (points.length === 0 && watcher.cancelled()) return cancelledReport();
  if (points.length === 0) throw new InputError(`its mode cannot be followed. ${stopped}`);
  // A linear mode that an overtone meets exactly can join in anywhere.
  if (isLinear(points)) for (const point of points) if (point.mark === 'branch point') point.mark = '';
  const unfinished = given.stability ? findStability(balance, points, watcher) : undefined;
  const main = points.filter(({ turnedOff }) => !turnedOff);
  return {
    summary: [
      `Mode ${given.mode} sounds ${figure(setting.linearHertz, 6)} Hz when soft. Amplitudes are read at ${placeText(place)}.`,
      ...glideLines(setting, main),
      ...resonanceLines(setting, main),
      ...stabilityLines(setting, main),
      ...closingLines(setting, points, tracing, stepCount),
    ],
    rows: points.map((point) =>
      rowOf(setting, point, { cents: point.cents }, ({ cosineMetres }) => cosineMetres),
    ),
    plots: plotsOf(`${subject.name}, mode ${given.mode}`, setting, points),
    stopped: stopped ?? unfinished,
  };
}

export const backbone: Study<typeof options> = {
  description: 'How far a mode’s pitch glides with its amplitude, and the internal resonances that it meets.',
  options,
  examples: [
    'tautline analyse backbone examples/structures/tine.json',
    'tautline analyse backbone steel-guitar --key 40 --amplitudes-metres 0.001,0.002',
    'tautline analyse backbone examples/structures/square-plate.json --harmonics 1 --amplitudes-thicknesses 0.2,0.6,1',
  ],
  run: (subject, given, watcher) => orCancelled(() => run(subject, given, watcher)),
};
