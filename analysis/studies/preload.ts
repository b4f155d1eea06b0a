import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { Extent } from '../preload/extent.js';
import { followLoading } from '../preload/load-path.js';
import { lowestAtRest } from '../preload/loaded-modes.js';
import { loadingOf } from '../preload/loading.js';
import { singerOf } from '../preload/singer.js';
import { chosenIndices, type State, stateAt } from '../preload/states.js';
import { plotsOf, rowOf, summaryOf } from '../preload/telling.js';
import type { ShellModel } from '../structures/shell/model.js';
import { cancelledReport, orCancelled } from './cancelling.js';
import { direction, place, steppingFields } from './fields.js';
import type { Report, Study, Subject, Watcher } from './study.js';
import { counted } from './wording.js';

const load = z.number().min(-1e12).max(1e12);
const metres = z.number().min(-1e4).max(1e4);

const options = z
  .strictObject({
    atMetres: place
      .optional()
      .describe('Where a force presses. Left out: a shell’s own loads, or where the lowest mode moves most.'),
    direction: direction
      .optional()
      .describe(
        'The direction of the force. Left out: across the structure, the way that it gives more easily.',
      ),
    pressure: z.boolean().default(false).describe('Presses evenly all over, in place of the force.'),
    readAtMetres: place.optional().describe('Where the deflection is read. Left out: under the load.'),
    readDirection: direction.optional().describe('The direction in which it is read there.'),
    toLoad: load.min(1e-12).optional().describe('Ends at this load, in newtons, pascals or newton metres.'),
    toDeflectionMetres: metres.optional().describe('Ends at this deflection.'),
    loads: z.array(load).max(200).optional().describe('Adds an exact row wherever the load is one of these.'),
    deflectionsMetres: z.array(metres).max(200).optional().describe('Likewise, for deflections.'),
    modeCount: z
      .int()
      .min(0)
      .max(100)
      .optional()
      .describe(
        'How many of the lowest modes to find about each loaded state. Left out: 4, or 0 where a trapped mode sings.',
      ),
    rows: z
      .int()
      .min(1)
      .max(1000)
      .optional()
      .describe('About how many rows to spread along the curve. Left out: 24, or down to 6 on a large mesh.'),
    ...steppingFields,
    method: z
      .enum(['series', 'pade', 'ritz', 'pitcon'])
      .default('pade')
      .describe(
        'Each step is a power series, its Padé fraction, a Ritz model, or a predictor and corrector.',
      ),
  })
  .refine(({ readAtMetres, readDirection }) => readAtMetres || !readDirection, {
    path: ['readDirection'],
    error: 'needs a place to be read at, too',
  });

/** Enough for a smooth picture. A series gives them for nothing, while each costs PITCON a correction. */
const SERIES_SAMPLES = 48;
const PITCON_SAMPLES = 3;

/** Each row costs a factorisation and its modes. */
const usualRows = (unknowns: number): number => (unknowns > 4000 ? 6 : unknowns > 400 ? 12 : 24);

function run(subject: Subject, given: z.output<typeof options>, watcher: Watcher): Report {
  const { method, order, tolerance, mostSteps } = given;
  const plan = subject.structure();
  const loading = loadingOf(plan, given);
  const { model } = loading;
  const { rows = usualRows(model.size) } = given;
  const singer =
    plan.type === 'shell' && subject.bending?.tunedMode === 'trapped'
      ? singerOf(plan, model as ShellModel, subject.bending)
      : undefined;
  const { modeCount = singer ? 0 : 4 } = given;
  const restHertz = lowestAtRest(model).hertz;
  const extent = new Extent(loading, given, plan.type !== 'shell' && plan.type !== 'frame');
  let enough = false;
  watcher.onProgress(0, 'following the load');
  const { problem, path } = followLoading(loading, {
    method,
    order,
    tolerance,
    mostSteps,
    targets: extent.targets,
    limits: [{ of: model.size, name: 'fold' }],
    bifurcations: true,
    samplesPerStep: method === 'pitcon' ? PITCON_SAMPLES : Math.max(SERIES_SAMPLES, rows),
    until: () => enough,
    onStep(sofar) {
      enough = extent.wanted(sofar) !== undefined;
      watcher.onProgress(extent.share(sofar) / 2, 'following the load');
    },
    cancelled: () => watcher.cancelled(),
  });
  if (path.points.length === 0) {
    if (watcher.cancelled()) return cancelledReport();
    throw new InputError(`it finds no equilibrium to start from. ${path.stopped}`);
  }

  const points = extent.wanted(path) ?? path.points;
  const indices = chosenIndices(loading, points, rows);
  // After an interrupt, the fewest rows that tell of every event still give the curve, without its modes.
  const fewest = chosenIndices(loading, points, 1);
  const examined = { loading, problem, points, tolerance, modeCount, restHertz, singer };
  const states: State[] = [];
  while (states.length < indices.length && !watcher.cancelled()) {
    watcher.onProgress(0.5 + states.length / indices.length / 2, 'finding the modes');
    states.push(stateAt(examined, indices[states.length]));
  }
  const stopped = states.length < indices.length ? 'Cancelled.' : path.stopped;
  for (const index of fewest) {
    if (index > (states.at(-1)?.index ?? -1))
      states.push(stateAt({ ...examined, modeCount: 0, singer: undefined }, index));
  }
  const summary = summaryOf(loading, states);
  const missed = extent.missed(points);
  if (missed.length > 0 && !stopped) summary.push(`The curve does not come to ${missed.join(', ')}.`);
  summary.push(`It took ${counted(path.steps.length, 'step')}.`);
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
  run: (subject, given, watcher) => orCancelled(() => run(subject, given, watcher)),
};
