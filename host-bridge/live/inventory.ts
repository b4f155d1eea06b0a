import { loadAudioAddon } from '../audio/addon.js';
import { type AudioDevice, type BackendName, NoAudioError } from '../audio/backend.js';
import { defaultDevice } from '../audio/choose-device.js';
import { quietly } from '../audio/quietly.js';
import { openBackend, requireAudioAddon } from '../audio/stream.js';
import { SystemPorts } from '../midi/system-ports.js';

export interface Inventory {
  /** `isDefault` marks the one that `play` would take. */
  audio: AudioDevice[];
  midi: { name: string; host: string }[];
}

async function audioOutputs(name: BackendName, warn: (text: string) => void): Promise<AudioDevice[]> {
  try {
    const backend = await openBackend(requireAudioAddon(), name);
    await backend.close();
    const chosen = defaultDevice(backend.devices);
    return backend.devices.map((device) => ({ ...device, isDefault: device === chosen }));
  } catch (error) {
    if (!(error instanceof NoAudioError)) throw error;
    warn(error.message);
    return [];
  }
}

function systemInputs(): string[] {
  const ports = new SystemPorts();
  const names = ports.names() ?? [];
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

export async function takeInventory(backend: BackendName, warn: (text: string) => void): Promise<Inventory> {
  const systemHost = process.platform === 'linux' ? 'ALSA' : 'system';
  return {
    audio: await audioOutputs(backend, warn),
    midi: [
      ...systemInputs().map((name) => ({ name, host: systemHost })),
      ...quietly(jackInputs).map((name) => ({ name, host: 'JACK' })),
    ],
  };
}
