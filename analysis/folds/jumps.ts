// The frequencies at which a driven structure jumps, against the strength of the drive.

import { InputError } from '../../engine/input-error.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import { followAllFolds, peaksOf } from '../continuation/fold-curve.js';
import { peakOf } from '../harmonic/measures.js';
import { followResponse } from '../harmonic/response.js';
import { driveOf } from '../harmonic/study/drive.js';
import { settingOf } from '../harmonic/study/setting.js';
import { progressOrCancel } from '../studies/cancelling.js';
import type { Report, Watcher } from '../studies/study.js';
import { atMost, centsAbove, figure, LOAD_COLUMNS, MILLIMETRES } from '../studies/wording.js';
import { cuspsOf, type Drawn, eventOf, firstStop, foldSeries, listOf, SERIES_SAMPLES } from './drawing.js';
import type { FoldsOptions } from './options.js';

/** Of the strongest drive. Undamped, the folds have no cusp, and end where the equations are singular. */
const WEAKEST = 1e-3;
/** The shares of the progress at which the model is built, and the first folds are found. */
const [BUILT, FOUND] = [0.15, 0.35];

export function jumpReport(name: string, plan: StructurePlan, given: FoldsOptions, watcher: Watcher): Report {
  const {
    fromRatio = 0.6,
    toRatio = 1.8,
    drives = [],
    harmonics,
    method,
    order,
    tolerance,
    mostSteps,
  } = given;
  if (!(fromRatio < toRatio))
    throw new InputError(`the ratios must rise, but they go from ${fromRatio} to ${toRatio}`);
  const setting = settingOf(plan, {
    ...given,
    mode: given.mode ?? 1,
    alsoUpToHertz: (hertz) => toRatio * hertz,
    onProgress: progressOrCancel(watcher, BUILT),
  });
  const { model, mode, linearHertz } = setting;
  const strongest =
    given.pascals === undefined && drives.length > 0 ? { newtons: given.newtons ?? Math.max(...drives) } : {};
  const { load, damping, level, unit, text } = driveOf(setting, { ...given, ...strongest });
  const beyond = drives.find((drive) => drive > level);
  if (beyond)
    throw new InputError(`the listed drive of ${beyond} ${unit} is above the strongest, ${level} ${unit}`);
  const stepping = { method, order, tolerance, mostSteps };
  const cancelled = (): boolean => watcher.cancelled();
  const [fromHertz, toHertz] = [fromRatio * linearHertz, toRatio * linearHertz];
  const response = followResponse(model, {
    ...{ mode, harmonics, load, damping, fromHertz, toHertz, stepping, cancelled },
    onProgress: (share) => watcher.onProgress(BUILT + (FOUND - BUILT) * share, 'seeking a fold'),
  });
  const { balance, paths } = response;
  const { basis, size } = balance;
  const opening = [
    `Mode ${given.mode ?? 1} sounds ${figure(linearHertz, 6)} Hz when soft.`,
    text.replace('driven by', 'driven by up to'),
  ];
  const first = paths.flatMap(({ events }) => events.filter(({ kind }) => kind === 'limit'));
  if (first.length === 0 || cancelled()) {
    const stopped = cancelled() ? 'Cancelled.' : response.stopped;
    const none = `There is no fold in this range: at that drive it does not jump from ${figure(fromHertz)} to ${figure(toHertz)} Hz.`;
    return { summary: stopped ? opening : [...opening, none], rows: [], plots: [], stopped };
  }

  const shares = [...new Set([1, ...drives.map((drive) => drive / level)])];
  let [travelled, last] = [0, 1];
  const family = balance.withLevel();
  const curves = followAllFolds(family, first, 1, {
    ...stepping,
    range: [Math.min(WEAKEST, ...shares), 1],
    targets: shares,
    samplesPerStep: method === 'pitcon' ? 1 : SERIES_SAMPLES,
    onStep(point) {
      travelled += Math.abs(point[size + 1] - last);
      last = point[size + 1];
      watcher.onProgress(1 - (1 - FOUND) * Math.exp(-travelled), 'following the folds');
    },
    cancelled,
  });
  const peaks = curves.map((curve) => peaksOf(family, curve));
  const rows = curves.flatMap(({ folds }, index) =>
    folds.map(
      (fold, at): Drawn => ({
        fold,
        curve: index + 1,
        label: peaks[index][at] ? 'swept up' : 'swept down',
        stable: true,
      }),
    ),
  );
  const probe = model.probe(response.place);
  const drive = (point: Float64Array): number => level * point[size + 1];
  const hertz = (point: Float64Array): number => point[size] / (2 * Math.PI);
  const cents = (point: Float64Array): number => centsAbove(hertz(point), linearHertz);
  const metres = (point: Float64Array): number => peakOf(basis, basis.read(point, probe));
  const pitch = (point: Float64Array): string =>
    `${figure(hertz(point), 5)} Hz (${cents(point) > 0 ? '+' : ''}${figure(cents(point), 3)} cents)`;
  const atShare = (share: number): string => {
    const jumps = rows
      .filter(({ fold }) => fold.event === 'target' && fold.point[size + 1] === share)
      .sort((a, b) => hertz(a.fold.point) - hertz(b.fold.point))
      .map(({ fold, label }) => `at ${pitch(fold.point)} when ${label}`);
    return `At ${figure(level * share)} ${unit} ${jumps.length > 0 ? `it jumps ${listOf(jumps)}` : 'these curves have no fold'}.`;
  };
  const xLabel = `Drive (${unit})`;
  return {
    summary: [
      ...opening,
      ...atMost(shares.map(atShare)),
      ...atMost(
        cuspsOf(rows).map(
          ({ point, side }) =>
            `Two jumps meet in a cusp at ${figure(drive(point))} ${unit} and ${pitch(point)}: ${side} that drive, they are gone.`,
        ),
      ),
    ],
    rows: rows.map(({ fold, curve, label }) => ({
      piece: curve,
      [LOAD_COLUMNS[unit]]: drive(fold.point),
      hertz: hertz(fold.point),
      frequencyRatio: hertz(fold.point) / linearHertz,
      amplitudeMetres: metres(fold.point),
      amplitudeThicknesses: metres(fold.point) / model.thicknessMetres,
      cents: cents(fold.point),
      fold: fold.event === 'cusp' ? '' : label,
      event: eventOf(fold),
    })),
    plots: [
      {
        name: 'folds',
        title: `${name}: the frequencies at which it jumps`,
        xLabel,
        yLabel: 'Frequency (Hz)',
        series: foldSeries(rows, drive, hertz),
      },
      {
        name: 'amplitude',
        title: `${name}: the amplitudes from which it jumps`,
        xLabel,
        yLabel: 'Amplitude (mm)',
        series: foldSeries(rows, drive, (point) => MILLIMETRES * metres(point)),
      },
    ],
    stopped: firstStop(curves) ?? response.stopped,
  };
}
