// What a membrane with a `structure` stores. Lengths are in radii of the circle of the same area.
import { z } from 'zod';
import { type MembranePlan, MOST_HEAD_MODES } from '../plans/membrane-plan.js';
import { MEMBRANE_PARAMETERS } from '../resonators/membrane.js';
import { pointsAlong } from '../resonators/membrane-baked.js';
import { hasSize } from '../resonators/stored.js';
import { checkBaked, DAMAGED, fingerprint, packedRows } from './baked-schema.js';

const radii = z.number().min(0.01).max(1000);
const cells = z.int().min(1).max(2000);

export const storedHead = z
  .strictObject({
    fingerprint: fingerprint.describe('Tells which outline they were computed from.'),
    diameterMetres: z
      .number()
      .min(1e-4)
      .max(300)
      .meta({ description: 'Of a circle of the same area.', unit: 'm' }),
    // No outline has a lower first mode than the circle (Faber and Krahn).
    zeros: z
      .array(z.number().min(2.3).max(1000))
      .min(2)
      .max(MOST_HEAD_MODES)
      .describe('Each wavenumber times that circle’s radius.'),
    means: z.array(z.number().min(0).max(1)).describe('Each shape’s mean, over its root mean square.'),
    perimeter: radii.describe('The length of the rim, in those radii.'),
    extent: z.tuple([radii, radii]).describe('The sides of the box around it, likewise.'),
    cells: z.tuple([cells, cells]).describe('How finely a grid divides that box.'),
    grids: packedRows(1000).describe('On that grid: the distance to the rim, and then each shape.'),
  })
  .refine(
    ({ zeros, means, cells: [columns, lines], grids }) =>
      zeros.every((zero, mode) => mode === 0 || zero >= zeros[mode - 1]) &&
      means.length === zeros.length &&
      hasSize(grids, zeros.length + 1, pointsAlong(columns) * pointsAlong(lines)),
    DAMAGED,
  );

export type StoredHead = z.output<typeof storedHead>;

/** The stored modes hold for any mass and tension. */
export const bakedFields = ({ outline, modeCount }: MembranePlan): object => ({ outline, modeCount });

const SET_BY_STRUCTURE = {
  diameterMetres: 'whose outline gives the size; scale that with "sizeRatio"',
  kilogramsPerSquareMetre: 'which has a field of this name',
};
type SetByStructure = keyof typeof SET_BY_STRUCTURE;

export function checkHead(
  part: { structure?: MembranePlan; modes?: StoredHead } & Record<SetByStructure, unknown>,
  context: z.RefinementCtx,
): void {
  if (part.structure === undefined) return;
  for (const field of Object.keys(SET_BY_STRUCTURE) as SetByStructure[]) {
    if (part[field] === MEMBRANE_PARAMETERS[field].default) continue;
    const message = `cannot stand beside "structure", ${SET_BY_STRUCTURE[field]}`;
    context.addIssue({ code: 'custom', path: [field], message });
  }
  checkBaked(context, 'structure', bakedFields(part.structure), part.modes);
}
