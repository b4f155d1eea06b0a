// What the backbone and response studies share in words, rows and pictures.

import { InputError } from '../../../engine/input-error.js';
import { byStability } from '../../plots/branches.js';
import type { Series } from '../../plots/plot.js';
import type { Cell, Watcher } from '../../studies/study.js';
import { atMost, counted, figure, MILLIMETRES } from '../../studies/wording.js';
import type { Balance } from '../balance.js';
import { Floquet } from '../floquet.js';
import type { Harmonic, Motion, Partner } from '../measures.js';
import type { Mark, TraceOptions } from '../tracing.js';
import { TRACED } from './options.js';
import type { Setting } from './setting.js';

export interface Told extends Motion {
  piece: number;
  turnedOff: boolean;
  mark: Mark;
  partner?: Partner;
  /** Missing where stability was not found. */
  growthPerCycle?: number;
}

/** Of the amplitude, in the top harmonic. */
const UNCONVERGED = 0.02;

export const strengthOf = ({ cosineMetres, sineMetres }: Harmonic): number =>
  Math.hypot(cosineMetres, sineMetres);
export const isUnstable = ({ growthPerCycle = 0 }: Told): boolean => growthPerCycle > 0;
export const modeNumber = ({ modeNumbers }: Setting, mode: number): number => modeNumbers?.[mode - 1] ?? mode;

export function amplitudeText({ model }: Setting, metres: number): string {
  const count = figure(metres / model.thicknessMetres, 3);
  return `${figure(metres * MILLIMETRES)} mm (${count} ${count === '1' ? 'thickness' : 'thicknesses'})`;
}

/** Fills in `growthPerCycle`. Gives the reason if it could not do so for all. */
export function findStability(balance: Balance, points: Told[], watcher: Watcher): string | undefined {
  let floquet: Floquet;
  try {
    floquet = new Floquet(balance);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `Its stability was not found: ${error.message}.`;
  }
  for (const [at, point] of points.entries()) {
    if (watcher.cancelled()) return 'Cancelled.';
    point.growthPerCycle = floquet.growthPerCycle(point.point);
    watcher.onProgress(TRACED + ((1 - TRACED) * (at + 1)) / points.length, 'finding the stability');
  }
  return undefined;
}

/** `own` comes after the amplitudes, and `harmonic` gives each harmonic's cell. */
export function rowOf(
  setting: Setting,
  point: Told,
  own: Record<string, Cell>,
  harmonic: (one: Harmonic) => number,
): Record<string, Cell> {
  const { growthPerCycle, mark } = point;
  const partner =
    mark === 'resonance' || mark === 'superharmonic' || mark === 'branch point' ? point.partner : undefined;
  return {
    piece: point.piece,
    hertz: point.hertz,
    frequencyRatio: point.hertz / setting.linearHertz,
    amplitudeMetres: point.amplitudeMetres,
    amplitudeThicknesses: point.amplitudeMetres / setting.model.thicknessMetres,
    ...own,
    joules: point.joules,
    stable: growthPerCycle === undefined ? '' : growthPerCycle === 0,
    growthPerCycle: growthPerCycle ?? '',
    event: mark,
    eventMode: partner ? modeNumber(setting, partner.mode) : '',
    eventHarmonic: partner?.harmonic ?? '',
    ...Object.fromEntries(point.harmonics.map((one) => [`harmonic${one.harmonic}Metres`, harmonic(one)])),
  };
}

/** A stretch between two points is dashed if either is unstable. Pieces are left unjoined. */
function curveOf(
  label: string,
  points: Told[],
  x: (point: Told) => number,
  y: (point: Told) => number,
): Series[] {
  const stable = points.map((point, at) =>
    points[at + 1]?.piece === point.piece ? !isUnstable(point) && !isUnstable(points[at + 1]) : undefined,
  );
  return byStability(label, points.map(x), points.map(y), stable);
}

/** The curve, the one that crosses it, and the points with some marks. */
export function curvesOf(
  label: string,
  points: Told[],
  marks: Partial<Record<Mark, string>>,
  x: (point: Told) => number,
  y: (point: Told) => number,
): Series[] {
  const dots = Object.entries(marks).flatMap(([mark, name]): Series[] => {
    const marked = points.filter((point) => point.mark === mark);
    return marked.length > 0 ? [{ label: name, x: marked.map(x), y: marked.map(y), style: 'points' }] : [];
  });
  return [
    ...curveOf(
      label,
      points.filter(({ turnedOff }) => !turnedOff),
      x,
      y,
    ),
    ...curveOf(
      'Crossing branch',
      points.filter(({ turnedOff }) => turnedOff),
      x,
      y,
    ),
    ...dots,
  ];
}

/** One curve for each harmonic that shows at the place, in millimetres. */
export function harmonicCurves(points: Told[], x: (point: Told) => number): Series[] {
  return points[0].harmonics
    .map(({ harmonic }, at) => {
      const height = (point: Told): number => strengthOf(point.harmonics[at]);
      const share = Math.max(...points.map((point) => height(point) / point.amplitudeMetres));
      return { harmonic, height, share };
    })
    .filter(({ share }) => share > 1e-6)
    .sort((a, b) => b.share - a.share)
    .slice(0, 6)
    .sort((a, b) => a.harmonic - b.harmonic)
    .flatMap(({ harmonic, height }) =>
      curveOf(harmonic === 0 ? 'Mean' : `Harmonic ${harmonic}`, points, x, (point) =>
        height(point) > 1e-7 * point.amplitudeMetres ? MILLIMETRES * height(point) : Number.NaN,
      ),
    );
}

/** The lines that close a summary: branch points, what was listed in vain, and how far to trust it. */
export function closingLines(
  setting: Setting,
  points: Told[],
  options: TraceOptions,
  stepCount: number,
): string[] {
  const where = ({ hertz, amplitudeMetres }: Told): string =>
    `${figure(hertz, 5)} Hz and ${amplitudeText(setting, amplitudeMetres)}`;
  const crossings = points
    .filter(({ mark, turnedOff }) => mark === 'branch point' && !turnedOff)
    .map((point, at) => {
      const { mode, harmonic } = point.partner as Partner;
      return `Branch point ${at + 1}: at ${where(point)}, mode ${modeNumber(setting, mode)} can join in at harmonic ${harmonic}.`;
    });
  const listed = points.filter(({ mark }) => mark === 'listed');
  const missing = (values: readonly number[] = [], of: (point: Told) => number): number[] =>
    values.filter((value) => !listed.some((point) => Math.abs(of(point) / value - 1) < 1e-5));
  const missed = [
    ...missing(options.amplitudesMetres, (point) => point.amplitudeMetres).map((metres) =>
      amplitudeText(setting, metres),
    ),
    ...missing(options.hertz, (point) => point.hertz).map((hertz) => `${figure(hertz, 6)} Hz`),
  ];
  const { harmonics } = points[0];
  // By symmetry the very last may be absent at the place.
  const top = (point: Told): number =>
    Math.max(...point.harmonics.slice(harmonics[0].harmonic === 0 ? -2 : -1).map(strengthOf));
  const roughness = (point: Told): number => (point.turnedOff ? 0 : top(point) / point.amplitudeMetres);
  const worst = points.reduce((most, point) => (roughness(point) > roughness(most) ? point : most));
  const rough = harmonics.length > 3 && roughness(worst) > UNCONVERGED ? worst : undefined;
  const modes = setting.modeNumbers ? ` and modes ${setting.modeNumbers.join(', ')}` : '';
  return [
    ...atMost(crossings),
    ...(missed.length > 0 ? [`The curve does not come to ${missed.join(', ')}.`] : []),
    ...(rough
      ? [`The top harmonic is strong near ${figure(rough.hertz)} Hz: add more to check the curve there.`]
      : []),
    `It took ${counted(stepCount, 'step')}, with harmonics ${harmonics.map(({ harmonic }) => harmonic).join(', ')}${modes}.`,
  ];
}

/** Each run of unstable points, as its first and last. */
export function unstableRuns(points: Told[]): [Told, Told][] {
  const runs: [Told, Told][] = [];
  points.forEach((point, at) => {
    if (!isUnstable(point)) return;
    const last = runs.at(-1);
    if (last && last[1] === points[at - 1]) last[1] = point;
    else runs.push([point, point]);
  });
  return runs;
}
