import type { AudioInput } from '../audio-input.js';
import type { Junction } from '../interactions/junction.js';
import type { Kernels } from '../kernels/kernels.js';
import { Unison } from '../resonators/unison/unison.js';
import type { PhysicalVoice } from './physical-voice.js';

/** Advances all the voices of an instrument through a stretch of time with no event or tick in it. */
export class Ensemble {
  private readonly coupled: Junction[];
  private junctionCount = 0;
  private bankCount = 0;

  constructor(
    private readonly kernels: Kernels,
    readonly voices: PhysicalVoice[],
    private readonly input: AudioInput,
  ) {
    this.coupled = voices.flatMap((voice) => voice.junctions);
  }

  countSounding(): number {
    let count = 0;
    for (let index = 0; index < this.voices.length; index++) if (this.voices[index].sounding) count++;
    return count;
  }

  /** Whether a key or pedal holds any note. */
  anyHeld(): boolean {
    for (let index = 0; index < this.voices.length; index++) if (this.voices[index].held) return true;
    return false;
  }

  tick(): void {
    for (let index = 0; index < this.voices.length; index++) {
      if (this.voices[index].sounding) this.voices[index].tick();
    }
  }

  /** Adds the voices' sound to their buses, and returns how many had to be silenced. */
  render(frames: number): number {
    this.junctionCount = 0;
    this.bankCount = 0;
    for (let index = 0; index < this.voices.length; index++) {
      const { sounding, junctions } = this.voices[index];
      for (let part = 0; sounding && part < junctions.length; part++)
        this.ringOrEnlist(junctions[part], frames);
    }
    if (this.junctionCount > 0) this.stepTogether(frames);
    let faults = 0;
    for (let index = 0; index < this.voices.length; index++) {
      if (this.voices[index].sounding && !this.voices[index].mix(frames)) faults++;
    }
    return faults;
  }

  /** Rings free resonators through, and lists coupled ones. */
  private ringOrEnlist(junction: Junction, frames: number): void {
    const { coupled, resonators } = junction;
    if (coupled) {
      junction.prepare();
      const first = resonators[0];
      if (first instanceof Unison && first.substeps > 1) {
        first.stepFinely(junction, frames);
        return;
      }
      this.coupled[this.junctionCount++] = junction;
    }
    for (let index = 0; index < resonators.length; index++) {
      if (coupled) this.kernels.stepList[this.bankCount++] = resonators[index].bank.id;
      else resonators[index].ring(frames);
    }
  }

  /** One native call for each sample serves every voice. */
  private stepTogether(frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.input.frame = frame;
      for (let index = 0; index < this.junctionCount; index++) this.coupled[index].solve();
      this.kernels.step(this.bankCount, frame);
    }
  }
}
