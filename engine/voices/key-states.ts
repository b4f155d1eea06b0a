import { KEY_COUNT } from './controllers.js';
import type { Note } from './note.js';
import { Control } from './voice.js';

/** The whole keyboard, as a part that stands for every key's strings sees it. */
export class KeyStates {
  /** Each key's pitch under the tuning; 0 for an unmapped one. */
  readonly hertz = new Float64Array(KEY_COUNT);
  /** How firmly its damper lies, 0 to 1. */
  readonly damping = new Float64Array(KEY_COUNT);
  /** 1 while its own note is heard. */
  readonly sounding = new Uint8Array(KEY_COUNT);

  /** `controls` are those that the shared parts follow, with the sustain pedal's damping. */
  read(notes: readonly Note[], keyHertz: Float64Array, controls: Float64Array): void {
    this.hertz.set(keyHertz);
    this.sounding.fill(0);
    const { damping } = this;
    const pedal = controls[Control.damping];
    for (let key = 0; key < KEY_COUNT; key++) damping[key] = pedal;
    for (let index = 0; index < notes.length; index++) {
      const { voice, key } = notes[index];
      if (!voice.sounding) continue;
      this.damping[key] = Math.min(this.damping[key], voice.controls[Control.damping]);
      if (voice.loudness > 0) this.sounding[key] = 1;
    }
  }
}
