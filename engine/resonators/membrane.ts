import { NEPERS_PER_DECAY } from '../context.js';
import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Cell, FADE_END_RADIANS, Row, Setting } from '../kernels/layout.js';
import { type MembraneModes, membraneModes, POINTS_PER_RADIAN } from './membrane-modes.js';
import type { Placement } from './placement.js';
import { SURFACE_PARAMETERS, Surface, type SurfaceModes } from './surface.js';

export const MEMBRANE_PARAMETERS = {
  ...SURFACE_PARAMETERS,
  diameterMetres: parameter(0.36, 0.03, 3, 'm', 'From rim to rim.'),
  kilogramsPerSquareMetre: parameter(0.26, 0.01, 10, 'kg/m²', 'Its mass; the default is a drumhead’s.'),
  stretchNewtonsPerMetre: parameter(
    0,
    0,
    1e8,
    'N/m',
    'Eh / (1 - ν²): how much stretching raises the tension; 8e5 for a drumhead. 0 is linear, and cheaper.',
  ),
  airLoading: parameter(
    0,
    0,
    10,
    '',
    'The air that the principal mode carries, over the head’s own mass. 1.4 makes a timpano harmonic.',
  ),
  kettleStiffness: parameter(0, 0, 10, '', 'The spring of enclosed air on the lowest mode, over the head’s.'),
  thudSeconds: parameter(
    120,
    0.01,
    120,
    's',
    'Time for modes with no nodal diameter to fall by 60 dB through radiation. Others lose far less.',
  ),
  splitCents: parameter(2, 0, 100, 'cents', 'The gap between twin modes, from uneven tension.'),
};
const Slot = slotsOf(MEMBRANE_PARAMETERS);

const LOWEST_ZERO = 2.404825557695773;
const PRINCIPAL_ZERO = 3.831705970207512;
/** Air follows a wave to a depth of 1 / wavenumber. This offset fits the lowest modes over a kettle. */
const AIR_OFFSET = 1.3;
/** Turns the nodal lines off the axes, so that a stroke on an axis sounds both twins. */
const TWIN_RADIANS = 0.37;

/** A round membrane with a fixed rim. Stretching raises the tension evenly, as in Berger's plate. */
export class Membrane extends Surface {
  private readonly table: MembraneModes;
  private readonly masses: Float64Array;
  private readonly losses: Float64Array;
  private readonly principal: boolean;
  /** 0 where the preset gives none. */
  private readonly fixedNewtonsPerMetre: number;

  constructor(setup: ResonatorSetup, description: PartOf<'membrane'>) {
    const table = setup.once(`modes of ${setup.name}`, () => membraneModes(description.maxModes));
    const [ratios, masses, losses] = [0, 1, 2].map(() => new Float64Array(table.zeros.length));
    const modes: SurfaceModes = { ratios, masses, losses, wavenumbers: table.zeros.map((zero) => 2 * zero) };
    super(setup, description, modes);
    this.table = table;
    this.masses = masses;
    this.losses = losses;
    this.principal = description.tunedMode === 'principal';
    this.fixedNewtonsPerMetre = description.tensionNewtonsPerMetre ?? 0;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const { zeros, orders, turned } = this.table;
    const { masses, losses } = this;
    const { ratios } = this.modes;
    const diameter = values[Slot.diameterMetres];
    const density = values[Slot.kilogramsPerSquareMetre];
    const air = values[Slot.airLoading] * (PRINCIPAL_ZERO - AIR_OFFSET);
    const kettle = values[Slot.kettleStiffness];
    const split = 2 ** (values[Slot.splitCents] / 2400);
    const thudLoss = NEPERS_PER_DECAY / values[Slot.thudSeconds];
    // In units of wave speed over radius.
    const tuned = this.principal
      ? PRINCIPAL_ZERO / Math.sqrt(1 + values[Slot.airLoading])
      : LOWEST_ZERO * Math.sqrt((1 + kettle) / (1 + air / (LOWEST_ZERO - AIR_OFFSET)));
    for (let mode = 0; mode < zeros.length; mode++) {
      const zero = zeros[mode];
      const poles = orders[mode] + 1;
      const lowness = (LOWEST_ZERO * LOWEST_ZERO) / (zero * zero);
      // Only modes with no nodal diameter change the volume of the kettle.
      const spring = poles === 1 ? 1 + kettle * lowness * lowness : 1;
      const twin = poles === 1 ? 1 : turned[mode] ? split : 1 / split;
      masses[mode] = 1 + air / (zero - AIR_OFFSET);
      ratios[mode] = (twin * zero * Math.sqrt(spring / masses[mode])) / tuned;
      losses[mode] = thudLoss / (poles * poles * poles);
    }
    this.lengthMetres = diameter;
    this.kilograms = (density * Math.PI * diameter * diameter) / 4;
    this.materialHertz = (tuned * Math.sqrt(this.fixedNewtonsPerMetre / density)) / (Math.PI * diameter);
  }

  protected override writeModes(): void {
    super.writeModes();
    const { rows, cells, settings, capacity } = this.bank;
    const { zeros } = this.table;
    // Eh / 4 (1 - ν²) over the area.
    cells[Cell.stretchModulus] =
      this.parameters.values[Slot.stretchNewtonsPerMetre] / (Math.PI * this.lengthMetres ** 2);
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      // The scheme overstates a mode's displacement by angle / sin(angle).
      const angle = rows[Row.angle * capacity + mode];
      const exactness = Math.sin(Math.min(angle, FADE_END_RADIANS)) / angle;
      rows[Row.stretch * capacity + mode] = (Math.PI / 2) * zeros[mode] * zeros[mode] * exactness;
    }
  }

  protected writePointShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { zeros, orders, turned, scales, bessel } = this.table;
    const x = 2 * placement.position - 1;
    const y = 2 * placement.across - 1;
    const radius = Math.min(Math.sqrt(x * x + y * y), 1);
    const bearing = Math.atan2(y, x) + TWIN_RADIANS;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const order = orders[mode];
      const at = zeros[mode] * radius * POINTS_PER_RADIAN;
      const point = Math.floor(at);
      const radial = bessel[point][order] + (at - point) * (bessel[point + 1][order] - bessel[point][order]);
      const around = Math.cos(order * bearing - (turned[mode] * Math.PI) / 2);
      rows[row * capacity + mode] = scales[mode] * radial * around;
    }
  }
}
