import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import type { Harmonic, Partner } from '../harmonic/measures.js';
import { followResponse } from '../harmonic/response.js';
import { driveFields, driveOf, isOneLoad } from '../harmonic/study/drive.js';
import { BUILT, hertz, modeField, ratio, sharedFields, traceOptions } from '../harmonic/study/options.js';
import { type Setting, settingOf } from '../harmonic/study/setting.js';
import {
  amplitudeText,
  closingLines,
  curvesOf,
  findStability,
  harmonicCurves,
  isUnstable,
  modeNumber,
  rowOf,
  strengthOf,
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
    ...driveFields,
    fromHertz: hertz.optional().describe('The lowest frequency of the drive.'),
    toHertz: hertz.optional().describe('The highest frequency of the drive.'),
    fromRatio: ratio
      .optional()
      .describe('The lowest, in multiples of the mode’s linear pitch. Left out: 0.25.'),
    toRatio: ratio.optional().describe('The highest, likewise. Left out: 2.'),
    ...sharedFields,
  })
  .refine(isOneLoad, {
    path: ['pascals'],
    error: 'takes the place of a point force, so give only one of the two',
  })
  .refine((given) => given.fromHertz === undefined || given.fromRatio === undefined, {
    path: ['fromRatio'],
    error: 'cannot be given together with a start in hertz',
  })
  .refine((given) => given.toHertz === undefined || given.toRatio === undefined, {
    path: ['toRatio'],
    error: 'cannot be given together with an end in hertz',
  });

type Options = z.output<typeof options>;

const USUAL_RATIOS = [0.25, 2];
/** Modes up to this multiple of the highest drive are kept. */
const NEIGHBOURS = 2;

/** It widens to take in what is listed, unless its ends are given. */
function rangeOf(given: Options, linearHertz: number): [number, number] {
  const listed = [
    ...(given.hertz ?? []),
    ...(given.frequencyRatios ?? []).map((value) => value * linearHertz),
  ];
  const inHertz = (value?: number): number | undefined => value && value * linearHertz;
  const [low, high] = USUAL_RATIOS.map((value) => value * linearHertz);
  const from = given.fromHertz ?? inHertz(given.fromRatio) ?? Math.min(low, ...listed);
  const to = given.toHertz ?? inHertz(given.toRatio) ?? Math.max(high, ...listed);
  if (!(from < to))
    throw new InputError(`the drive must rise, but it would go from ${figure(from)} to ${figure(to)} Hz`);
  return [from, to];
}

function lagDegrees({ harmonics }: Told): number {
  const { cosineMetres, sineMetres } = harmonics.find(({ harmonic }) => harmonic === 1) as Harmonic;
  const degrees = (Math.atan2(sineMetres, cosineMetres) * 180) / Math.PI;
  return degrees < -90 ? degrees + 360 : degrees;
}

/** A fold is a jump if a stable motion ends there. */
function jumpLines(setting: Setting, points: Told[]): string[] {
  return points.flatMap((point, at) => {
    if (point.mark !== 'fold') return [];
    const beside = (way: number): Told | undefined => {
      for (let other = at + way; points[other]?.piece === point.piece; other += way) {
        if (points[other].mark !== 'peak') return points[other];
      }
      return undefined;
    };
    const sides = [beside(-1), beside(1)].filter((side) => side !== undefined);
    if (sides.every(isUnstable)) return [];
    const where = `${figure(point.hertz, 5)} Hz`;
    if (point.growthPerCycle === undefined)
      return [`It may jump at the fold at ${where}, with ${amplitudeText(setting, point.amplitudeMetres)}.`];
    const sweep = sides[0].hertz < point.hertz ? 'up' : 'down';
    return [`Swept ${sweep}, it jumps at ${where}, from ${amplitudeText(setting, point.amplitudeMetres)}.`];
  });
}

function summaryOf(setting: Setting, points: Told[], whole: boolean): string[] {
  const marked = (mark: Told['mark']): Told[] => points.filter((point) => point.mark === mark);
  const top = points.reduce((best, point) => (point.amplitudeMetres > best.amplitudeMetres ? point : best));
  const atEnd = [-1, 1].some((way) => points[points.indexOf(top) + way]?.piece !== top.piece);
  const cents = centsAbove(top.hertz, setting.linearHertz);
  const jumps = jumpLines(setting, points);
  const runs = unstableRuns(points).map((run) => {
    const within = points.slice(points.indexOf(run[0]), points.indexOf(run[1]) + 1).map(({ hertz }) => hertz);
    const [from, to] = [Math.min(...within), Math.max(...within)].map((value) => figure(value, 5));
    return `A part of the curve is unstable ${from === to ? `at ${from}` : `from ${from} to ${to}`} Hz.`;
  });
  return [
    `It is largest at ${figure(top.hertz, 5)} Hz, ${figure(Math.abs(cents), 3)} cents ${cents > 0 ? 'above' : 'below'} that pitch, ` +
      `with ${amplitudeText(setting, top.amplitudeMetres)}${atEnd ? ', where the curve ends' : ''}.`,
    ...(jumps.length > 0 ? atMost(jumps) : [`It does not jump ${whole ? 'in this range' : 'so far'}.`]),
    ...atMost(
      marked('superharmonic').map(({ hertz, partner, harmonics }) => {
        const { harmonic, mode } = partner as Partner;
        const metres = strengthOf(harmonics.find((one) => one.harmonic === harmonic) as Harmonic);
        return `Superharmonic at ${figure(hertz, 5)} Hz: harmonic ${harmonic} rings mode ${modeNumber(setting, mode)}, with ${figure(MILLIMETRES * metres, 3)} mm.`;
      }),
    ),
    ...atMost(
      marked('listed').map(
        (point) =>
          `At ${figure(point.hertz, 6)} Hz, ${figure(point.hertz / setting.linearHertz, 5)} times that pitch: ` +
          `${amplitudeText(setting, point.amplitudeMetres)}, lagging by ${Math.round(lagDegrees(point))}°${isUnstable(point) ? ', unstable' : ''}.`,
      ),
    ),
    ...atMost(runs),
  ];
}

function plotsOf(name: string, points: Told[]): Plot[] {
  const frequency = ({ hertz }: Told): number => hertz;
  const marks = {
    fold: 'Fold',
    superharmonic: 'Superharmonic',
    'branch point': 'Branch point',
    listed: 'Listed',
  };
  const xLabel = 'Drive (Hz)';
  return [
    {
      name: 'response',
      title: `${name}: amplitude against frequency`,
      xLabel,
      yLabel: 'Amplitude (mm)',
      series: curvesOf(
        'Response',
        points,
        marks,
        frequency,
        ({ amplitudeMetres }) => MILLIMETRES * amplitudeMetres,
      ),
    },
    {
      name: 'harmonics',
      title: `${name}: harmonics`,
      xLabel,
      yLabel: 'Harmonic (mm)',
      logY: true,
      series: harmonicCurves(points, frequency),
    },
  ];
}

function run(subject: Subject, given: Options, watcher: Watcher): Report {
  const setting = settingOf(subject.structure(), {
    ...given,
    alsoUpToHertz: (linearHertz) => NEIGHBOURS * rangeOf(given, linearHertz)[1],
    onProgress: progressOrCancel(watcher, BUILT),
  });
  const [fromHertz, toHertz] = rangeOf(given, setting.linearHertz);
  const { load, damping, text } = driveOf(setting, given);
  const tracing = traceOptions(given, setting, watcher);
  const { points, place, balance, paths, stopped } = followResponse(setting.model, {
    ...tracing,
    load,
    damping,
    fromHertz,
    toHertz,
  });
  if (points.length === 0) {
    if (watcher.cancelled()) return cancelledReport();
    throw new InputError(`its response cannot be followed. ${stopped}`);
  }
  const unfinished = given.stability ? findStability(balance, points, watcher) : undefined;
  return {
    summary: [
      `Mode ${given.mode} sounds ${figure(setting.linearHertz, 6)} Hz when soft. Amplitudes are read at ${placeText(place)}.`,
      text,
      ...summaryOf(
        setting,
        points.filter(({ turnedOff }) => !turnedOff),
        stopped === undefined,
      ),
      ...closingLines(
        setting,
        points,
        tracing,
        paths.reduce((sum, { steps }) => sum + steps.length, 0),
      ),
    ],
    rows: points.map((point) =>
      rowOf(setting, point, { lagDegrees: lagDegrees(point) }, (one) =>
        one.harmonic === 0 ? one.cosineMetres : strengthOf(one),
      ),
    ),
    plots: plotsOf(subject.name, points),
    stopped: stopped ?? unfinished,
  };
}

export const response: Study<typeof options> = {
  description: 'The steady motion under a sinusoidal drive: its peak, its jumps and its superharmonics.',
  options,
  examples: [
    'tautline analyse response examples/structures/square-plate.json',
    'tautline analyse response examples/structures/square-plate.json --pascals 20 --damping-ratio 0.02',
    'tautline analyse response examples/structures/tine.json --newtons 0.2 --from-ratio 0.9 --to-ratio 1.1',
  ],
  run: (subject, given, watcher) => orCancelled(() => run(subject, given, watcher)),
};
