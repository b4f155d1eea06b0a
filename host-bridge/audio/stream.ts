import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../engine/input-error.js';
import { type AudioAddon, loadAudioAddon } from './addon.js';
import { type AudioDevice, type Backend, type BackendName, isJack, NoAudioError } from './backend.js';
import { chooseDevice, describeDevice } from './choose-device.js';
import { openPortAudio } from './portaudio.js';

export interface OutputRequest {
  backend: BackendName;
  device?: string;
  sampleRateHertz?: number;
  blockFrames?: number;
  /** Blocks between a MIDI message and the device, at least 2. */
  bufferBlocks: number;
}

export interface AudioStream {
  backend: Backend;
  device: AudioDevice;
  sampleRateHertz: number;
  deviceLatencySeconds: number;
}

const START_POLL_MILLISECONDS = 2;
const START_POLLS = 2500;
/** ALSA's plugins claim 44100 Hz whatever runs behind them, and that is nearly always 48000. */
const USUAL_ALSA_RATE_HERTZ = 48000;

export function requireAudioAddon(): AudioAddon {
  const addon = loadAudioAddon();
  if (addon) return addon;
  throw new NoAudioError(
    process.platform === 'win32'
      ? 'No audio device: live sound needs Linux or macOS.'
      : 'No audio device: the audio addon is not built. Install a C++ compiler and run "tautline build".',
  );
}

export async function openBackend(addon: AudioAddon, name: BackendName): Promise<Backend> {
  return name === 'portaudio' ? openPortAudio(addon) : (await import('./naudiodon.js')).openNaudiodon(addon);
}

function ratesToTry(device: AudioDevice, wantedHertz: number | undefined): number[] {
  if (isJack(device)) return [device.sampleRateHertz];
  if (wantedHertz !== undefined) return [wantedHertz];
  return [
    ...new Set([
      device.host === 'ALSA' ? USUAL_ALSA_RATE_HERTZ : device.sampleRateHertz,
      device.sampleRateHertz,
    ]),
  ];
}

async function takesSound(addon: AudioAddon): Promise<boolean> {
  for (let poll = 0; poll < START_POLLS; poll++) {
    if (addon.status().periodFrames > 0) return true;
    await sleep(START_POLL_MILLISECONDS);
  }
  return false;
}

async function start(addon: AudioAddon, backend: Backend, request: OutputRequest): Promise<AudioStream> {
  const device = chooseDevice(backend.devices, request.device);
  const { blockFrames, bufferBlocks } = request;
  let failure = '';
  for (const sampleRateHertz of ratesToTry(device, request.sampleRateHertz)) {
    const format = { sampleRateHertz, blockFrames, bufferBlocks };
    try {
      const deviceLatencySeconds = await backend.start(device, format);
      if (await takesSound(addon)) return { backend, device, sampleRateHertz, deviceLatencySeconds };
      failure = `${describeDevice(device)} opens, but takes no sound.`;
      break;
    } catch (error) {
      failure = `${describeDevice(device)} cannot play at ${sampleRateHertz} Hz: ${(error as Error).message}.`;
    }
  }
  const chosenByUser = request.device !== undefined || request.sampleRateHertz !== undefined;
  throw chosenByUser ? new InputError(failure) : new NoAudioError(`No audio device works. ${failure}`);
}

/** Resolves once the device is taking sound from the mixer. */
export async function openStream(addon: AudioAddon, request: OutputRequest): Promise<AudioStream> {
  const backend = await openBackend(addon, request.backend);
  try {
    return await start(addon, backend, request);
  } catch (error) {
    await backend.close();
    throw error;
  }
}
