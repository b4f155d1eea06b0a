import { loadAudioAddon } from '../audio/addon.js';
import { type AudioDevice, type BackendName, NoAudioError } from '../audio/backend.js';
import { defaultDevice } from '../audio/choose-device.js';
import { quietly } from '../audio/quietly.js';
import { openBackend, requireAudioAddon } from '../audio/stream.js';
import { SystemPorts } from '../midi/system-ports.js';
import { findLacks, type Lack } from './lacks.js';

export interface Inventory {
  /** `isDefault` marks the one that `play` would take. */
  audio: AudioDevice[];
  midi: { name: string; host: string }[];
  missing: Lack[];
}

async function audioOutputs(name: BackendName): Promise<{ audio: AudioDevice[]; problem?: string }> {
  try {
    const backend = await openBackend(requireAudioAddon(), name);
    await backend.close();
    const chosen = defaultDevice(backend.devices);
    return { audio: backend.devices.map((device) => ({ ...device, isDefault: device === chosen })) };
  } catch (error) {
    if (!(error instanceof NoAudioError)) throw error;
    return { audio: [], problem: error.message };
  }
}

function systemInputs(): string[] | undefined {
  const ports = new SystemPorts();
  const names = ports.names();
  ports.close();
  return names;
}

function jackInputs(): string[] {
  const jack = loadAudioAddon()?.jack;
  if (!jack?.open(() => {})) return [];
  const names = jack.sources(false);
  jack.close();
  return names;
}

export async function takeInventory(backend: BackendName): Promise<Inventory> {
  const systemHost = process.platform === 'linux' ? 'ALSA' : 'system';
  const { audio, problem } = await audioOutputs(backend);
  const system = systemInputs();
  const midi = [
    ...(system ?? []).map((name) => ({ name, host: systemHost })),
    ...quietly(jackInputs).map((name) => ({ name, host: 'JACK' })),
  ];
  const found = { hasAudio: audio.length > 0, audioProblem: problem, hasMidi: midi.length > 0 };
  return { audio, midi, missing: findLacks({ ...found, hasMidiService: system !== undefined }) };
}
