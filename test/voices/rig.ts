import { Performance, type PerformanceSettings } from '../../engine/voices/performance.js';
import { CONTROL_COUNT, Control, SPARE_VOICES, type Voice } from '../../engine/voices/voice.js';

const keyOf = (hertz: number) => 69 + 12 * Math.log2(hertz / 440);

/** Rings until told otherwise, records its calls, and throws when the contract in voice.ts is broken. */
class FakeVoice implements Voice {
  controls = new Float64Array(CONTROL_COUNT);
  sounding = false;
  fading = false;
  excited = false;
  loudness = 0;
  key = 0;
  calls: string[] = [];

  /** The sounding pitch as a fractional key. */
  get pitch() {
    return this.key + this.controls[Control.bendSemitones];
  }
  get damping() {
    return this.controls[Control.damping];
  }
  get playing() {
    return this.sounding && !this.fading;
  }

  strike() {
    if (this.sounding && this.fading) throw new Error('struck while fading');
    Object.assign(this, { sounding: true, fading: false, excited: true, loudness: 1 });
    this.takePitch('strike');
  }
  slide() {
    if (!this.playing || !this.excited) throw new Error('slid while not held');
    this.takePitch('slide');
  }
  release() {
    if (!this.excited) throw new Error('released twice');
    this.excited = false;
    this.calls.push('release');
  }
  fadeOut() {
    this.fading = true;
    this.calls.push('fade');
  }
  silence() {
    this.sounding = false;
    this.calls.push('silence');
  }

  private takePitch(call: string) {
    this.key = keyOf(this.controls[Control.pitchHertz]);
    if (!Number.isFinite(this.key)) throw new Error(`${call} without a pitch`);
    this.calls.push(`${call} ${Math.round(this.key)}`);
  }
}

/** A performance on fake voices. Channels count from 0. */
export function rig(settings: Partial<PerformanceSettings> = {}) {
  const full = { mode: 'poly' as const, polyphony: 8, bendRangeSemitones: 2, mpe: false, ...settings };
  const voices = Array.from({ length: full.polyphony + SPARE_VOICES }, () => new FakeVoice());
  const performance = new Performance(voices, full);
  const cc = (controller: number, value: number, channel = 0) =>
    performance.message(0xb0 | channel, controller, value);
  return {
    voices,
    performance,
    cc,
    /** Returns the voice that took the note. */
    on(key: number, channel = 0, velocity = 100) {
      const before = voices.map((voice) => voice.calls.length);
      performance.message(0x90 | channel, key, velocity);
      return voices.find((voice, index) => voice.playing && voice.calls.length > before[index]) as FakeVoice;
    },
    off: (key: number, channel = 0, velocity = 64) => performance.message(0x80 | channel, key, velocity),
    bend: (value: number, channel = 0) => performance.message(0xe0 | channel, value & 127, value >> 7),
    pressure: (value: number, channel = 0) => performance.message(0xd0 | channel, value, 0),
    rpn(parameter: number, value: number, channel = 0) {
      cc(101, 0, channel);
      cc(100, parameter, channel);
      cc(6, value, channel);
    },
    sysex: (...body: number[]) =>
      performance.sysex(Uint8Array.of(0xf0, ...body, 0xf7, 0, 0), body.length + 2),
    playingKeys: () =>
      voices
        .filter((voice) => voice.playing)
        .map((voice) => Math.round(voice.key))
        .sort((a, b) => a - b),
  };
}
