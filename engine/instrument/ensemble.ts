import type { AudioInput } from '../audio-input.js';
import type { Junction } from '../interactions/junction.js';
import type { Kernels } from '../kernels/kernels.js';
import { Unison } from '../resonators/unison/unison.js';
import type { PhysicalVoice } from './physical-voice.js';

/** Advances all the voices of an instrument through a stretch of time with no event or tick in it. */
export class Ensemble {
  private readonly coupled: Junction[];
  /** The first `soundingCount` are the voices that sound, in order. Looking at all of them would take far longer. */
  private readonly sounding: PhysicalVoice[];
  private soundingCount = 0;
  private readonly roll = { outdated: true };
  private junctionCount = 0;

  constructor(
    private readonly kernels: Kernels,
    readonly voices: PhysicalVoice[],
    private readonly input: AudioInput,
  ) {
    this.coupled = voices.flatMap((voice) => voice.junctions);
    this.sounding = [...voices];
    for (const voice of voices) voice.roll = this.roll;
  }

  countSounding(): number {
    if (this.roll.outdated) this.callRoll();
    return this.soundingCount;
  }

  /** Whether a key or pedal holds any note. */
  anyHeld(): boolean {
    for (let index = this.countSounding() - 1; index >= 0; index--)
      if (this.sounding[index].held) return true;
    return false;
  }

  tick(): void {
    for (let index = 0, count = this.countSounding(); index < count; index++) this.sounding[index].tick();
  }

  /** Adds the voices' sound to their buses, and returns how many had to be silenced. */
  render(frames: number): number {
    for (let index = 0, count = this.countSounding(); index < count; index++) {
      const { junctions } = this.sounding[index];
      for (let part = 0; part < junctions.length; part++) this.ringOrEnlist(junctions[part], frames);
    }
    if (this.junctionCount > 0) this.stepTogether(frames);
    return this.mix(frames);
  }

  private callRoll(): void {
    this.roll.outdated = false;
    this.soundingCount = 0;
    for (let index = 0; index < this.voices.length; index++) {
      if (this.voices[index].sounding) this.sounding[this.soundingCount++] = this.voices[index];
    }
  }

  private mix(frames: number): number {
    const { mixList } = this.kernels;
    let faults = 0;
    let count = 0;
    for (let index = 0; index < this.soundingCount; index++) {
      const voice = this.sounding[index];
      if (!voice.finish(frames)) faults++;
      else for (let at = 0; at < voice.pickups.length; at++) mixList[count++] = voice.pickups[at].id;
    }
    this.kernels.mix(count, frames);
    return faults;
  }

  /** Rings free resonators through, and lists coupled ones. */
  private ringOrEnlist(junction: Junction, frames: number): void {
    const { coupled, resonators } = junction;
    if (!coupled) {
      for (let index = 0; index < resonators.length; index++) resonators[index].ring(frames);
      return;
    }
    if (junction.coasting) {
      junction.coast(frames);
      return;
    }
    junction.prepare();
    const first = resonators[0];
    if (first instanceof Unison && first.substeps > 1) {
      first.stepFinely(junction, frames);
      return;
    }
    this.coupled[this.junctionCount++] = junction;
  }

  /** One native call for each sample serves every voice. */
  private stepTogether(frames: number): void {
    let bankCount = 0;
    for (let index = 0; index < this.junctionCount; index++) {
      const { resonators } = this.coupled[index];
      for (let part = 0; part < resonators.length; part++)
        this.kernels.stepList[bankCount++] = resonators[part].bank.id;
    }
    for (let frame = 0; frame < frames; frame++) {
      this.input.frame = frame;
      for (let index = 0; index < this.junctionCount; index++) this.coupled[index].solve();
      this.kernels.step(bankCount, frame);
    }
    this.junctionCount = 0;
  }
}
