import type { Bus } from '../bus.js';
import { type Context, NEPERS_PER_DECAY, NEPERS_PER_DECIBEL } from '../context.js';
import { EnergeticPart } from '../energy.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import { Random } from '../random.js';
import { RoomBass } from './room-bass.js';
import { SOUND_METRES_PER_SECOND } from './room-modes.js';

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

const LINES = 16;
const LEAST_METRES = 1;
const TREBLE_HERTZ = 4000;
/** The longest path over the shortest. */
const PATH_SPREAD = 5;
/** Keeps a silent room out of the subnormal numbers. */
const NOISE_FLOOR = 1e-30;

function nextPrime(from: number): number {
  for (let candidate = Math.max(from, 2); ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}

/**
 * A feedback delay network (Jot and Chaigne 1991): paths of unrelated lengths, each with a lossy wall,
 * mixed by an orthogonal matrix. Its energy is the sum of the squared samples under way, times the step.
 * A room with dimensions leaves the bass to its standing waves.
 */
export class Room extends EnergeticPart {
  /** Swallows all sound while set. */
  choked = false;
  private readonly paths: Float64Array;
  private readonly starts = new Int32Array(LINES + 1);
  private readonly cursors = new Int32Array(LINES);
  private readonly reflections = new Float64Array(LINES);
  private readonly poles = new Float64Array(LINES);
  private readonly walls = new Float64Array(LINES);
  private readonly waves = new Float64Array(LINES);
  private readonly inputSigns = new Float64Array(LINES);
  private readonly outputSigns = new Float64Array(LINES);
  private readonly bass: RoomBass;
  private hasModes = false;
  private cleared = true;
  private decayPerSecond = Number.NaN;
  private openness = Number.NaN;
  private level = Number.NaN;
  private targetLevel = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly parameters: Parameters,
    sizeMetres: number,
  ) {
    super();
    this.bass = new RoomBass(context, parameters);
    const random = new Random(7);
    const meanFrames = (sizeMetres / SOUND_METRES_PER_SECOND) * context.sampleRateHertz;
    for (let line = 0; line < LINES; line++) {
      random.draw();
      const spread = PATH_SPREAD ** ((line + 0.3 * random.value) / (LINES - 1) - 0.5);
      this.starts[line + 1] = this.starts[line] + nextPrime(Math.round(meanFrames * spread));
      random.draw();
      this.inputSigns[line] = Math.sign(random.value) / Math.sqrt(LINES / 2);
      random.draw();
      this.outputSigns[line] = Math.sign(random.value);
    }
    this.paths = new Float64Array(this.starts[LINES]);
  }

  clear(): void {
    for (let index = 0; index < this.paths.length; index++) this.paths[index] = 0;
    for (let line = 0; line < LINES; line++) {
      this.walls[line] = 0;
      this.cursors[line] = this.starts[line];
    }
    this.openness = 1;
    this.level = 0;
    this.bass.clear();
    this.cleared = true;
  }

  update(): void {
    const changed = this.parameters.changed || this.cleared;
    this.parameters.changed = false;
    this.cleared = false;
    if (changed) {
      this.measure();
      this.tuneTail();
    }
    if (this.hasModes) this.bass.update(changed, this.choked);
  }

  /** Finds the decay, and tells the modes the room's size. */
  private measure(): void {
    const { values } = this.parameters;
    const hadModes = this.hasModes;
    this.hasModes = values[Slot.lengthMetres] * values[Slot.widthMetres] * values[Slot.heightMetres] > 0;
    this.decayPerSecond = NEPERS_PER_DECAY / values[Slot.decaySeconds];
    if (hadModes && !this.hasModes) this.bass.clear();
    if (!this.hasModes) return;
    const length = Math.max(values[Slot.lengthMetres], LEAST_METRES);
    const width = Math.max(values[Slot.widthMetres], LEAST_METRES);
    const height = Math.max(values[Slot.heightMetres], LEAST_METRES);
    if (values[Slot.absorption] > 0) {
      // Sabine's c α S / 8V, held within the decay times that may be given directly.
      const sabine =
        (SOUND_METRES_PER_SECOND * values[Slot.absorption] * (1 / length + 1 / width + 1 / height)) / 4;
      const { min, max } = ROOM_PARAMETERS.decaySeconds;
      this.decayPerSecond = Math.min(Math.max(sabine, NEPERS_PER_DECAY / max), NEPERS_PER_DECAY / min);
    }
    for (let ear = 0; ear < 2; ear++) {
      const modes = this.bass.ears[ear];
      modes.metres[0] = length;
      modes.metres[1] = width;
      modes.metres[2] = height;
      modes.decayPerSecond = this.decayPerSecond;
      modes.level = Math.exp(values[Slot.levelDecibels] * NEPERS_PER_DECIBEL);
    }
  }

  private tuneTail(): void {
    const { values } = this.parameters;
    const nepersPerFrame = this.decayPerSecond * this.context.stepSeconds;
    const trebleCosine = Math.cos(2 * Math.PI * TREBLE_HERTZ * this.context.stepSeconds);
    for (let line = 0; line < LINES; line++) {
      const nepers = nepersPerFrame * (this.starts[line + 1] - this.starts[line]);
      this.reflections[line] = Math.exp(-nepers);
      // The pole p of a low-pass with the extra loss at the treble frequency: p / (1 - p)² = ratio.
      const extra = Math.min(nepers * (1 / values[Slot.trebleShare] - 1), 3);
      const ratio = Math.expm1(2 * extra) / (2 * (1 - trebleCosine));
      this.poles[line] = (2 * ratio) / (2 * ratio + 1 + Math.sqrt(4 * ratio + 1));
    }
    // A longer decay gathers more sound; this keeps the stated level.
    const gathered = Math.expm1((2 * nepersPerFrame * this.paths.length) / LINES);
    this.targetLevel = Math.exp(values[Slot.levelDecibels] * NEPERS_PER_DECIBEL) * Math.sqrt(gathered);
  }

  /** Adds the reverberation to the bus. Even lines belong to the left channel, odd ones to the right. */
  process(bus: Bus, frames: number): void {
    const { left, right } = bus;
    if (this.hasModes) this.bass.split(bus, frames, this);
    const leftSource = this.hasModes ? this.bass.treble[0] : left;
    const rightSource = this.hasModes ? this.bass.treble[1] : right;
    const { paths, cursors, waves, walls, poles } = this;
    const smoothing = 300 * this.context.stepSeconds;
    for (let frame = 0; frame < frames; frame++) {
      this.openness += smoothing * ((this.choked ? NOISE_FLOOR : 1) - this.openness);
      this.level += smoothing * (this.targetLevel - this.level);
      if (this.context.audited) this.enterLosses();
      let wetLeft = 0;
      let wetRight = 0;
      for (let line = 0; line < LINES; line++) {
        const arriving = paths[cursors[line]] * this.reflections[line] * this.openness;
        const wave = arriving + poles[line] * (walls[line] - arriving) + NOISE_FLOOR;
        walls[line] = wave;
        waves[line] = wave;
        if (line & 1) wetRight += wave * this.outputSigns[line];
        else wetLeft += wave * this.outputSigns[line];
      }
      this.scatter();
      let supplied = 0;
      for (let line = 0; line < LINES; line++) {
        const scattered = waves[line] / Math.sqrt(LINES);
        const added = this.inputSigns[line] * (line & 2 ? rightSource[frame] : leftSource[frame]);
        paths[cursors[line]] = scattered + added;
        supplied += added * (added + 2 * scattered);
        if (++cursors[line] === this.starts[line + 1]) cursors[line] = this.starts[line];
      }
      this.suppliedJoules += supplied * this.context.stepSeconds;
      left[frame] += wetLeft * this.level;
      right[frame] += wetRight * this.level;
    }
  }

  /** The Hadamard transform, less its scale. */
  private scatter(): void {
    const { waves } = this;
    for (let half = 1; half < LINES; half *= 2) {
      for (let low = 0; low < LINES; low = (low + half + 1) & ~half) {
        const high = waves[low + half];
        waves[low + half] = waves[low] - high;
        waves[low] += high;
      }
    }
  }

  private enterLosses(): void {
    for (let line = 0; line < LINES; line++) {
      const incident = this.paths[this.cursors[line]];
      const arriving = incident * this.reflections[line] * this.openness;
      const lost = incident ** 2 - arriving ** 2 + this.poles[line] * (arriving - this.walls[line]) ** 2;
      this.lostJoules += lost * this.context.stepSeconds;
    }
  }

  storedJoules(): number {
    let squares = 0;
    for (const wave of this.paths) squares += wave * wave;
    this.poles.forEach((pole, line) => {
      squares += (pole / (1 - pole)) * this.walls[line] ** 2;
    });
    return squares * this.context.stepSeconds + this.bass.storedJoules();
  }
}
