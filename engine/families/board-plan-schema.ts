// What a soundboard is made of. Only `tautline bake` reads these values; the engine plays the modes.
import { z } from 'zod';

function quantity(min: number, max: number, usual: number, unit: string, description: string) {
  return z.number().min(min).max(max).default(usual).meta({ description, unit });
}

const metres = z.number().min(-20).max(20);
const point = z.tuple([metres, metres]);
const ear = z.tuple([metres, metres, z.number().min(0.05).max(20)]);
const factor = z.number().min(0.05).max(10);
export const midiKey = z.int().min(0).max(127);

const wood = z.strictObject({
  alongGigapascals: quantity(0.01, 1000, 11, 'GPa', 'Young’s modulus along the grain.'),
  acrossGigapascals: quantity(0.01, 1000, 0.65, 'GPa', 'Young’s modulus across the grain.'),
  shearGigapascals: quantity(0.01, 500, 0.66, 'GPa', 'The shear modulus in the board’s plane.'),
  poissonRatio: quantity(0, 0.5, 0.3, '', 'How much it narrows when stretched along the grain.'),
  kilogramsPerCubicMetre: quantity(50, 20000, 380, 'kg/m³', 'Its density.'),
});

function beamFields(width: number, height: number, gigapascals: number, density: number) {
  return {
    widthMetres: quantity(0.001, 0.2, width, 'm', 'Its width.'),
    heightMetres: quantity(0.001, 0.2, height, 'm', 'How far it stands from the board.'),
    gigapascals: quantity(0.01, 1000, gigapascals, 'GPa', 'Young’s modulus along its length.'),
    kilogramsPerCubicMetre: quantity(50, 20000, density, 'kg/m³', 'Its density.'),
  };
}

const ribs = z.strictObject({
  count: z.int().min(0).max(64).default(0).describe('How many, evenly spaced from rim to rim.'),
  degrees: quantity(-180, 180, 90, '°', 'Their angle to the grain.'),
  ...beamFields(0.025, 0.022, 11, 400),
  endShare: quantity(0.05, 1, 0.3, '', 'The height to which their ends are pared, as a share.'),
});

const bridge = z.strictObject({
  path: z.array(point).min(2).max(64).describe('Its line, as [x, y] in metres, from its lowest key on.'),
  keys: z
    .tuple([midiKey, midiKey])
    .refine(([low, high]) => low < high, 'must give the low key first')
    .describe('The keys at its two ends; those between are evenly spaced.'),
  ...beamFields(0.032, 0.034, 12, 660),
});

export const boardPlan = z
  .strictObject({
    outline: z.array(point).min(3).max(256).describe('The corners of the rim, as [x, y] in metres.'),
    scale: z
      .tuple([factor, factor])
      .default([1, 1])
      .describe('Stretches the outline, the bridges and the ears’ places along x and y.'),
    thicknessMetres: quantity(0.0005, 0.05, 0.009, 'm', 'The thickness of the panel.'),
    grainDegrees: quantity(-180, 180, 0, '°', 'The direction of the grain, from x towards y.'),
    wood: wood.prefault({}).describe('The panel’s material; spruce unless changed.'),
    edge: z.enum(['clamped', 'supported']).default('clamped').describe('How the rim holds the panel.'),
    ribs: ribs.prefault({}).describe('Straight bars under the panel.'),
    bridges: z.array(bridge).min(1).max(8).describe('The bars that carry the strings, from bass to treble.'),
    ears: z
      .tuple([ear, ear])
      .describe('The left and right ear, as [x, y, height above the board] in metres.'),
    modeCount: z.int().min(4).max(300).default(72).describe('How many modes to compute.'),
    elementMetres: quantity(0.002, 1, 0.035, 'm', 'The side of a finite element.'),
  })
  .refine(({ bridges }) => bridges.every(({ keys }, at) => at === 0 || keys[0] > bridges[at - 1].keys[1]), {
    path: ['bridges'],
    error: 'must rise in key, with no key on two bridges',
  })
  .refine(({ wood }) => wood.poissonRatio ** 2 * wood.acrossGigapascals < wood.alongGigapascals, {
    path: ['wood'],
    error:
      'is no possible material: "poissonRatio" squared must be below the moduli’s ratio, along over across',
  });

export type BoardPlan = z.output<typeof boardPlan>;
