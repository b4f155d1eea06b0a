import { z } from 'zod';
import { MAX_PAIRED_MODES, MAX_POINTS, MAX_SQUARES } from '../kernels/nonlinear/layout.js';
import { framePlan } from '../plans/frame-plan.js';
import { beamPlan, stringPlan } from '../plans/line-plan.js';
import { quantity } from '../plans/plan-fields.js';
import { platePlan } from '../plans/plate-plan.js';
import { NONLINEAR_PARAMETERS } from '../resonators/nonlinear/nonlinear-resonator.js';
import { squareLength } from '../resonators/nonlinear/potential.js';
import { hasSize } from '../resonators/stored.js';
import { BAKE, checkBaked, DAMAGED, fingerprint, packedRows, WHEN_SOUND } from './baked-schema.js';
import { hertz, parameterFields, shared } from './schema-fields.js';

/** More would not fit in a preset file, nor play in real time. */
const MAX_COEFFICIENTS = 700_000;

export const bakeablePlan = z.discriminatedUnion('type', [stringPlan, beamPlan, framePlan, platePlan]);

export type BakeablePlan = z.output<typeof bakeablePlan>;

export const reductionPlan = z
  .strictObject({
    modeCount: z
      .int()
      .min(1)
      .max(MAX_PAIRED_MODES)
      .optional()
      .describe('How many modes are computed. Left out: 64 of a plate, 32 of a string, else 12.'),
    squareCount: z
      .int()
      .min(1)
      .max(MAX_SQUARES)
      .optional()
      .describe('The most patterns of stretching that couple them. Left out, one for each mode.'),
    thicknesses: quantity(0.01, 100, '', 'The deflection for which the patterns are chosen.').default(1),
  })
  .refine(
    ({ modeCount = 64, squareCount = modeCount }) =>
      squareCount * squareLength(modeCount) <= MAX_COEFFICIENTS,
    {
      error: `asks for more than ${MAX_COEFFICIENTS} coefficients, about squareCount × modeCount² / 2`,
    },
  );

export type ReductionPlan = z.output<typeof reductionPlan>;

const gridSize = z.int().min(1).max(1024);

const storedModes = z
  .strictObject({
    fingerprint: fingerprint.describe('Tells which `structure` and `reduction` they were computed from.'),
    hertz: z
      .array(z.number().min(1e-3).max(1e8))
      .min(1)
      .max(MAX_PAIRED_MODES)
      .meta({ description: 'Their frequencies.', unit: 'Hz' }),
    coupledCount: z.int().min(1).max(MAX_PAIRED_MODES).describe('How many of them the squares span.'),
    spacingHertz: quantity(0, 1e8, 'Hz', 'The mean gap between a plate’s higher modes; otherwise 0.'),
    kilograms: quantity(1e-9, 1e7, 'kg', 'The structure’s mass.'),
    lengthMetres: quantity(1e-5, 1e4, 'm', 'The length that `position` spans.'),
    thicknessMetres: quantity(1e-6, 1, 'm', 'Its thickness.'),
    unitMetres: quantity(1e-7, 1e4, 'm', 'The unit of displacement in the squares.'),
    validMetres: quantity(0, 1e4, 'm', 'The deflection up to which the model holds. It stays stable beyond.'),
    columns: gridSize.min(2).describe('The places along it at which the shapes are given.'),
    lines: gridSize.describe('Likewise across it.'),
    shapes: packedRows(1e3).describe('Each mode’s shape.'),
    squares: packedRows(1e6).describe('Each pattern of stretching.'),
  })
  .refine(
    ({ hertz, coupledCount, columns, lines, shapes, squares }) =>
      hertz.every((value, mode) => value >= (hertz[mode - 1] ?? 0)) &&
      coupledCount <= hertz.length &&
      squares.peaks.length <= MAX_SQUARES &&
      hasSize(shapes, hertz.length, columns * lines) &&
      hasSize(squares, squares.peaks.length, squareLength(coupledCount)),
    DAMAGED,
  );

export type BakedModes = z.output<typeof storedModes>;

const denseModes = z.strictObject({
  count: z.int().min(0).max(4096).default(512).describe('The most; each stands for several if need be.'),
  pointCount: z
    .int()
    .min(0)
    .max(MAX_POINTS)
    .default(32)
    .describe('The places at which they stretch the plate, and so pass energy up. 0 leaves them linear.'),
  coupling: quantity(0, 1e4, '', 'How strongly; 1 is the estimate for random waves.').default(1),
  seed: z.int().min(0).max(1e6).default(1).describe('Picks one instrument of this make.'),
});

/** All that a part's baked modes depend on. */
export function bakedFrom(structure: object, reduction: ReductionPlan): object {
  return { ...structure, reduction };
}

const nonlinear = z
  .strictObject({
    type: z.literal('nonlinear'),
    shared: shared(false),
    structure: bakeablePlan.describe(`Its shape and material. After a change here, ${BAKE}.`),
    reduction: reductionPlan.prefault({}).describe(`How much of it is kept. After a change here, ${BAKE}.`),
    pitchHertz: hertz
      .optional()
      .meta({ description: 'A fixed pitch for its first mode, in place of the key’s.', unit: 'Hz' }),
    naturalKey: z
      .int()
      .min(0)
      .max(127)
      .optional()
      .describe('The key that plays it at its own pitch, which the others transpose.'),
    maxHertz: hertz.default(16000).meta({ description: 'No mode lies above this.', unit: 'Hz' }),
    maxCoupledHertz: quantity(100, 18000, 'Hz', 'Modes above this are linear.').default(9000),
    denseModes: denseModes.prefault({}).describe('A plate’s modes above the computed ones, drawn at random.'),
    ...parameterFields(NONLINEAR_PARAMETERS),
    modes: storedModes.optional().describe('Written by `tautline bake`; not for editing.'),
  })
  .refine((part) => part.pitchHertz === undefined || part.naturalKey === undefined, {
    path: ['naturalKey'],
    error: 'cannot stand beside "pitchHertz"',
  })
  .superRefine(
    ({ structure, reduction, modes }, context) =>
      checkBaked(context, 'structure', bakedFrom(structure, reduction), modes),
    WHEN_SOUND,
  )
  .describe('A baked plate, dome, beam, tine or string, whose modes bend in pitch and trade energy.');

export const NONLINEAR_SCHEMAS = [nonlinear] as const;
