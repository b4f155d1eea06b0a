import { Engine } from '../../../engine/engine.js';
import { FIRST_MACRO_CONTROLLER } from '../../../engine/instrument/macros.js';
import type { KernelBackend } from '../../../engine/kernels/kernels.js';
import { CONTROL_CHANGE, NOTE_OFF, NOTE_ON } from '../../../host-bridge/midi/event.js';
import type { Programme } from '../sound/deck-contract.js';

/** Notes played offline on a new engine, through the effect if the preset is one. */
export class Take {
  readonly engine: Engine;
  private readonly source: Engine | undefined;

  constructor(
    { preset, source, sampleRateHertz }: Programme,
    macros: readonly number[],
    kernels: KernelBackend | undefined,
    voices = 1,
  ) {
    const few = { ...preset, voices: { ...preset.voices, mode: 'poly' as const, count: voices } };
    this.engine = new Engine(few, { sampleRateHertz, kernels });
    this.source = source && new Engine(source, { sampleRateHertz, kernels, dry: true });
    macros.forEach((value, slot) => {
      this.engine.message(CONTROL_CHANGE, FIRST_MACRO_CONTROLLER + slot, value);
    });
  }

  press(key: number, velocity: number, channel = 0): void {
    for (const engine of [this.engine, this.source]) engine?.message(NOTE_ON + channel, key, velocity);
  }

  release(key: number): void {
    for (const engine of [this.engine, this.source]) engine?.message(NOTE_OFF, key, 64);
  }

  /** The next frames, in mono. */
  render(frames: number): Float32Array {
    const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
    this.source?.render(left, right, 0, frames);
    this.engine.process(left, right, left, right, 0, frames);
    return left.map((sample, at) => (sample + right[at]) / 2);
  }
}
