import { create } from 'zustand';
import { MAX_RECORDING_SECONDS, MAX_RECORDINGS, RATE_HERTZ } from '../../shared/protocol.js';
import { upload } from '../api.js';
import { audioContext } from '../audio/connection.js';
import { report } from './store.js';

const FILE_LIMIT_MEGABYTES = 100;

interface Recording {
  id: string;
  name: string;
  buffer: AudioBuffer;
}

/** They stay while other presets are tried against them. */
export const useRecordings = create<{ recordings: Recording[] }>(() => ({ recordings: [] }));

async function decode(file: File): Promise<AudioBuffer> {
  if (file.size > FILE_LIMIT_MEGABYTES * 2 ** 20)
    throw new Error(`It is larger than ${FILE_LIMIT_MEGABYTES} MB.`);
  const whole = await new OfflineAudioContext(1, 1, RATE_HERTZ)
    .decodeAudioData(await file.arrayBuffer())
    .catch(() => {
      throw new Error('It is not a sound that the browser can read. WAV, FLAC and MP3 work.');
    });
  const length = Math.min(whole.length, MAX_RECORDING_SECONDS * RATE_HERTZ);
  const mono = new AudioBuffer({ length, sampleRate: RATE_HERTZ });
  const sum = mono.getChannelData(0);
  for (let channel = 0; channel < whole.numberOfChannels; channel++) {
    const samples = whole.getChannelData(channel);
    for (let at = 0; at < length; at++) sum[at] += samples[at] / whole.numberOfChannels;
  }
  return mono;
}

export async function addRecordings(files: File[]): Promise<void> {
  for (const file of files) {
    try {
      if (useRecordings.getState().recordings.length >= MAX_RECORDINGS)
        throw new Error(`${MAX_RECORDINGS} recordings are the most.`);
      const buffer = await decode(file);
      const recording = { id: await upload(buffer.getChannelData(0)), name: file.name, buffer };
      useRecordings.setState(({ recordings }) => ({ recordings: [...recordings, recording] }));
    } catch (error) {
      report(new Error(`${file.name} was left out. ${(error as Error).message}`));
    }
  }
}

export function removeRecording(id: string): void {
  useRecordings.setState(({ recordings }) => ({ recordings: recordings.filter((other) => other.id !== id) }));
}

let playing: AudioBufferSourceNode | undefined;

export function playRecording({ buffer }: Recording): void {
  playing?.stop();
  playing = new AudioBufferSourceNode(audioContext(), { buffer });
  playing.connect(audioContext().destination);
  playing.start();
}
