import type { Junction } from '../interactions/junction.js';
import type { Kernels } from '../kernels/kernels.js';
import type { PhysicalVoice } from './physical-voice.js';

/** Advances all the voices of an instrument through a stretch of time with no event or tick in it. */
export class Ensemble {
  private readonly coupled: Junction[];

  constructor(
    private readonly kernels: Kernels,
    readonly voices: PhysicalVoice[],
  ) {
    this.coupled = voices.flatMap((voice) => voice.junctions);
  }

  countSounding(): number {
    let count = 0;
    for (let index = 0; index < this.voices.length; index++) if (this.voices[index].sounding) count++;
    return count;
  }

  tick(): void {
    for (let index = 0; index < this.voices.length; index++) {
      if (this.voices[index].sounding) this.voices[index].tick();
    }
  }

  /** Adds the voices' sound to their buses, and returns how many had to be silenced. */
  render(frames: number): number {
    const coupledCount = this.ringOrEnlist(frames);
    if (coupledCount > 0) this.stepTogether(coupledCount, frames);
    let faults = 0;
    for (let index = 0; index < this.voices.length; index++) {
      if (this.voices[index].sounding && !this.voices[index].mix(frames)) faults++;
    }
    return faults;
  }

  /** Rings the free resonators through, and lists the others. */
  private ringOrEnlist(frames: number): number {
    let count = 0;
    for (let index = 0; index < this.voices.length; index++) {
      const { sounding, junctions } = this.voices[index];
      for (let part = 0; sounding && part < junctions.length; part++) {
        const junction = junctions[part];
        if (junction.coupled) {
          junction.prepare();
          this.kernels.stepList[count] = junction.resonator.bank.id;
          this.coupled[count++] = junction;
        } else junction.resonator.ring(frames);
      }
    }
    return count;
  }

  /** One native call for each sample serves every voice. */
  private stepTogether(count: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      for (let index = 0; index < count; index++) this.coupled[index].solve();
      this.kernels.step(count, frame);
    }
  }
}
