import type { Bus } from '../bus.js';
import { type Context, NEPERS_PER_DECAY, NEPERS_PER_DECIBEL } from '../context.js';
import { EnergeticPart } from '../energy.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import { MAX_FRAMES } from '../kernels/layout.js';
import { LINES, NOISE_FLOOR, PathCell, type Paths } from '../kernels/paths.js';
import { RoomBass } from './room-bass.js';
import { SOUND_METRES_PER_SECOND } from './room-modes.js';
import { clearPaths, drawPaths, squaresLostNext, squaresSuppliedLast, storedSquares } from './room-paths.js';

export const ROOM_PARAMETERS = {
  levelDecibels: parameter(-14, -100, 12, 'dB', 'The reverberation against the direct sound.'),
  decaySeconds: parameter(0.9, 0.1, 20, 's', 'Time for the bass to fall by 60 dB.'),
  trebleShare: parameter(0.5, 0.05, 1, '', 'The decay time at 4 kHz, as a share of that.'),
  lengthMetres: parameter(
    0,
    0,
    60,
    'm',
    'With the width and height, gives the room its low modes; 0 for none.',
  ),
  widthMetres: parameter(0, 0, 60, 'm', 'The distance between the side walls.'),
  heightMetres: parameter(0, 0, 30, 'm', 'The distance from floor to ceiling.'),
  absorption: parameter(
    0,
    0,
    1,
    '',
    'The share of the bass that a wall absorbs. Above 0, replaces `decaySeconds`.',
  ),
};
const Slot = slotsOf(ROOM_PARAMETERS);

const DIMENSION_SLOTS = [Slot.lengthMetres, Slot.widthMetres, Slot.heightMetres];
const LEAST_METRES = 1;
const TREBLE_HERTZ = 4000;

/**
 * A feedback delay network (Jot and Chaigne 1991): paths of unrelated lengths, each with a lossy wall,
 * mixed by an orthogonal matrix. Its energy is the sum of the squared samples under way, times the step.
 * A room with dimensions leaves the bass to its standing waves.
 */
export class Room extends EnergeticPart {
  /** Swallows all sound while set. */
  choked = false;
  private readonly paths: Paths;
  private readonly bass: RoomBass;
  private hasModes = false;
  private cleared = true;

  constructor(
    private readonly context: Context,
    private readonly parameters: Parameters,
    sizeMetres: number,
  ) {
    super();
    this.bass = new RoomBass(context, parameters);
    this.paths = drawPaths(context, sizeMetres);
  }

  clear(): void {
    clearPaths(this.paths);
    this.bass.clear();
    this.cleared = true;
  }

  update(): void {
    const changed = this.parameters.changed || this.cleared;
    this.parameters.changed = false;
    this.cleared = false;
    if (changed) this.retune();
    this.paths.cells[PathCell.targetOpenness] = this.choked ? NOISE_FLOOR : 1;
    if (this.hasModes) this.bass.update(changed, this.choked);
  }

  /** One function, so that the loop makes V8 compile all of it during the warm-up. */
  private retune(): void {
    const { values } = this.parameters;
    const { modes } = this.bass;
    const hadModes = this.hasModes;
    let inverseMetres = 0;
    this.hasModes = true;
    for (let axis = 0; axis < DIMENSION_SLOTS.length; axis++) {
      const metres = values[DIMENSION_SLOTS[axis]];
      if (metres === 0) this.hasModes = false;
      modes.metres[axis] = Math.max(metres, LEAST_METRES);
      inverseMetres += 1 / modes.metres[axis];
    }
    if (hadModes && !this.hasModes) this.bass.clear();
    // Sabine's c α S / 8V, held within the decay times that may be given directly.
    const sabineSeconds =
      (4 * NEPERS_PER_DECAY) / (SOUND_METRES_PER_SECOND * values[Slot.absorption] * inverseMetres);
    const { min, max } = ROOM_PARAMETERS.decaySeconds;
    const absorbs = this.hasModes && values[Slot.absorption] > 0;
    const seconds = absorbs ? Math.min(Math.max(sabineSeconds, min), max) : values[Slot.decaySeconds];
    modes.decayPerSecond = NEPERS_PER_DECAY / seconds;
    modes.level = Math.exp(values[Slot.levelDecibels] * NEPERS_PER_DECIBEL);

    const { starts, cells } = this.paths;
    const nepersPerFrame = modes.decayPerSecond * this.context.stepSeconds;
    const trebleCosine = Math.cos(2 * Math.PI * TREBLE_HERTZ * this.context.stepSeconds);
    for (let line = 0; line < LINES; line++) {
      const nepers = nepersPerFrame * (starts[line + 1] - starts[line]);
      // The pole p of a low-pass with the extra loss at the treble frequency: p / (1 - p)² = ratio.
      const extra = Math.min(nepers * (1 / values[Slot.trebleShare] - 1), 3);
      const ratio = Math.expm1(2 * extra) / (2 * (1 - trebleCosine));
      const pole = (2 * ratio) / (2 * ratio + 1 + Math.sqrt(4 * ratio + 1));
      cells[PathCell.poles + line] = pole;
      cells[PathCell.gains + line] = Math.exp(-nepers) * (1 - pole);
    }
    // A longer decay gathers more sound; this keeps the stated level.
    const gathered = Math.expm1((2 * nepersPerFrame * starts[LINES]) / LINES);
    cells[PathCell.targetLevel] = modes.level * Math.sqrt(gathered);
  }

  /** Adds the reverberation to the bus. */
  process(bus: Bus, frames: number): void {
    const { paths, bass, context } = this;
    if (this.hasModes) bass.split(bus, paths.input, frames, this);
    else bass.pass(bus, paths.input, frames);
    if (context.audited) this.lostJoules += squaresLostNext(paths) * context.stepSeconds;
    context.kernels.reflect(paths.id, frames);
    if (context.audited) this.suppliedJoules += squaresSuppliedLast(paths) * context.stepSeconds;
    const { left, right } = bus;
    const tail = paths.output;
    const standing = bass.modes.bank.output;
    for (let frame = 0; frame < frames; frame++) {
      left[frame] += standing[frame] + tail[frame];
      right[frame] += standing[frame] + tail[MAX_FRAMES + frame];
    }
  }

  storedJoules(): number {
    return storedSquares(this.paths) * this.context.stepSeconds + this.bass.modes.storedJoules();
  }
}
