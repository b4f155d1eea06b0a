import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import type { AudioAddon, PortAudioLibrary } from './addon.js';
import { type Backend, isJack, NoAudioError } from './backend.js';
import { quietly } from './quietly.js';

const DEFAULT_BLOCK_FRAMES = 128;

/** The path of a library that hung on a dead device. PortAudio cannot be reset, so copies of it are used. */
let stuckPath: string | undefined;

function bundledLibraries(fileName: string): string[] {
  try {
    const folder = join(dirname(createRequire(import.meta.url).resolve('naudiodon')), 'portaudio');
    return [join(folder, process.arch === 'arm' ? 'bin_armhf' : 'bin', fileName)];
  } catch {
    return [];
  }
}

function candidateLibraries(): string[] {
  if (process.platform !== 'darwin') return ['libportaudio.so.2', ...bundledLibraries('libportaudio.so.2')];
  const folders = ['/opt/homebrew/lib', '/usr/local/lib', '/opt/local/lib'];
  return [
    ...folders.map((folder) => join(folder, 'libportaudio.2.dylib')),
    ...bundledLibraries('libportaudio.dylib'),
  ];
}

function openCopy(addon: AudioAddon, path: string): PortAudioLibrary {
  const folder = mkdtempSync(join(tmpdir(), 'tautline-'));
  try {
    const copy = join(folder, basename(path));
    copyFileSync(path, copy);
    return addon.openPortAudio(copy);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function openLibrary(addon: AudioAddon): PortAudioLibrary {
  const chosen = process.env.TAUTLINE_PORTAUDIO;
  if (chosen) {
    try {
      return addon.openPortAudio(chosen);
    } catch (error) {
      throw new InputError(`TAUTLINE_PORTAUDIO names no usable PortAudio: ${(error as Error).message}`);
    }
  }
  const reasons: string[] = [];
  for (const name of candidateLibraries()) {
    try {
      return addon.openPortAudio(name);
    } catch (error) {
      reasons.push((error as Error).message);
    }
  }
  const install = process.platform === 'darwin' ? 'brew install portaudio' : 'sudo apt install libportaudio2';
  throw new NoAudioError(`No audio device: PortAudio could not be loaded (${reasons[0]}). Try: ${install}`);
}

/** The copy in use, kept so that each retry does not load another. */
let copyPath: string | undefined;

function openUnstuckLibrary(addon: AudioAddon): PortAudioLibrary {
  if (stuckPath === undefined) return openLibrary(addon);
  // The loader finds a library by the name it was loaded under, even after that file is gone.
  const library = copyPath ? addon.openPortAudio(copyPath) : openCopy(addon, stuckPath);
  copyPath = library.path;
  return library;
}

export function openPortAudio(addon: AudioAddon): Backend {
  const library = quietly(() => openUnstuckLibrary(addon));
  return {
    devices: library.devices,
    async start(device, { sampleRateHertz, blockFrames, bufferBlocks }) {
      const jack = isJack(device);
      // Under JACK the callback takes the server's period as it comes; adapting it would add latency.
      const block = blockFrames ?? (jack ? 0 : DEFAULT_BLOCK_FRAMES);
      const latency = blockFrames ? (2 * blockFrames) / sampleRateHertz : device.latencySeconds;
      addon.configure(sampleRateHertz, block, bufferBlocks, jack);
      const reported = quietly(() =>
        library.start(device.index, sampleRateHertz, jack ? 0 : block, latency, jack),
      );
      // PortAudio takes a period off JACK's figure, and under PipeWire that wraps around to hours.
      const seconds = jack ? device.latencySeconds : reported;
      return seconds > 0 && seconds < 2 ? seconds : 0;
    },
    active: () => library.active(),
    underflows: () => 0,
    async close() {
      if (quietly(() => library.close())) return;
      stuckPath ??= library.path;
      copyPath = undefined;
    },
  };
}
