export interface Note {
  /** MIDI key, 0 to 127; 60 is middle C. */
  key: number;
  startSeconds: number;
  /** How long the key is held. The sound may ring on. */
  durationSeconds: number;
  /** 1 to 127; 80 unless given. */
  velocity?: number;
  /** MIDI channel, 1 to 16; 1 unless given. */
  channel?: number;
}

export interface RenderOptions {
  /** A preset's name, or the path of its file. */
  preset: string;
  /** Presets for MIDI channels, 1 to 16, that do not play `preset`: `{ 2: 'cello' }`. They render in parallel. */
  channels?: { [channel: number]: string };
  /** 22050 to 192000; 48000 unless given. */
  sampleRateHertz?: number;
  /** Time after the end of the music. By default, until the sound has died away: 30 s at most. */
  tailSeconds?: number;
  /** Leaves out the room, but not the body. */
  dry?: boolean;
  /** The path of a Scala scale (.scl). */
  tuning?: string;
  /** The path of a Scala keyboard map (.kbm). */
  keymap?: string;
  /** Treats the MIDI as MPE without waiting for a configuration message. */
  mpe?: boolean;
}

export interface Sound {
  /** Samples from -1 to 1. Both channels have the same length. */
  left: Float32Array;
  right: Float32Array;
  sampleRateHertz: number;
  /** For people to read: damage in a MIDI file, missing native kernels, notes that became unstable. */
  warnings: string[];
}
