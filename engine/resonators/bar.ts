import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Setting } from '../kernels/layout.js';
import type { Placement } from './placement.js';
import { LINE_PARAMETERS, Surface } from './surface.js';

export const BAR_PARAMETERS = {
  ...LINE_PARAMETERS,
  pickupPosition: { ...LINE_PARAMETERS.pickupPosition, default: 1 },
  lengthMetres: parameter(0.3, 0.01, 5, 'm', 'Its length.'),
  widthMetres: parameter(0.04, 0.001, 0.5, 'm', 'Its width, which changes only its mass.'),
  thicknessMetres: parameter(0.015, 0.0002, 0.1, 'm', 'Its depth in the direction of motion.'),
  kilogramsPerCubicMetre: parameter(850, 100, 20000, 'kg/m³', 'Its density; the default is rosewood’s.'),
  undercut: parameter(1, 0, 1, '', 'Moves the overtones from a plain bar’s, at 0, to `overtoneRatios`.'),
};
const Slot = slotsOf(BAR_PARAMETERS);

interface BarModes {
  /** βL, the roots of cos βL cosh βL = ±1. */
  readonly wavenumbers: Float64Array;
  /** The logarithm of each tuned frequency over the plain one. */
  readonly logShifts: Float64Array;
}

function barModes({ ends, maxModes, overtoneRatios }: PartOf<'bar'>): BarModes {
  const sign = ends === 'free' ? 1 : -1;
  const wavenumbers = Float64Array.from({ length: maxModes }, (_, mode) => {
    let root = (mode + 1 + sign / 2) * Math.PI;
    for (let round = 0; round < 8; round++) {
      const slope = -Math.sin(root) + (sign * Math.tanh(root)) / Math.cosh(root);
      root -= (Math.cos(root) - sign / Math.cosh(root)) / slope;
    }
    return root;
  });
  // Overtones beyond the list keep their distance from the last that is in it.
  const logShifts = wavenumbers.map((_, mode) => {
    const listed = Math.min(mode, overtoneRatios.length);
    return listed && Math.log(overtoneRatios[listed - 1] / (wavenumbers[listed] / wavenumbers[0]) ** 2);
  });
  return { wavenumbers, logShifts };
}

/** An Euler-Bernoulli bar, free at both ends or clamped at position 0. It cannot move as a whole. */
export class Bar extends Surface {
  protected override wide = false;
  private readonly logShifts: Float64Array;
  /** 1 for a free end at position 0, and -1 for a clamped one. */
  private readonly endSign: number;
  /** 0 where the preset gives none. */
  private readonly youngsPascals: number;

  constructor(setup: ResonatorSetup, description: PartOf<'bar'>) {
    const { wavenumbers, logShifts } = setup.once(`modes of ${setup.name}`, () => barModes(description));
    super(setup, description, { wavenumbers, ratios: new Float64Array(wavenumbers.length) });
    this.logShifts = logShifts;
    this.endSign = description.ends === 'free' ? 1 : -1;
    this.youngsPascals = 1e9 * (description.youngsGigapascals ?? 0);
  }

  protected measure(): void {
    const { values } = this.parameters;
    const { ratios, wavenumbers } = this.modes;
    const length = values[Slot.lengthMetres];
    const thickness = values[Slot.thicknessMetres];
    const density = values[Slot.kilogramsPerCubicMetre];
    for (let mode = 0; mode < ratios.length; mode++) {
      const plain = (wavenumbers[mode] / wavenumbers[0]) ** 2;
      ratios[mode] = plain * Math.exp(values[Slot.undercut] * this.logShifts[mode]);
    }
    this.lengthMetres = length;
    this.kilograms = density * length * values[Slot.widthMetres] * thickness;
    const stiffness = thickness * Math.sqrt(this.youngsPascals / (12 * density));
    this.materialHertz = (stiffness * (wavenumbers[0] / length) ** 2) / (2 * Math.PI);
  }

  /** cosh - σ sinh ± (cos - σ sin), with the hyperbolic terms regrouped so that nothing large cancels. */
  protected writePointShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { endSign } = this;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const whole = this.modes.wavenumbers[mode];
      const phase = whole * placement.position;
      const tail = endSign * Math.exp(-whole);
      const sine = Math.sin(whole);
      // (1 - σ) exp(βL) / 2.
      const far = (endSign * (Math.cos(whole) - sine - tail)) / (1 - tail * tail - 2 * tail * sine);
      const sigma = 1 - 2 * far * endSign * tail;
      const hyperbolic = far * Math.exp(phase - whole) + ((1 + sigma) / 2) * Math.exp(-phase);
      const wave = Math.cos(phase) - sigma * Math.sin(phase);
      rows[row * capacity + mode] = Math.SQRT1_2 * (hyperbolic + endSign * wave);
    }
  }
}
