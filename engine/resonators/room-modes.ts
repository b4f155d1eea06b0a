import type { Context } from '../context.js';
import type { Parameters } from '../instrument/parameters.js';
import { Row, Setting } from '../kernels/layout.js';
import { ModalResonator } from './modal-resonator.js';

export const SOUND_METRES_PER_SECOND = 343;
/** Reaches about 200 Hz in a living room, above which the modes overlap too much to be told apart. */
const MAX_MODES = 128;
const AXES = 3;
const BISECTIONS = 16;
/** The tail takes over this far below the highest mode, by which the modes have faded. */
const CROSSOVER_SHARE = 0.7;
/** Shares of the length, width and height, chosen off the nodes of the lowest modes. */
const SOURCE = [0.21, 0.37, 0.29];
const LISTENER = [0.66, 0.61, 0.41];

/** The lowest standing waves of a rectangular room. They are so long that both ears hear them alike. */
export class RoomModes extends ModalResonator {
  /** The room sets these three, then asks for a rebuild. */
  readonly metres = new Float64Array(AXES);
  /** Of a wave that meets all six walls. */
  decayPerSecond = Number.NaN;
  /** The mean amplitude against the direct sound. */
  level = Number.NaN;
  /** For each sample: where the modes hand over to the tail. */
  crossoverRadians = Number.NaN;
  /** Half waves along each axis. They are kept while sound is in them, so a change of size only retunes. */
  private readonly orders = new Int32Array(AXES * MAX_MODES);
  private count = 0;
  private silent = true;
  private readonly chosenForMetres = new Float64Array(AXES);
  /** The largest Σ (order / metres)² that `list` takes. */
  private reach = Number.NaN;

  constructor(context: Context, parameters: Parameters) {
    super(context, parameters, MAX_MODES);
    this.bank.settings[Setting.readsIncrement] = 1;
    this.addInput();
  }

  override clear(): void {
    super.clear();
    this.silent = true;
  }

  /** False if there are too many. */
  private list(): boolean {
    const { metres, orders, reach } = this;
    this.count = 0;
    for (let x = 0; (x / metres[0]) ** 2 <= reach; x++) {
      const rest = reach - (x / metres[0]) ** 2;
      for (let y = 0; (y / metres[1]) ** 2 <= rest; y++) {
        for (let z = x + y === 0 ? 1 : 0; (y / metres[1]) ** 2 + (z / metres[2]) ** 2 <= rest; z++) {
          if (this.count === MAX_MODES) return false;
          orders[AXES * this.count] = x;
          orders[AXES * this.count + 1] = y;
          orders[AXES * this.count++ + 2] = z;
        }
      }
    }
    return true;
  }

  private chooseModes(): void {
    const { metres } = this;
    for (let axis = 0; axis < AXES; axis++) this.chosenForMetres[axis] = metres[axis];
    let low = 0;
    // Oblique modes alone would fill the bank by here.
    let high = ((6 * MAX_MODES) / (Math.PI * metres[0] * metres[1] * metres[2])) ** (2 / 3);
    for (let step = 0; step < BISECTIONS; step++) {
      this.reach = (low + high) / 2;
      if (this.list()) low = this.reach;
      else high = this.reach;
    }
    this.reach = low;
    this.list();
  }

  protected writeModes(): void {
    for (let axis = 0; axis < AXES; axis++) {
      if (this.silent && this.metres[axis] !== this.chosenForMetres[axis]) this.chooseModes();
    }
    this.silent = false;
    const { metres, orders, count } = this;
    const { rows, settings, capacity } = this.bank;
    const step = this.context.stepSeconds;
    const walls = 1 / metres[0] + 1 / metres[1] + 1 / metres[2];
    let highest = 0;
    for (let mode = 0; mode < count; mode++) {
      let squares = 0;
      let struckWalls = 0;
      let coupling = 1;
      for (let axis = 0; axis < AXES; axis++) {
        const order = orders[AXES * mode + axis];
        // A wave that runs along a pair of walls loses half as much to them (Morse and Bolt 1944).
        const weight = order === 0 ? 1 : 2;
        squares += (order / metres[axis]) ** 2;
        struckWalls += weight / (2 * metres[axis]);
        coupling *=
          weight * Math.cos(Math.PI * order * SOURCE[axis]) * Math.cos(Math.PI * order * LISTENER[axis]);
      }
      const angle = Math.PI * SOUND_METRES_PER_SECOND * Math.sqrt(squares) * step;
      highest = Math.max(highest, angle);
      rows[Row.angle * capacity + mode] = angle;
      rows[Row.decay * capacity + mode] = (this.decayPerSecond * step * struckWalls) / walls;
      rows[Row.inverseMass * capacity + mode] = step * step;
      rows[Row.pickup * capacity + mode] = coupling;
    }
    // With 4πVf²/c³ modes in each hertz, this makes their mean power that of the tail.
    const volume = metres[0] * metres[1] * metres[2];
    const strength =
      this.level * Math.sqrt((8 * Math.PI * SOUND_METRES_PER_SECOND ** 3 * this.decayPerSecond) / volume);
    const crossover = CROSSOVER_SHARE * highest;
    for (let mode = 0; mode < count; mode++) {
      const angle = rows[Row.angle * capacity + mode];
      rows[Row.pickup * capacity + mode] *= strength / (angle * Math.sqrt(1 + (angle / crossover) ** 4));
    }
    settings[Setting.modeCount] = count;
    this.crossoverRadians = crossover;
  }

  /** The source's place is already in the pickup weights. */
  protected writeShape(row: number): void {
    const { rows, capacity } = this.bank;
    for (let mode = 0; mode < this.count; mode++) rows[row * capacity + mode] = 1;
  }

  protected placeInput(): void {}
}
