import { NEPERS_PER_DECAY } from '../context.js';
import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Cell, FADE_END_RADIANS, Row, Setting } from '../kernels/layout.js';
import { BakedHead } from './membrane-baked.js';
import type { Head } from './membrane-head.js';
import { RoundHead } from './membrane-round.js';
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
  sizeRatio: parameter(1, 0.1, 10, '', 'Multiplies its size: that of the `structure`, if it has one.'),
};
const Slot = slotsOf(MEMBRANE_PARAMETERS);

/** Air follows a wave to a depth of 1 / wavenumber. This offset fits the lowest modes over a kettle. */
const AIR_OFFSET = 1.3;

/** A membrane with a fixed rim. Stretching raises the tension evenly, as in Berger's plate. */
export class Membrane extends Surface {
  private readonly head: Head;
  private readonly masses: Float64Array;
  private readonly losses: Float64Array;
  private readonly principal: boolean;
  /** 0 where the preset gives none. */
  private readonly fixedNewtonsPerMetre: number;
  /** A structure's own size and mass over the parameters' defaults, so that controls can still move them. */
  private readonly sizeScale: number;
  private readonly massScale: number;

  constructor(setup: ResonatorSetup, description: PartOf<'membrane'>) {
    const { structure, maxModes, pitchHertz, tensionNewtonsPerMetre } = description;
    const stored = structure && description.modes;
    const head = setup.once(
      `modes of ${setup.name}`,
      (): Head => (stored ? new BakedHead(stored, maxModes) : new RoundHead(maxModes)),
    );
    const [ratios, masses, losses] = [0, 1, 2].map(() => new Float64Array(head.zeros.length));
    const modes: SurfaceModes = { ratios, masses, losses, wavenumbers: head.zeros.map((zero) => 2 * zero) };
    super(setup, description, modes);
    this.head = head;
    this.masses = masses;
    this.losses = losses;
    this.principal = description.tunedMode === 'principal';
    this.fixedNewtonsPerMetre = pitchHertz
      ? 0
      : (tensionNewtonsPerMetre ?? structure?.tensionNewtonsPerMetre ?? 0);
    const { diameterMetres, kilogramsPerSquareMetre } = MEMBRANE_PARAMETERS;
    this.sizeScale = stored ? stored.diameterMetres / diameterMetres.default : 1;
    this.massScale = structure ? structure.kilogramsPerSquareMetre / kilogramsPerSquareMetre.default : 1;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const { zeros, volumeShares, quietness, twins, lowestZero, principalZero, principalShare } = this.head;
    const { masses, losses } = this;
    const { ratios } = this.modes;
    const diameter = values[Slot.diameterMetres] * values[Slot.sizeRatio] * this.sizeScale;
    const density = values[Slot.kilogramsPerSquareMetre] * this.massScale;
    const air = values[Slot.airLoading] * (principalZero - AIR_OFFSET);
    const kettle = values[Slot.kettleStiffness];
    const split = 2 ** (values[Slot.splitCents] / 2400);
    const thudLoss = NEPERS_PER_DECAY / values[Slot.thudSeconds];
    const principalSpring = 1 + kettle * principalShare * (lowestZero / principalZero) ** 4;
    // In units of wave speed over radius.
    const tuned = this.principal
      ? (principalZero * Math.sqrt(principalSpring)) / Math.sqrt(1 + values[Slot.airLoading])
      : lowestZero * Math.sqrt((1 + kettle * volumeShares[0]) / (1 + air / (lowestZero - AIR_OFFSET)));
    for (let mode = 0; mode < zeros.length; mode++) {
      const zero = zeros[mode];
      const lowness = (lowestZero * lowestZero) / (zero * zero);
      const spring = 1 + kettle * lowness * lowness * volumeShares[mode];
      const twin = twins[mode] === 0 ? 1 : twins[mode] > 0 ? split : 1 / split;
      masses[mode] = 1 + air / (zero - AIR_OFFSET);
      ratios[mode] = (twin * zero * Math.sqrt(spring / masses[mode])) / tuned;
      losses[mode] = thudLoss / quietness[mode];
    }
    this.lengthMetres = diameter;
    this.kilograms = (density * Math.PI * diameter * diameter) / 4;
    this.materialHertz = (tuned * Math.sqrt(this.fixedNewtonsPerMetre / density)) / (Math.PI * diameter);
  }

  protected override writeModes(): void {
    super.writeModes();
    const { rows, cells, settings, capacity } = this.bank;
    const { zeros } = this.head;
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
    this.head.writeShape(this.bank, row, placement);
  }
}
