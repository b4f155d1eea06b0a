import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Setting } from '../kernels/layout.js';
import type { Placement } from './placement.js';
import { type PlateModes, plateModes } from './plate-modes.js';
import { SURFACE_PARAMETERS, Surface } from './surface.js';

export const PLATE_PARAMETERS = {
  ...SURFACE_PARAMETERS,
  lengthMetres: parameter(0.3, 0.02, 5, 'm', 'Its longer side.'),
  thicknessMetres: parameter(0.001, 0.0001, 0.05, 'm', 'Its thickness.'),
  kilogramsPerCubicMetre: parameter(7850, 100, 20000, 'kg/m³', 'Its density; the default is steel’s.'),
};
const Slot = slotsOf(PLATE_PARAMETERS);

/** A thin rectangular plate (Kirchhoff), simply supported, with shapes √2 sin(mπx) sin(nπy). */
export class Plate extends Surface {
  private readonly table: PlateModes;
  private readonly aspect: number;
  private readonly diffuse: boolean;
  /** E / (1 - ν²), or 0 where the preset gives none. */
  private readonly plateModulusPascals: number;
  private readonly sinesAlong: Float64Array;
  private readonly sinesAcross: Float64Array;

  constructor(setup: ResonatorSetup, description: PartOf<'plate'>) {
    const { aspect, youngsGigapascals = 0, poissonRatio } = description;
    const table = setup.once(`modes of ${setup.name}`, () => plateModes(description));
    super(setup, description, table);
    this.table = table;
    this.aspect = aspect;
    this.diffuse = description.diffuse;
    this.plateModulusPascals = (1e9 * youngsGigapascals) / (1 - poissonRatio ** 2);
    this.sinesAlong = new Float64Array(table.mostAlong + 1);
    this.sinesAcross = new Float64Array(table.mostAcross + 1);
  }

  protected measure(): void {
    const { values } = this.parameters;
    const length = values[Slot.lengthMetres];
    const thickness = values[Slot.thicknessMetres];
    const density = values[Slot.kilogramsPerCubicMetre];
    this.lengthMetres = length;
    this.kilograms = density * thickness * length * length * this.aspect;
    // κ = √(D / ρh), and ω = κ k².
    const stiffness = thickness * Math.sqrt(this.plateModulusPascals / (12 * density));
    this.materialHertz = (Math.PI * stiffness * (1 + 1 / this.aspect ** 2)) / (2 * length * length);
  }

  protected writePointShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { sinesAlong, sinesAcross } = this;
    const { along, across } = this.table;
    for (let waves = 1; waves < sinesAlong.length; waves++) {
      sinesAlong[waves] = Math.SQRT2 * Math.sin(Math.PI * waves * placement.position);
    }
    for (let waves = 1; waves < sinesAcross.length; waves++) {
      sinesAcross[waves] = Math.sin(Math.PI * waves * placement.across);
    }
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const shape = sinesAlong[along[mode]] * sinesAcross[across[mode]];
      // Modes that stand out from their neighbours are what the ear hears as metal.
      rows[row * capacity + mode] = this.diffuse ? Math.SQRT1_2 * Math.sign(shape) : shape;
    }
  }
}
