import { NEPERS_PER_DECAY, type Note } from '../../context.js';
import { TREBLE_HERTZ } from '../loss.js';
import { Slot } from './parameters.js';

/** One key's stiff string, and the partial last asked for. Fit for the audio thread. */
export class Wire {
  /** Given to `tune`: the first partial. */
  hertz = Number.NaN;
  lengthMetres = Number.NaN;
  newtons = Number.NaN;
  kilogramsPerMetre = Number.NaN;
  inharmonicity = Number.NaN;
  /** Set by `select`. */
  partialHertz = Number.NaN;
  /** Set by `selectLoss`: nepers per second on a rigid bridge. */
  ownLoss = Number.NaN;
  private flexibleHertz = Number.NaN;

  constructor(
    private readonly values: Float64Array,
    private readonly note: Note,
  ) {}

  tune(): void {
    const { values } = this;
    this.inharmonicity = values[Slot.inharmonicity];
    this.flexibleHertz = this.hertz / Math.sqrt(1 + this.inharmonicity);
    // Beyond the range the last string is made longer or shorter, so its mass stays sensible.
    this.lengthMetres = values[Slot.lengthMetres] / this.note.beyondRange;
    this.newtons = values[Slot.tensionNewtons];
    this.kilogramsPerMetre = this.newtons / (2 * this.lengthMetres * this.flexibleHertz) ** 2;
  }

  select(partial: number): void {
    this.partialHertz = this.flexibleHertz * partial * Math.sqrt(1 + this.inharmonicity * partial * partial);
  }

  selectLoss(partial: number): void {
    const { values } = this;
    this.select(partial);
    const growth = Math.exp(values[Slot.lossExponent] * Math.log(this.partialHertz / TREBLE_HERTZ));
    this.ownLoss =
      NEPERS_PER_DECAY * (1 / values[Slot.decaySeconds] + growth / values[Slot.trebleDecaySeconds]);
  }
}
