import { InputError } from '../../engine/input-error.js';
import { type AudioDevice, isJack, NoAudioError } from './backend.js';

export function describeDevice(device: AudioDevice): string {
  return `${device.name} (${isJack(device) ? 'JACK' : device.host})`;
}

/**
 * A running JACK server holds the sound card and calls it "system". PipeWire poses as JACK without that
 * name, and there the ordinary default is the one that follows the desktop's choice of output.
 */
export function defaultDevice(devices: readonly AudioDevice[]): AudioDevice | undefined {
  return (
    devices.find((device) => isJack(device) && device.name === 'system') ??
    devices.find((device) => device.isDefault) ??
    devices[0]
  );
}

/** `wanted` is a device's number, its name, or part of its name or host. */
export function chooseDevice(devices: readonly AudioDevice[], wanted: string | undefined): AudioDevice {
  if (wanted === undefined) {
    const device = defaultDevice(devices);
    if (device) return device;
    throw new NoAudioError('No audio output device was found.');
  }
  const text = wanted.toLowerCase();
  const device =
    devices.find(({ index, name }) => String(index) === text || name.toLowerCase() === text) ??
    defaultDevice(
      /^\d+$/.test(text) ? [] : devices.filter((each) => describeDevice(each).toLowerCase().includes(text)),
    );
  if (device) return device;
  const known = devices.map((each) => `\n  ${each.index}: ${describeDevice(each)}`).join('');
  throw new InputError(
    `No audio output matches "${wanted}". ${known ? `There are:${known}` : 'None was found.'}`,
  );
}
