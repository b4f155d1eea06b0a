// Tells of the loads at which a structure snaps.

import { dot } from '../algebra/vectors.js';
import type { Report, Watcher } from '../studies/study.js';
import { atMost, figure, LOAD_COLUMNS, MILLIMETRES } from '../studies/wording.js';
import { cuspsOf, type Drawn, eventOf, foldSeries, listOf } from './drawing.js';
import type { Heights } from './heights.js';
import type { FoldsOptions } from './options.js';
import { followSnaps } from './snap-curves.js';

export function snapReport(name: string, heights: Heights, given: FoldsOptions, watcher: Watcher): Report {
  const { range, tried, loading, rows, stopped } = followSnaps(heights, given, watcher);
  const { unit, model } = loading;
  const height = (point: Float64Array): number => point[model.size + 1];
  const load = (point: Float64Array): number => dot(loading.load, point) + loading.loadOffset;
  const deflection = (point: Float64Array): number => dot(loading.deflection, point);
  const millimetres = (metres: number): string => figure(MILLIMETRES * metres);
  const opening = `The ${heights.name}’s height runs from ${range.map(millimetres).join(' to ')} mm, under ${loading.description}.`;
  if (rows.length === 0) {
    const none = `There is no fold in this range: it does not snap at a height of ${tried.map(millimetres).join(', ')} mm.`;
    return { summary: stopped ? [opening] : [opening, none], rows: [], plots: [], stopped };
  }

  const listed = rows.filter(({ fold }) => fold.event === 'target');
  const atHeight = (metres: number): string => {
    const where = `At ${metres === heights.ownMetres ? 'its own height, ' : ''}${millimetres(metres)} mm,`;
    const snaps = listed
      .filter(({ fold }) => height(fold.point) === metres)
      .sort(
        (a, b) => Number(b.stable) - Number(a.stable) || deflection(a.fold.point) - deflection(b.fold.point),
      )
      .map(
        ({ label, fold, stable }) =>
          `${label} at ${figure(load(fold.point))} ${unit}${stable ? '' : ' (unstable)'}`,
      );
    return `${where} ${snaps.length > 0 ? `it ${listOf(snaps)}` : 'these curves have no fold'}.`;
  };
  const asked = [...new Set([heights.ownMetres, ...(given.heightsMetres ?? [])])];

  const lastStable = (row: Drawn, at: number): boolean =>
    row.stable && [at - 1, at + 1].some((other) => rows[other]?.curve === row.curve && !rows[other].stable);
  const summary = [
    opening,
    ...atMost(asked.filter((metres) => metres >= range[0] && metres <= range[1]).map(atHeight)),
    ...atMost(
      cuspsOf(rows).map(
        ({ point, side }) =>
          `Two folds meet in a cusp at ${millimetres(height(point))} mm (${figure(height(point) / heights.thicknessMetres, 3)} thicknesses) ` +
          `and ${figure(load(point))} ${unit}: ${side} that height, the snap is gone.`,
      ),
    ),
  ];
  if (rows.some(({ stable }) => !stable)) {
    const edges = rows.filter(lastStable).map(({ fold }) => millimetres(height(fold.point)));
    const near = edges.length > 0 ? `, beyond about ${[...new Set(edges)].join(' and ')} mm` : '';
    summary.push(
      `Where a curve is dashed${near}, the structure has already buckled another way, so it gives way sooner.`,
    );
  }
  const xLabel = 'Height (mm)';
  const x = (point: Float64Array): number => MILLIMETRES * height(point);
  return {
    summary,
    rows: rows.map(({ fold, curve, label, stable }) => ({
      piece: curve,
      heightMetres: height(fold.point),
      [LOAD_COLUMNS[unit]]: load(fold.point),
      deflectionMetres: deflection(fold.point),
      fold: fold.event === 'cusp' ? '' : label,
      stable,
      event: eventOf(fold),
    })),
    plots: [
      {
        name: 'folds',
        title: `${name}: the loads at which it snaps`,
        xLabel,
        yLabel: `Load (${unit})`,
        series: foldSeries(rows, x, load),
      },
      {
        name: 'deflection',
        title: `${name}: the deflections at which it snaps`,
        xLabel,
        yLabel: 'Deflection (mm)',
        series: foldSeries(rows, x, (point) => MILLIMETRES * deflection(point)),
      },
    ],
    stopped,
  };
}
