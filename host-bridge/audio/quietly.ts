import { loadAudioAddon } from './addon.js';

export const showsDriverMessages: boolean = process.env.TAUTLINE_DRIVER_MESSAGES === '1';

const addon = showsDriverMessages ? undefined : loadAudioAddon();

// Looking for a JACK server must not start one, in this process or its children.
process.env.JACK_NO_START_SERVER = '1';
addon?.silenceLibraries();

/** Runs a call into ALSA, JACK, PortAudio or RtMidi, all of which print about every device they try. */
export function quietly<Result>(call: () => Result): Result {
  addon?.hush(true);
  try {
    return call();
  } finally {
    addon?.hush(false);
  }
}
