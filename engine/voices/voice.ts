/**
 * Slots of `Voice.controls`. Slots 0 to 127 hold the MIDI controllers of that number as they apply to
 * the note, from 0 to 1. The slots below hold what the messages add up to.
 */
export const Control = {
  /** The key's pitch under the tuning, in hertz. The voice reads it at `strike` and `slide`. */
  pitchHertz: 128,
  /** All that moves the pitch of a sounding note: bend, RPN tuning and real-time retuning. */
  bendSemitones: 129,
  /** 0 to 1. */
  velocity: 130,
  /** 0 to 1; 0.5 until the key comes up. */
  releaseVelocity: 131,
  /** Aftertouch of either kind, 0 to 1. */
  pressure: 132,
  /** How firmly the damper lies on the note: 0 while a key or pedal holds it, 1 when nothing does. */
  damping: 133,
  /** Channel volume as an amplitude; 1 at the power-on value. */
  gain: 134,
  /** -1 is left, 1 is right. */
  pan: 135,
  /** How long `slide` takes, or a negative number for the preset's own time. */
  glideSeconds: 136,
} as const;

export const CONTROL_COUNT = 137;

/** Voices beyond the polyphony, so that a new note starts at once while a stolen one fades. */
export const SPARE_VOICES = 8;

export type VoiceMode = 'poly' | 'mono' | 'legato';

/**
 * One playable note, as the MIDI side sees it. Every method runs on the audio thread and takes no
 * number, because V8 boxes a fractional argument on the heap; values go through `controls`.
 */
export interface Voice {
  /** The MIDI side writes these at any time; the voice follows them smoothly. */
  readonly controls: Float64Array;
  /** True from `strike` until the sound has died away or faded out. */
  readonly sounding: boolean;
  /** Recent amplitude, comparable between the voices of one instrument. */
  readonly loudness: number;
  /** Starts a note. A sounding voice is excited again as it rings, at `pitchHertz`. */
  strike(): void;
  /** Glides a sounding voice to `pitchHertz` with no new attack. */
  slide(): void;
  /** Ends the excitation: a bow leaves the string. The damper follows `Control.damping` alone. */
  release(): void;
  /** Fades to silence in a few milliseconds. Do not strike the voice until `sounding` is false. */
  fadeOut(): void;
  /** Stops at once, which may click; `sounding` is false afterwards. */
  silence(): void;
}
