import type { Context } from '../../context.js';
import {
  COUPLING_ROW_COUNT,
  type Coupling,
  CouplingRow,
  CouplingSetting,
} from '../../kernels/nonlinear/layout.js';
import type { ModeTable } from './mode-table.js';

/** The least rate of kicks where the sample rate allows it, which keeps their images above hearing. */
const KICK_HERTZ = 44100;
/** The fewest in a period of any coupled mode. */
const LEAST_KICKS = 2.4;
/** The same for evaluations of the squares. With more than four, no four of their modes add up to that rate. */
const SQUARE_EVALUATIONS = 5;
/** In a period of the first mode, whose glide is then exact to about a thousandth of itself. */
const FIRST_MODE_EVALUATIONS = 50;
/** A thin sheet under stress swings far faster than its modes do, so no structure gets fewer in a second. */
const LEAST_EVALUATION_HERTZ = 5500;
/** The coupling fades out over this top share of its band, so that a bend can carry modes in and out. */
const FADE_SHARE = 0.2;

/**
 * Chooses how often the potential acts, and which modes are slow enough to feel it. Both follow the pitch
 * and not the sample rate, so the cost and the sound are alike at every rate. No key costs more than the
 * highest of the preset's range: above it, modes leave the squares.
 */
export class Pace {
  /** Set by the owner: the first mode's frequency with its bend, and what multiplies every weight. */
  hertz = Number.NaN;
  nonlinearity = Number.NaN;
  private writtenHertz = Number.NaN;
  private writtenNonlinearity = Number.NaN;
  readonly maxCoupledHertz: number;
  private readonly stride: number;
  /** The squares' evaluations in a period of the first mode. */
  private readonly evaluationsWanted: number;
  /** The bounds of the squares' stride, in strides. */
  private readonly leastStrides: number;
  private readonly mostStrides: number;

  constructor(
    private readonly context: Context,
    private readonly coupling: Coupling,
    private readonly table: ModeTable,
    maxCoupledHertz: number,
    highestHertz: number,
  ) {
    const { sampleRateHertz } = context;
    this.maxCoupledHertz = Math.min(maxCoupledHertz, sampleRateHertz / LEAST_KICKS);
    this.stride = Math.max(Math.floor(sampleRateHertz / KICK_HERTZ), 1);
    this.evaluationsWanted = Math.max(
      SQUARE_EVALUATIONS * table.ratios[table.baked.coupledCount - 1],
      FIRST_MODE_EVALUATIONS,
    );
    this.mostStrides = Math.max(Math.floor(sampleRateHertz / (this.stride * LEAST_EVALUATION_HERTZ)), 1);
    const strides = Math.floor(sampleRateHertz / (this.stride * this.evaluationsWanted * highestHertz));
    this.leastStrides = Math.min(Math.max(strides, 1), this.mostStrides);
    coupling.settings[CouplingSetting.stride] = this.stride;
  }

  update(): void {
    const { hertz, nonlinearity, stride } = this;
    if (hertz === this.writtenHertz && nonlinearity === this.writtenNonlinearity) return;
    this.writtenHertz = hertz;
    this.writtenNonlinearity = nonlinearity;
    const { rows, settings } = this.coupling;
    const { ratios, weights } = this.table;
    const capacity = rows.length / COUPLING_ROW_COUNT;
    const kickHertz = this.context.sampleRateHertz / stride;
    const wanted = Math.floor(kickHertz / (this.evaluationsWanted * hertz));
    const strides = Math.min(Math.max(wanted, this.leastStrides), this.mostStrides);
    settings[CouplingSetting.squareStride] = stride * strides;
    const pointShare = hertz / this.maxCoupledHertz;
    const squareShare = Math.max(
      (hertz * SQUARE_EVALUATIONS * (1 - FADE_SHARE) * strides) / kickHertz,
      pointShare,
    );
    for (let mode = 0; mode < ratios.length; mode++) {
      const weight = (nonlinearity * weights[mode]) / FADE_SHARE;
      rows[CouplingRow.squareWeight * capacity + mode] =
        weight * Math.min(Math.max(1 - ratios[mode] * squareShare, 0), FADE_SHARE);
      rows[CouplingRow.pointWeight * capacity + mode] =
        weight * Math.min(Math.max(1 - ratios[mode] * pointShare, 0), FADE_SHARE);
    }
  }
}
