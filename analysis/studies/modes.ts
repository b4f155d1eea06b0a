import { z } from 'zod';
import { dot, largest } from '../algebra/vectors.js';
import { coefficientReport } from '../modal/coefficient-report.js';
import { plotsOf } from '../modal/mode-plots.js';
import { isFlat, rowOf, summaryOf, type ToldMode } from '../modal/mode-report.js';
import { coefficientsOf } from '../reduction/coefficients.js';
import { buildModel } from '../structures/build.js';
import type { Model } from '../structures/model.js';
import { NaturalModes } from '../structures/natural-modes.js';
import type { PlacedMode } from '../structures/orient.js';
import { resonancesOf } from '../structures/resonances.js';
import { orCancelled, progressOrCancel } from './cancelling.js';
import type { Report, Study, Subject, Watcher } from './study.js';
import { centsAbove } from './wording.js';

const MOST_LISTED = 256;
const USUAL_MODES = 12;
const USUAL_COUPLED = 3;
const MOST_COUPLED = 16;

const options = z
  .strictObject({
    modeCount: z
      .int()
      .min(1)
      .max(MOST_LISTED)
      .optional()
      .describe(
        `How many of the lowest modes. Left out: ${USUAL_MODES}, or ${USUAL_COUPLED} for coefficients.`,
      ),
    modes: z
      .array(z.int().min(1).max(MOST_LISTED))
      .min(1)
      .max(MOST_LISTED)
      .optional()
      .describe('Just these modes, counted from 1. The first one’s shape is drawn.'),
    glide: z.boolean().default(true).describe('Finds how far the pitch of each mode moves as it grows.'),
    amplitudeThicknesses: z
      .number()
      .min(1e-4)
      .max(1e5)
      .default(1)
      .describe('The amplitude at which that glide is given.'),
    withinCents: z.number().min(0).max(200).default(20).describe('How near an internal resonance must be.'),
    coefficients: z
      .boolean()
      .default(false)
      .describe('Tabulates the nonlinear coefficients that couple the modes of a string, beam or plate.'),
    inPlaneModes: z
      .int()
      .min(0)
      .max(400)
      .optional()
      .describe(
        'Finds them by imposed displacements with this many modes in the plane, not by static solves.',
      ),
    keepInPlane: z.boolean().default(false).describe('Leaves those modes uncondensed, with their own terms.'),
    leastStrength: z
      .number()
      .min(0)
      .max(1e6)
      .default(0)
      .describe('Prunes weaker coefficients; 0.001 is usual.'),
    unitMetres: z
      .number()
      .min(1e-5)
      .max(1e4)
      .optional()
      .describe(
        'The unit of length of the dimensionless coefficients. Left out: its length, or a disc’s radius.',
      ),
  })
  .superRefine((given, context) => {
    const refuse = (name: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [name], message });
    if (given.modes && given.modeCount) refuse('modeCount', 'cannot be given together with a list of modes');
    if (given.keepInPlane && !given.inPlaneModes)
      refuse('keepInPlane', 'needs a count of modes in the plane');
    if (given.coefficients && (given.modes?.length ?? given.modeCount ?? 0) > MOST_COUPLED) {
      refuse(
        given.modes ? 'modes' : 'modeCount',
        `can give at most ${MOST_COUPLED} modes for a table of coefficients`,
      );
    }
    for (const name of ['inPlaneModes', 'leastStrength', 'unitMetres'] as const) {
      if (given[name] && !given.coefficients) refuse(name, 'applies only to the table of coefficients');
    }
  });

type Options = z.output<typeof options>;

const MODES_SHARE = 0.5;
const OCTAVE_CENTS = 100;

/** Where a mode moves most. That of a frame or shell may move along the structure and not across it. */
function peakOf(
  model: Model,
  { shape, deflections }: PlacedMode,
  anyDirection: boolean,
): Pick<ToldMode, 'place' | 'peak'> {
  const travel = (place: Model['places'][number]): number =>
    Math.hypot(
      ...place.map((_, axis) =>
        dot(
          model.probe(
            place,
            place.map((_, own) => Number(own === axis)),
          ),
          shape,
        ),
      ),
    );
  const sizes = anyDirection ? model.places.map(travel) : deflections;
  const peak = largest(sizes);
  return { peak, place: model.places[sizes.findIndex((size) => Math.abs(size) >= peak * (1 - 1e-6))] };
}

function listModes(
  subject: Subject,
  given: Options,
  watcher: Watcher,
  report: Watcher['onProgress'],
): Report {
  const plan = subject.structure();
  const model = buildModel(plan);
  const needed = given.modes ? Math.max(...given.modes) : given.modeCount;
  const natural = new NaturalModes(model, needed ?? 1, {
    upTo: needed ?? USUAL_MODES,
    onProgress: (share) => report(MODES_SHARE * share, 'finding the modes'),
  });
  const hertz = natural.modes.map((mode) => mode.hertz);
  const numbers = [...new Set(given.modes ?? hertz.map((_, at) => at + 1))];
  const told: ToldMode[] = [];
  for (const number of numbers) {
    if (told.length > 0 && watcher.cancelled()) break;
    watcher.onProgress(
      MODES_SHARE + ((1 - MODES_SHARE) * told.length) / numbers.length,
      'finding the glides',
    );
    const mode = natural.modes[number - 1];
    const { place, peak } = peakOf(model, mode, plan.type === 'frame' || plan.type === 'shell');
    const stiffening = given.glide
      ? natural.stiffening(mode) * (model.thicknessMetres / peak) ** 2
      : undefined;
    const resonances = resonancesOf(hertz, number, given.withinCents);
    const nearOctave =
      !isFlat(model) && hertz.some((other) => Math.abs(centsAbove(other, 2 * mode.hertz)) < OCTAVE_CENTS);
    told.push({
      ...mode,
      nearOctave,
      number,
      ratio: mode.hertz / hertz[0],
      place,
      peak,
      stiffening,
      resonances,
    });
  }
  return {
    summary: summaryOf(plan, model, told, natural.rigidCount, given.amplitudeThicknesses, given.withinCents),
    rows: told.map((mode) => rowOf(mode, model, given.amplitudeThicknesses)),
    plots: plotsOf(subject.name, model, told, given.amplitudeThicknesses),
    stopped: told.length < numbers.length ? 'Cancelled.' : undefined,
  };
}

function run(subject: Subject, given: Options, watcher: Watcher): Report {
  const onProgress = progressOrCancel(watcher);
  if (!given.coefficients) return listModes(subject, given, watcher, onProgress);
  const lowest = Array.from({ length: given.modeCount ?? USUAL_COUPLED }, (_, at) => at + 1);
  const modes = [...new Set(given.modes ?? lowest)].sort((a, b) => a - b);
  const table = coefficientsOf(subject.structure(), { ...given, modes, onProgress });
  return coefficientReport(subject.name, table, given.leastStrength);
}

export const modes: Study<typeof options> = {
  description: 'The pitch of each mode, how far it glides, and which modes can pass energy between them.',
  options,
  examples: [
    'tautline analyse modes examples/structures/domed-gong.json',
    'tautline analyse modes examples/structures/clamped-disc.json --coefficients',
    'tautline analyse modes examples/structures/clamped-beam.json --coefficients --in-plane-modes 5 --keep-in-plane',
  ],
  run: (subject, given, watcher) => orCancelled(() => run(subject, given, watcher)),
};
