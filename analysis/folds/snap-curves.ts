// The loads at which a structure snaps, against its height.

import { InputError } from '../../engine/input-error.js';
import { Skyline } from '../algebra/skyline.js';
import { factoriseSymmetric } from '../algebra/symmetric.js';
import { dot, plusScaled } from '../algebra/vectors.js';
import { followAllFolds, peaksOf } from '../continuation/fold-curve.js';
import type { Path } from '../continuation/path.js';
import type { Problem } from '../continuation/problem.js';
import { loudestPlace } from '../harmonic/linear-modes.js';
import { followLoading } from '../preload/load-path.js';
import { type Loading, loadingOf } from '../preload/loading.js';
import { buildModel } from '../structures/build.js';
import type { Watcher } from '../studies/study.js';
import { type Drawn, firstStop, SERIES_SAMPLES } from './drawing.js';
import { blendOf, heightProblem } from './height-problem.js';
import type { Heights } from './heights.js';
import type { FoldsOptions } from './options.js';

interface Snaps {
  range: [number, number];
  /** The heights at which it was pressed, to find a first fold. */
  tried: number[];
  loading: Loading;
  rows: Drawn[];
  stopped?: string;
}

/** A dome has turned inside out well before this multiple of its height. */
const DEEPEST = 2.5;
/** In thicknesses: the range for a nearly flat structure, and for a blemish on a curved one. */
const USUAL_HEIGHT = { alone: 4, blemish: 1 };
/** Of the null vector: a fold is only just stable, so it is judged from this far to either side. */
const ASIDE = 1e-3;
/** Unknowns. A larger structure's height is varied only on request. */
const MOST_UNASKED = 2500;
/** The share of the progress for the first fold, and that at which the curves are complete. */
const [FOUND, FOLLOWED] = [0.25, 0.9];

function rangeOf(
  { ownMetres, otherMetres, thicknessMetres, signed }: Heights,
  given: FoldsOptions,
): [number, number] {
  const { heightsMetres = [] } = given;
  const least = thicknessMetres * (otherMetres > 0 ? USUAL_HEIGHT.blemish : USUAL_HEIGHT.alone);
  const far =
    (Math.sign(ownMetres) || 1) *
    Math.max(1.5 * Math.abs(ownMetres), least, 2 * Math.abs(given.fromHeightMetres ?? 0));
  const [from, to] = [given.fromHeightMetres ?? 0, given.toHeightMetres ?? far];
  if (from === to) throw new InputError(`the heights must span a range, but both ends are ${from} m`);
  const all = [from, to, ...heightsMetres];
  if (!signed && Math.min(...all) < 0) throw new InputError('a shell’s height cannot be below 0');
  return [Math.min(...all), Math.max(...all)];
}

/** Where a beam or plate sags most without the rise. A tall one's lowest mode may move most off its crown. */
function middleOf(heights: Heights, { direction }: FoldsOptions): number[] | undefined {
  if (!heights.signed) return undefined;
  const model = buildModel(heights.at(0));
  const sag = factoriseSymmetric(model.tangent(new Float64Array(model.size))).solve(model.pressure());
  return loudestPlace(model, sag, direction)?.slice();
}

function press(
  heights: Heights,
  metres: number,
  given: FoldsOptions,
  watcher: Watcher,
  onShare: (share: number) => void,
): { loading: Loading; problem: Problem; path: Path } {
  const { method, order, tolerance, mostSteps } = given;
  const loading = loadingOf(heights.at(metres), given);
  if (loading.model.size > MOST_UNASKED && !given.vary) {
    throw new InputError(
      `with ${loading.model.size} unknowns, its snap takes minutes to follow. Use larger elements or symmetry, ` +
        'ask "preload" for the snap at its own height, or go ahead by choosing to vary "height"',
    );
  }
  const deepest = DEEPEST * (Math.abs(metres) + heights.otherMetres) + heights.thicknessMetres;
  const share = (point: Float64Array): number => Math.abs(dot(loading.deflection, point)) / deepest;
  let enough = false;
  const followed = followLoading(loading, {
    method,
    order,
    tolerance,
    mostSteps,
    limits: [{ of: loading.model.size }],
    until: (point) => enough || share(point) > 1,
    onStep({ points, events }) {
      const { point } = points[points.length - 1];
      // Once it bears more than ever after a snap, it is only stretching.
      const { size } = loading.model;
      enough = events.length > 1 && events.every((event) => point[size] > event.point[size]);
      onShare(Math.min(share(point), 1));
    },
    cancelled: () => watcher.cancelled(),
  });
  return { loading, ...followed };
}

/** Throws `InputError`. */
export function followSnaps(heights: Heights, given: FoldsOptions, watcher: Watcher): Snaps {
  const range = rangeOf(heights, given);
  const { ownMetres } = heights;
  const ends = range.toSorted((a, b) => Math.abs(b) - Math.abs(a));
  const starts = [...new Set([ownMetres, ...ends, (range[0] + range[1]) / 2])].filter(
    (metres) => metres >= range[0] && metres <= range[1] && (metres !== 0 || heights.otherMetres > 0),
  );
  // Refuses a range that is too steep before any time is spent.
  buildModel(heights.at(ends[0]));
  const choice = { ...given, atMetres: given.atMetres ?? middleOf(heights, given) };
  const tried: number[] = [];
  let stopped: string | undefined;
  let furthest = 0;
  const progress = (share: number, stage: string): void => {
    furthest = Math.max(furthest, share);
    watcher.onProgress(furthest, stage);
  };
  for (;;) {
    const metres = starts[tried.length];
    const { loading, problem, path } = press(heights, metres, choice, watcher, (share) =>
      progress((FOUND * (tried.length + share)) / (tried.length + 2), 'seeking a fold'),
    );
    tried.push(metres);
    stopped ??= path.stopped;
    if (watcher.cancelled()) return { range, tried, loading, rows: [], stopped: 'Cancelled.' };
    if (path.events.length === 0) {
      if (tried.length < starts.length) continue;
      return { range, tried, loading, rows: [], stopped };
    }

    const { size } = problem;
    const span = range[1] - range[0];
    const blend = blendOf(heights, range, path.events[0].point.subarray(0, size));
    const family = heightProblem(blend, loading, problem.scales, span);
    let [travelled, last] = [0, metres];
    const curves = followAllFolds(family, path.events, metres, {
      range,
      targets: [...new Set([ownMetres, ...(given.heightsMetres ?? [])])],
      method: given.method,
      order: given.order,
      tolerance: given.tolerance,
      mostSteps: given.mostSteps,
      samplesPerStep: given.method === 'pitcon' ? 1 : SERIES_SAMPLES,
      onStep(point) {
        travelled += Math.abs(point[size + 1] - last) / span;
        last = point[size + 1];
        progress(FOUND + (FOLLOWED - FOUND) * (1 - Math.exp(-travelled)), 'following the folds');
      },
      cancelled: () => watcher.cancelled(),
    });
    const peaks = curves.map((curve) => peaksOf(family, curve));
    const rows = curves.flatMap(({ folds }, index) =>
      folds.map((fold, at): Drawn => {
        const stable = [-ASIDE, ASIDE].some(
          (aside) =>
            new Skyline(
              blend.tangent(
                plusScaled(fold.point.subarray(0, size), aside, fold.nullVector),
                fold.point[size + 1],
              ),
            ).isPositive,
        );
        return { fold, curve: index + 1, label: peaks[index][at] ? 'snaps through' : 'snaps back', stable };
      }),
    );
    return {
      range,
      tried,
      loading,
      rows,
      stopped: firstStop(curves) ?? path.stopped,
    };
  }
}
