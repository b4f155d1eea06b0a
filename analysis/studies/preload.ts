import { z } from 'zod';
import { InputError } from '../../host-bridge/input-error.js';
import { Extent } from '../preload/extent.js';
import { followLoading } from '../preload/load-path.js';
import { lowestAtRest } from '../preload/loaded-modes.js';
import { loadingOf } from '../preload/loading.js';
import { chosenIndices, type State, stateAt } from '../preload/states.js';
import { plotsOf, rowOf, summaryOf } from '../preload/telling.js';
import type { Report, Study, Subject, Watcher } from './study.js';

const place = z.array(z.number().min(-1e4).max(1e4)).min(1).max(3);
const direction = place.refine((parts) => parts.some((part) => part !== 0), 'cannot be all zeros');
const load = z.number().min(-1e12).max(1e12);
const metres = z.number().min(-1e4).max(1e4);

const options = z
  .strictObject({
    atMetres: place
      .optional()
      .describe('Where a force presses. Left out: a shell’s own loads, or where the lowest mode moves most.'),
    direction: direction
      .optional()
      .describe('That of the force. Left out: across the structure, the way that it gives more easily.'),
    pressure: z.boolean().default(false).describe('Presses evenly all over, in place of the force.'),
    readAtMetres: place.optional().describe('Where the deflection is read, if not under the load.'),
    readDirection: direction.optional().describe('The direction in which it is read there.'),
    toLoad: load.min(1e-12).optional().describe('Ends at this load, in newtons, pascals or newton metres.'),
    toDeflectionMetres: metres.optional().describe('Ends at this deflection.'),
    loads: z.array(load).max(200).optional().describe('Adds an exact row wherever the load is one of these.'),
    deflectionsMetres: z.array(metres).max(200).optional().describe('Likewise for these deflections.'),
    modeCount: z.int().min(0).max(100).default(4).describe('How many modes to find about each loaded state.'),
    rows: z.int().min(1).max(1000).default(24).describe('About how many rows to spread along the curve.'),
    method: z
      .enum(['series', 'pade', 'ritz', 'pitcon'])
      .default('pade')
      .describe(
        'Each step is a power series, its Padé fraction, a Ritz model, or a predictor and corrector.',
      ),
    order: z.int().min(3).max(60).default(20).describe('The number of terms in each series.'),
    tolerance: z.number().min(1e-12).max(0.01).default(1e-6).describe('The error allowed in a step.'),
    mostSteps: z.int().min(1).max(10000).default(200).describe('Gives up after this many steps.'),
  })
  .refine(({ readAtMetres, readDirection }) => readAtMetres || !readDirection, {
    path: ['readDirection'],
    error: 'needs a place to be read at, too',
  });

/** Enough for a smooth picture. A series gives them for nothing, while each costs PITCON a correction. */
const SERIES_SAMPLES = 48;
const PITCON_SAMPLES = 3;
const HURRIED_ROWS = 4;

function run(subject: Subject, given: z.output<typeof options>, watcher: Watcher): Report {
  const { method, order, tolerance, mostSteps } = given;
  const plan = subject.structure();
  const loading = loadingOf(plan, given);
  const { model } = loading;
  const restHertz = lowestAtRest(model).hertz;
  const extent = new Extent(loading, given, plan.type !== 'shell' && plan.type !== 'frame');
  let enough = false;
  const { problem, path } = followLoading(loading, {
    method,
    order,
    tolerance,
    mostSteps,
    targets: extent.targets,
    limits: [{ of: model.size }],
    bifurcations: true,
    samplesPerStep: method === 'pitcon' ? PITCON_SAMPLES : Math.max(SERIES_SAMPLES, given.rows),
    until: () => enough,
    onStep(sofar) {
      enough = extent.wanted(sofar) !== undefined;
      watcher.onProgress(extent.share(sofar) / 2, 'following the load');
    },
    cancelled: () => watcher.cancelled(),
  });
  if (path.points.length === 0) {
    if (watcher.cancelled()) return { summary: [], rows: [], plots: [], stopped: 'Cancelled.' };
    throw new InputError(`it finds no equilibrium to start from. ${path.stopped}`);
  }

  const points = extent.wanted(path) ?? path.points;
  // After an interrupt, a few rows without modes still give the curve so far.
  const hurried = path.end === 'cancelled';
  const modeCount = hurried ? 0 : given.modeCount;
  const indices = chosenIndices(loading, points, hurried ? HURRIED_ROWS : given.rows);
  const states: State[] = [];
  let { stopped } = path;
  for (const index of indices) {
    states.push(stateAt({ loading, problem, points, tolerance, modeCount, restHertz }, index));
    watcher.onProgress(0.5 + states.length / indices.length / 2, 'finding the modes');
    if (!hurried && states.length < indices.length && watcher.cancelled()) {
      stopped = 'Cancelled.';
      break;
    }
  }
  const summary = summaryOf(loading, states);
  const missed = extent.missed(points);
  if (missed.length > 0 && !stopped) summary.push(`The path does not come to ${missed.join(', ')}.`);
  summary.push(
    `It took ${path.steps.length} ${path.steps.length === 1 ? 'step' : 'steps'} of the ${method} method.`,
  );
  return {
    summary,
    rows: states.map((state) => rowOf(loading, state)),
    plots: plotsOf(subject.name, loading, points, states),
    stopped,
  };
}

export const preload: Study<typeof options> = {
  description: 'Load against deflection, the loads at which it snaps, and its pitch as it bends.',
  options,
  examples: [
    'tautline analyse preload examples/structures/roof.json --to-deflection-metres 0.03',
    'tautline analyse preload examples/structures/clicker.json',
    'tautline analyse preload examples/structures/tine.json --loads 1,2,5 --mode-count 2',
  ],
  run,
};
