import type { Bus } from '../bus.js';
import type { Context } from '../context.js';
import type { EnergeticPart } from '../energy.js';
import type { Parameters } from '../instrument/parameters.js';
import { MAX_FRAMES } from '../kernels/layout.js';
import { RoomModes } from './room-modes.js';

const CHOKE_NEPERS_PER_SECOND = 300;
/** Keeps a silent filter out of the subnormal numbers. */
const NOISE_FLOOR = 1e-30;

/** Gives a room's bass to its standing waves, and passes the rest on for the diffuse tail. */
export class RoomBass {
  readonly ears: RoomModes[];
  /** For each channel, what `split` left for the tail. */
  readonly treble = [new Float64Array(MAX_FRAMES), new Float64Array(MAX_FRAMES)];
  /** The two integrators of each channel's high-pass. */
  private readonly states = new Float64Array(4);

  constructor(
    private readonly context: Context,
    parameters: Parameters,
  ) {
    this.ears = [0, 1].map((ear) => new RoomModes(context, parameters, ear));
  }

  clear(): void {
    for (let ear = 0; ear < 2; ear++) this.ears[ear].clear();
    for (let index = 0; index < this.states.length; index++) this.states[index] = 0;
  }

  update(rebuild: boolean, choked: boolean): void {
    for (let ear = 0; ear < 2; ear++) {
      this.ears[ear].dampingPerSecond = choked ? CHOKE_NEPERS_PER_SECOND : 0;
      this.ears[ear].update(rebuild);
    }
  }

  /** Fills `treble`, adds the modes' sound to the bus, and enters their energy in the room's books. */
  split({ left, right }: Bus, frames: number, books: EnergeticPart): void {
    const { states } = this;
    // A Butterworth high-pass, whose power and that of the fading modes sum to one.
    const gain = Math.tan(Math.PI * this.ears[0].crossoverHertz * this.context.stepSeconds);
    const scale = 1 / (1 + gain * (gain + Math.SQRT2));
    for (let ear = 0; ear < 2; ear++) {
      const source = ear === 0 ? left : right;
      const treble = this.treble[ear];
      const { input } = this.ears[ear].bank;
      let band = states[2 * ear];
      let low = states[2 * ear + 1];
      for (let frame = 0; frame < frames; frame++) {
        const high = (source[frame] + NOISE_FLOOR - (gain + Math.SQRT2) * band - low) * scale;
        low += 2 * gain * (band + gain * high);
        band += 2 * gain * high + NOISE_FLOOR;
        treble[frame] = high;
        input[frame] = (left[frame] + right[frame]) / 2;
      }
      states[2 * ear] = band;
      states[2 * ear + 1] = low;
    }
    for (let ear = 0; ear < 2; ear++) {
      const modes = this.ears[ear];
      const target = ear === 0 ? left : right;
      if (this.context.audited) modes.beforeAuditedSample();
      modes.ring(frames);
      for (let frame = 0; frame < frames; frame++) target[frame] += modes.bank.output[frame];
      if (!this.context.audited) continue;
      modes.afterAuditedSample();
      books.lostJoules += modes.lostJoules;
      books.suppliedJoules += modes.suppliedJoules;
      modes.lostJoules = 0;
      modes.suppliedJoules = 0;
    }
  }

  storedJoules(): number {
    return this.ears[0].storedJoules() + this.ears[1].storedJoules();
  }
}
