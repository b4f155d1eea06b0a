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

  /**
   * Their force is held for a whole stride, so it is taken where the modes will be half way through. The
   * forecast is the series of a free mode's own motion; a straight line would lag, and so pump the fast ones.
   */
  private holdSquares(): void {
    const { capacity, rows: state } = this.bank;
    const { rows, settings, potential } = this;
    const lead = (settings[CouplingSetting.squareStride] - settings[CouplingSetting.stride]) / 2;
    const second = (lead * (lead + 1)) / 2;
    const third = (second * (lead - 1)) / 3;
    const fourth = (third * (lead + 2)) / 4;
    const weights = CouplingRow.squareWeight * capacity;
    for (let mode = 0; mode < potential.pairedModes; mode++) {
      const stiffness = state[Row.stiffness * capacity + mode];
      const ahead =
        state[mode] * (1 - stiffness * (second - stiffness * fourth)) +
        state[Row.increment * capacity + mode] * (lead - stiffness * third);
      rows[CouplingRow.weighted * capacity + mode] = rows[weights + mode] * ahead;
      rows[CouplingRow.pull * capacity + mode] = 0;
    }
    potential.pullBySquares(this, capacity);
    for (let mode = 0; mode < potential.pairedModes; mode++) {
      const pull = rows[CouplingRow.pull * capacity + mode];
      rows[CouplingRow.held * capacity + mode] = rows[weights + mode] * pull;
      this.cells[CouplingCell.squareJoules] -= pull * rows[CouplingRow.weighted * capacity + mode];
    }
  }

  private prepareKick(): void {
    const { rows, cells, settings, capacity } = this.bank;
    const { rows: own, cells: books } = this;
    const weights = CouplingRow.pointWeight * capacity;
    const pulls = CouplingRow.pull * capacity;
    if (this.settings[CouplingSetting.squareWait] <= 0) this.holdSquares();
    // U must follow the held force's work. Were it held too, Ψ / √(2U + shift) would ripple, and pump the points.
    let squareJoules = books[CouplingCell.squareJoules];
    for (let mode = 0; mode < capacity; mode++) {
      squareJoules += own[CouplingRow.held * capacity + mode] * rows[mode];
      own[CouplingRow.weighted * capacity + mode] = own[weights + mode] * rows[mode];
      own[pulls + mode] = 0;
    }
    this.potential.pullByPoints(this, capacity);
    const strength = books[CouplingCell.strength];
    const shift = books[CouplingCell.shift];
    const trueJoules = strength * (books[CouplingCell.trueJoules] + squareJoules);
    const trueRoot = Math.sqrt(Math.max(2 * trueJoules + shift, LEAST_SHIFT_SHARE * shift));
    const scale = (this.settings[CouplingSetting.stride] * strength) / trueRoot;
    books[CouplingCell.trueJoules] = trueJoules;
    books[CouplingCell.root] = Math.sqrt(Math.max(2 * books[CouplingCell.joules] + shift, 0));
    let travel = 0;
    let compliance = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      const gradient =
        scale * (own[CouplingRow.held * capacity + mode] + own[weights + mode] * own[pulls + mode]);
      own[CouplingRow.gradient * capacity + mode] = gradient;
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
    this.settings[CouplingSetting.wait]--;
    this.settings[CouplingSetting.squareWait]--;
  }

  private enterKick(): void {
    const { cells: books, settings } = this;
    const tension = this.bank.cells[Cell.tension];
    const halfWork = tension * (tension - books[CouplingCell.root]);
    books[CouplingCell.joules] += 2 * halfWork;
    settings[CouplingSetting.wait] = Math.max(settings[CouplingSetting.stride], 1);
    const trueJoules = books[CouplingCell.trueJoules];
    books[CouplingCell.drift] += books[CouplingCell.joules] - halfWork - trueJoules;
    books[CouplingCell.peakJoules] = Math.max(books[CouplingCell.peakJoules], Math.abs(trueJoules));
    books[CouplingCell.kicks]++;
    if (settings[CouplingSetting.squareWait] <= 0)
      settings[CouplingSetting.squareWait] = Math.max(settings[CouplingSetting.squareStride], 1);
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
