import { type Context, NEPERS_PER_DECIBEL, type Note } from '../context.js';
import type { Bank, Samples } from '../kernels/kernels.js';
import { MixCell } from '../kernels/mix.js';
import { parameter, slotsOf } from './parameter-spec.js';
import type { Parameters } from './parameters.js';

export const PICKUP_PARAMETERS = {
  gainDecibels: parameter(0, -120, 60, 'dB', 'At 0 dB, 32 N at the bridge is the output’s full scale.'),
  pan: parameter(0, -1, 1, '', 'From left to right.'),
};
const Slot = slotsOf(PICKUP_PARAMETERS);

/** The left channel's bank and the right's. */
export type BankPair = readonly [Bank, Bank];

/** Adds a resonator's output to an input, with gains that move in straight lines from tick to tick. */
export class Pickup {
  /** Names it in `Kernels.mixList`. */
  readonly id: number;
  /** By `MixCell`. */
  readonly cells: Float64Array;
  /** What the gains were last worked out from. */
  private gain = Number.NaN;
  private pan = Number.NaN;
  private leftGain = Number.NaN;
  private rightGain = Number.NaN;
  private settled = false;

  constructor(
    private readonly context: Context,
    private readonly parameters: Parameters,
    private readonly note: Note,
    from: BankPair,
    to: BankPair,
  ) {
    const { id, cells } = context.kernels.addMix(from[0].id, from[1].id, to[0].id, to[1].id);
    this.id = id;
    this.cells = cells;
  }

  /** Sets off towards the present gain and pan, or with `jump` goes there at once. */
  update(jump: boolean): void {
    const { cells, note, parameters } = this;
    const moved = parameters.changed || note.gain !== this.gain || note.pan !== this.pan;
    cells[MixCell.frames] = 0;
    if (!moved && this.settled) return;
    // The last line ends here, unless it is cut short by a jump.
    cells[MixCell.gains] = this.leftGain;
    cells[MixCell.gains + 1] = this.rightGain;
    parameters.changed = false;
    this.gain = note.gain;
    this.pan = note.pan;
    const { values } = parameters;
    const gain = Math.SQRT2 * note.gain * Math.exp(values[Slot.gainDecibels] * NEPERS_PER_DECIBEL);
    // The channel's pan squeezes the preset's spread towards one side, so hard left is all left.
    const pan = note.pan + values[Slot.pan] * (1 - Math.abs(note.pan));
    this.leftGain = gain * Math.sin(((1 - pan) * Math.PI) / 4);
    this.rightGain = gain * Math.sin(((1 + pan) * Math.PI) / 4);
    if (jump) {
      cells[MixCell.gains] = this.leftGain;
      cells[MixCell.gains + 1] = this.rightGain;
    }
    cells[MixCell.slopes] = (this.leftGain - cells[MixCell.gains]) / this.context.tickFrames;
    cells[MixCell.slopes + 1] = (this.rightGain - cells[MixCell.gains + 1]) / this.context.tickFrames;
    this.settled = jump || !moved;
  }
}

/** Far above any sound, and far below what would overflow the parts that follow. */
const RUNAWAY = 1e9;

/** A resonator that has run away stays so, which makes its last sample enough to tell. */
export function endsSanely(output: Samples, frames: number): boolean {
  return Math.abs(output[frames - 1]) < RUNAWAY;
}
