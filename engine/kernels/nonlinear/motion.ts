// Steps modes that a potential couples, by scalar auxiliary variable (Russo, Bilbao and Ducceschi 2024).
// With g the gradient of Ψ = √(2U + shift), the force is -g times the mean of Ψ over the step, and Ψ moves
// by g times half the travel. That conserves energy for any g, so g may be zero between kicks.
import type { Bank } from '../kernels.js';
import { Cell, Row, Setting } from '../layout.js';
import {
  COUPLED_MODULUS,
  COUPLING_CELL_COUNT,
  COUPLING_ROW_COUNT,
  COUPLING_SETTING_COUNT,
  type Coupling,
  CouplingCell,
  CouplingRow,
  CouplingSetting,
} from './layout.js';
import type { SummedSquares } from './potential.js';

/** A dome's U can be negative. Ψ² is held above this share of the shift, where the root is still smooth. */
const LEAST_SHIFT_SHARE = 0.25;

export class CoupledModes implements Coupling {
  readonly rows: Float64Array;
  readonly cells = new Float64Array(COUPLING_CELL_COUNT);
  readonly settings = new Int32Array(COUPLING_SETTING_COUNT);

  constructor(
    private readonly bank: Bank,
    private readonly potential: SummedSquares,
  ) {
    this.rows = new Float64Array(COUPLING_ROW_COUNT * bank.capacity);
  }

  /** Fills the bank's predicted cells, apart from the compliances between ports. */
  predict(portCount: number): void {
    const { rows, cells, settings, capacity } = this.bank;
    const kicks = this.settings[CouplingSetting.wait] <= 0;
    cells[Cell.freeStretch] = 0;
    cells[Cell.stretchCompliance] = 0;
    if (kicks) this.prepareKick();
    for (let port = 0; port < portCount; port++) {
      let freeTravel = 0;
      let displacement = 0;
      let cross = 0;
      for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
        const shape = rows[(Row.port + port) * capacity + mode];
        const kept = (2 - rows[Row.loss * capacity + mode]) * rows[Row.increment * capacity + mode];
        freeTravel += shape * (kept - rows[Row.stiffness * capacity + mode] * rows[mode]);
        displacement += shape * rows[mode];
        cross += shape * rows[Row.gain * capacity + mode] * this.rows[CouplingRow.gradient * capacity + mode];
      }
      cells[Cell.freeTravel + port] = freeTravel;
      cells[Cell.displacement + port] = displacement;
      cells[Cell.crossCompliance + port] = kicks ? cross : 0;
    }
  }

  /** Adds to the gradient the pull of the squares or of the points, as one kick for their whole stride. */
  private addPull(bySquares: boolean): void {
    const { capacity, rows: state } = this.bank;
    const { rows, potential } = this;
    const count = bySquares ? potential.pairedModes : potential.pointModes;
    const weights = (bySquares ? CouplingRow.squareWeight : CouplingRow.pointWeight) * capacity;
    const stride = this.settings[bySquares ? CouplingSetting.squareStride : CouplingSetting.stride];
    for (let mode = 0; mode < count; mode++) {
      rows[CouplingRow.weighted * capacity + mode] = rows[weights + mode] * state[mode];
      rows[CouplingRow.pull * capacity + mode] = 0;
    }
    if (bySquares) potential.pullBySquares(this, capacity);
    else potential.pullByPoints(this, capacity);
    for (let mode = 0; mode < count; mode++) {
      rows[CouplingRow.gradient * capacity + mode] +=
        stride * rows[weights + mode] * rows[CouplingRow.pull * capacity + mode];
    }
  }

  private prepareKick(): void {
    const { rows, cells, settings, capacity } = this.bank;
    const { rows: own, cells: books } = this;
    const gradients = CouplingRow.gradient * capacity;
    for (let mode = 0; mode < capacity; mode++) own[gradients + mode] = 0;
    let heard = 0;
    if (this.settings[CouplingSetting.squareWait] <= 0) {
      this.addPull(true);
      for (let mode = 0; mode < this.potential.pairedModes; mode++)
        heard +=
          rows[Row.pickup * capacity + mode] * rows[Row.gain * capacity + mode] * own[gradients + mode];
    }
    this.addPull(false);
    const strength = books[CouplingCell.strength];
    const shift = books[CouplingCell.shift];
    const trueJoules = strength * (books[CouplingCell.trueJoules] + books[CouplingCell.squareJoules]);
    const scale = strength / Math.sqrt(Math.max(2 * trueJoules + shift, LEAST_SHIFT_SHARE * shift));
    books[CouplingCell.trueJoules] = trueJoules;
    books[CouplingCell.root] = Math.sqrt(Math.max(2 * books[CouplingCell.joules] + shift, 0));
    books[CouplingCell.heard] = scale * heard;
    let travel = 0;
    let compliance = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const gradient = scale * own[gradients + mode];
      own[gradients + mode] = gradient;
      const kept = (2 - rows[Row.loss * capacity + mode]) * rows[Row.increment * capacity + mode];
      travel += gradient * (kept - rows[Row.stiffness * capacity + mode] * rows[mode]);
      compliance += rows[Row.gain * capacity + mode] * gradient * gradient;
    }
    cells[Cell.freeStretch] = books[CouplingCell.root] / COUPLED_MODULUS + travel;
    cells[Cell.stretchCompliance] = compliance;
  }

  /** Applies the port forces and the tension for one sample. The output always weighs increments. */
  advance(portCount: number, frame: number): void {
    const { rows, cells, settings, capacity } = this.bank;
    const kicks = this.settings[CouplingSetting.wait] <= 0;
    const tension = kicks ? cells[Cell.tension] : 0;
    const increments = Row.increment * capacity;
    let output = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      let force = -tension * this.rows[CouplingRow.gradient * capacity + mode];
      for (let port = 0; port < portCount; port++)
        force += cells[Cell.force + port] * rows[(Row.port + port) * capacity + mode];
      rows[increments + mode] +=
        rows[Row.gain * capacity + mode] * force -
        rows[Row.loss * capacity + mode] * rows[increments + mode] -
        rows[Row.stiffness * capacity + mode] * rows[mode];
      rows[mode] += rows[increments + mode];
      output += rows[Row.pickup * capacity + mode] * rows[increments + mode];
    }
    this.bank.output[frame] = output;
    if (kicks) this.enterKick();
    this.roundSteps(frame);
    this.settings[CouplingSetting.wait]--;
    this.settings[CouplingSetting.squareWait]--;
  }

  private enterKick(): void {
    const { cells: books, settings } = this;
    const tension = this.bank.cells[Cell.tension];
    const halfWork = tension * (tension - books[CouplingCell.root]);
    books[CouplingCell.joules] += 2 * halfWork;
    settings[CouplingSetting.wait] = Math.max(settings[CouplingSetting.stride], 1);
    if (settings[CouplingSetting.squareWait] > 0) return;
    const trueJoules = books[CouplingCell.trueJoules];
    books[CouplingCell.drift] += books[CouplingCell.joules] - halfWork - trueJoules;
    books[CouplingCell.peakJoules] = Math.max(books[CouplingCell.peakJoules], Math.abs(trueJoules));
    books[CouplingCell.kicks]++;
    books[CouplingCell.steps + 2] = books[CouplingCell.steps + 1];
    books[CouplingCell.steps + 1] = books[CouplingCell.steps];
    books[CouplingCell.steps] = -tension * books[CouplingCell.heard];
    settings[CouplingSetting.squareSpan] = Math.max(settings[CouplingSetting.squareStride], 1);
    settings[CouplingSetting.squareWait] = settings[CouplingSetting.squareSpan];
  }

  /**
   * A kick is a step in velocity, and a train of them would whistle around their rate. In the output alone,
   * each step becomes a cubic spline over three strides, which has a triple zero at every multiple of that rate.
   */
  private roundSteps(frame: number): void {
    const { cells: books, settings } = this;
    const left = (settings[CouplingSetting.squareWait] - 0.5) / settings[CouplingSetting.squareSpan];
    const gone = 1 - left;
    this.bank.output[frame] -=
      (books[CouplingCell.steps] * (6 - gone * gone * gone) +
        books[CouplingCell.steps + 1] * (1 + left * (3 + left * (3 - 2 * left))) +
        books[CouplingCell.steps + 2] * left * left * left) /
      6;
  }

  ring(frames: number): void {
    const { cells, settings, input } = this.bank;
    const portCount = settings[Setting.driven] ? 1 : 0;
    for (let frame = 0; frame < frames; frame++) {
      const force = portCount ? input[frame] : 0;
      cells[Cell.force] = force;
      if (this.settings[CouplingSetting.wait] <= 0) {
        this.predict(portCount);
        cells[Cell.tension] =
          (cells[Cell.freeStretch] + cells[Cell.crossCompliance] * force) /
          (1 / COUPLED_MODULUS + cells[Cell.stretchCompliance]);
      }
      this.advance(portCount, frame);
    }
  }
}
