import type { Context } from '../../context.js';
import type { Bank } from '../../kernels/kernels.js';
import { Cell, Row, Setting } from '../../kernels/layout.js';
import {
  COUPLED_MODULUS,
  type Coupling,
  CouplingCell,
  CouplingSetting,
} from '../../kernels/nonlinear/layout.js';

/**
 * The modes can draw half of the shift on credit: so many times the energy, and so many times
 * `nonlinearJoules`. A dome needs it: as it flattens, its linear springs hold more than the whole.
 */
const CREDIT_SHARE = 8;
const CREDIT_UNITS = 8;
/** The share of the drift that one tick takes back, and the most of the springs' energy that this may move. */
const SETTLING_SHARE = 0.25;
const MOST_MOVED_SHARE = 0.01;
/** A potential below this share of the energy moves the pitch by less than a fifth of a cent. */
const LINEAR_SHARE = 1e-4;
/** It must stay so for longer than a hammer's contact, and than half the slowest period that matters. */
const WATCH_SECONDS = 0.1;

/**
 * Looks after the auxiliary variable from tick to tick. Left alone it drifts from the true potential, and
 * as the note dies that error grows against what remains. So the drift is paid back into the modes, or out
 * of them, joule for joule. A shift that follows the energy keeps the root smooth where the potential
 * passes through zero, or below it. A voice that has become linear goes to the plain kernels.
 */
export class Auxiliary {
  /** Set by the owner: the energy at which the structure is clearly nonlinear. */
  nonlinearJoules = Number.NaN;
  /** Set by the owner: multiplies the potential. */
  strength = Number.NaN;
  /** Left by `update`: drift that was too large to give back, and became heat. */
  heatJoules = Number.NaN;
  /** The energy in the modes' own masses and springs. */
  private linearJoules = Number.NaN;
  /** While linear: the share of `nonlinearJoules` above which it is so no longer. */
  private wakingShare = Number.NaN;
  private readonly watchTicks: number;
  private calmTicks = 0;

  constructor(
    context: Context,
    private readonly bank: Bank,
    private readonly coupling: Coupling,
  ) {
    this.watchTicks = Math.ceil(WATCH_SECONDS / context.tickSeconds);
    this.clear();
  }

  get active(): boolean {
    return this.bank.cells[Cell.stretchModulus] > 0;
  }

  clear(): void {
    const { cells, settings } = this.coupling;
    for (let cell = 0; cell < CouplingCell.saturation; cell++) cells[cell] = 0;
    settings[CouplingSetting.wait] = 0;
    settings[CouplingSetting.squareWait] = 0;
    this.bank.cells[Cell.stretchModulus] = 0;
    this.wakingShare = 0;
  }

  /** With `struck`, energy may be about to arrive faster than a tick could notice. */
  update(struck: boolean): void {
    const { cells } = this.coupling;
    this.heatJoules = 0;
    this.measure();
    const share = this.linearJoules / this.nonlinearJoules;
    if (this.strength > 0 && (struck || (!this.active && share > this.wakingShare))) {
      this.bank.cells[Cell.stretchModulus] = COUPLED_MODULUS;
      this.calmTicks = 0;
    }
    if (!this.active) return;
    const calm = cells[CouplingCell.peakJoules] <= LINEAR_SHARE * this.linearJoules;
    this.calmTicks = calm ? this.calmTicks + 1 : 0;
    const owed = Math.abs(cells[CouplingCell.joules]);
    const resting = this.calmTicks > this.watchTicks && owed <= MOST_MOVED_SHARE * this.linearJoules;
    this.settle(resting);
    if (resting || this.strength === 0) {
      this.clear();
      this.wakingShare = 2 * share;
    }
    // A bend does work on the potential as it does on the springs.
    if (cells[CouplingCell.strength] > 0)
      cells[CouplingCell.joules] *= this.strength / cells[CouplingCell.strength];
    cells[CouplingCell.strength] = this.strength;
    const joules = Math.max(this.linearJoules + cells[CouplingCell.joules], 0);
    cells[CouplingCell.shift] = 2 * (CREDIT_SHARE * joules + CREDIT_UNITS * this.nonlinearJoules);
  }

  private measure(): void {
    const { rows, settings, capacity } = this.bank;
    let joules = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const increment = rows[Row.increment * capacity + mode];
      const kinetic = (1 - rows[Row.loss * capacity + mode] / 2) * increment * increment;
      const elastic = rows[Row.stiffness * capacity + mode] * rows[mode] * (rows[mode] - increment);
      joules += (kinetic + elastic) / rows[Row.gain * capacity + mode];
    }
    this.linearJoules = joules / 2;
  }

  /** Scaling all the motion changes the modes' energy by exactly what the account gives up. */
  private settle(wholly: boolean): void {
    const { rows, settings, capacity } = this.bank;
    const { cells } = this.coupling;
    const drift = cells[CouplingCell.drift] / Math.max(cells[CouplingCell.kicks], 1);
    // Ψ² must not fall below zero: that is what bounds the modes' energy.
    const credit = Math.max(cells[CouplingCell.joules] + cells[CouplingCell.shift] / 2, 0);
    const excess = wholly ? cells[CouplingCell.joules] : Math.min(SETTLING_SHARE * drift, credit);
    cells[CouplingCell.drift] = 0;
    cells[CouplingCell.kicks] = 0;
    cells[CouplingCell.peakJoules] = 0;
    if (!(this.linearJoules > 0)) return;
    const most = MOST_MOVED_SHARE * this.linearJoules;
    const moved = Math.min(Math.max(excess, -most), most);
    this.heatJoules = Math.max(excess - moved, 0);
    cells[CouplingCell.joules] -= moved + this.heatJoules;
    const scale = Math.sqrt(1 + moved / this.linearJoules);
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      rows[mode] *= scale;
      rows[Row.increment * capacity + mode] *= scale;
    }
    this.linearJoules += moved;
  }
}
