import { type Context, NEPERS_PER_DECIBEL } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import { Row, Setting } from '../kernels/layout.js';
import { BODY_PARAMETERS, Body } from './body.js';
import type { Placement } from './placement.js';
import type { DrivenMode } from './soundboard-modes.js';

// The body's parameters come first, so that `Body` finds them in its own slots.
export const SOUNDBOARD_PARAMETERS = {
  ...BODY_PARAMETERS,
  lid: parameter(1, 0, 1, '', 'From shut, which muffles the treble, to fully open.'),
};
const Slot = slotsOf(SOUNDBOARD_PARAMETERS);

/** Long waves bend round a shut lid; of short ones, only what leaks past its edges gets out. */
const LID_CORNER_HERTZ = 1200;
const LID_BASS_DECIBELS = 1.5;
const LID_TREBLE_DECIBELS = 14;

/** A body whose mode shapes along the bridges are known, as one channel drives and hears it. */
export class Soundboard extends Body {
  private readonly shapes: Float64Array[];
  private readonly drives: Float64Array;
  private readonly shutNepers: Float64Array;

  /** `modes` must rise in frequency. A placement's position runs over `compass`, from key to key. */
  constructor(
    context: Context,
    parameters: Parameters,
    modes: DrivenMode[],
    private readonly compass: [number, number],
  ) {
    super(context, parameters, modes, 0);
    this.shapes = modes.map(({ shape }) => shape);
    this.drives = Float64Array.from(modes, ({ drive }) => drive);
    this.shutNepers = Float64Array.from(modes, ({ hertz }) => {
      const trebleShare = hertz / (hertz + LID_CORNER_HERTZ);
      const decibels = LID_BASS_DECIBELS + (LID_TREBLE_DECIBELS - LID_BASS_DECIBELS) * trebleShare;
      return decibels * NEPERS_PER_DECIBEL;
    });
  }

  protected override writeModes(): void {
    super.writeModes();
    const { rows, capacity } = this.bank;
    const shut = 1 - this.parameters.values[Slot.lid];
    for (let mode = 0; mode < this.shapes.length; mode++) {
      rows[Row.pickup * capacity + mode] *= Math.exp(-shut * this.shutNepers[mode]);
    }
  }

  protected override writeShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const isInput = settings[Setting.driven] !== 0 && placement === this.ports[0];
    const position = Math.min(Math.max(placement.position, 0), 1);
    const key = this.compass[0] + position * (this.compass[1] - this.compass[0]);
    const below = Math.floor(key);
    const above = Math.ceil(key);
    for (let mode = 0; mode < this.shapes.length; mode++) {
      const shape = this.shapes[mode];
      rows[row * capacity + mode] = isInput
        ? 1
        : (shape[below] + (key - below) * (shape[above] - shape[below])) / this.drives[mode];
    }
  }
}
