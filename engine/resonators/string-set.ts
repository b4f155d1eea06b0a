import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Row, Setting } from '../kernels/layout.js';
import type { Placement } from './placement.js';
import { Surface, TUNED_BANK_PARAMETERS } from './surface.js';

export const STRING_SET_PARAMETERS = {
  ...TUNED_BANK_PARAMETERS,
  stereoSpread: parameter(0.5, 0, 1, '', 'If shared: how far the strings lie to the left and right in turn.'),
  lengthMetres: parameter(0.65, 0.01, 10, 'm', 'The length of each string.'),
  kilogramsPerMetre: parameter(0.002, 1e-5, 1, 'kg/m', 'The mass of each string.'),
  inharmonicity: parameter(1e-5, 0, 0.01, '', 'B: stiffness puts partial n at n √(1 + B n²).'),
};
const Slot = slotsOf(STRING_SET_PARAMETERS);

interface StringPartial {
  string: number;
  number: number;
  /** With no stiffness. */
  ratio: number;
}

function partialsOf({ semitones, maxPartials }: PartOf<'stringSet'>): StringPartial[] {
  const partials = semitones.flatMap((interval, string) =>
    Array.from({ length: maxPartials }, (_, index) => ({
      string,
      number: index + 1,
      ratio: (index + 1) * 2 ** (interval / 12),
    })),
  );
  return partials.sort((a, b) => a.ratio - b.ratio);
}

/** Linear strings side by side in one bank. Whatever touches one touches them all at the same place. */
export class StringSet extends Surface {
  protected override wide = false;
  private readonly partials: readonly StringPartial[];
  private readonly sines: Float64Array;
  private readonly shared: boolean;

  constructor(setup: ResonatorSetup, description: PartOf<'stringSet'>) {
    const partials = setup.once(`modes of ${setup.name}`, () => partialsOf(description));
    const wavenumbers = Float64Array.from(partials, ({ number }) => Math.PI * number);
    super(setup, description, { ratios: new Float64Array(partials.length), wavenumbers });
    this.partials = partials;
    this.sines = new Float64Array(description.maxPartials + 1);
    this.shared = description.shared;
    this.materialHertz = 0;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const inharmonicity = values[Slot.inharmonicity];
    for (let mode = 0; mode < this.partials.length; mode++) {
      const { number, ratio } = this.partials[mode];
      this.modes.ratios[mode] =
        ratio * Math.sqrt((1 + inharmonicity * number * number) / (1 + inharmonicity));
    }
    this.lengthMetres = values[Slot.lengthMetres];
    this.kilograms = values[Slot.kilogramsPerMetre] * this.lengthMetres;
  }

  /** The force on the bridge, which is greater for a tighter string. */
  protected override writeHeardShape(): void {
    const { rows, settings, capacity } = this.bank;
    const spread = this.shared ? this.parameters.values[Slot.stereoSpread] : 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const { string, number, ratio } = this.partials[mode];
      const side = string % 2 === this.ear ? spread : -spread;
      rows[Row.pickup * capacity + mode] = (ratio / number) * Math.sqrt(1 + side);
    }
  }

  protected writePointShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { sines } = this;
    for (let number = 1; number < sines.length; number++) {
      sines[number] = Math.sin(Math.PI * number * placement.position);
    }
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      rows[row * capacity + mode] = sines[this.partials[mode].number];
    }
  }
}
