// What this machine lacks for each use of Tautline, and how to get it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { SYSTEM_DPF_FOLDER } from '../../plugin/install/dpf.js';
import { loadAudioAddon } from '../audio/addon.js';
import { loadNativeKernels } from '../native-kernels.js';

export interface Lack {
  what: string;
  remedy: string;
}

interface Found {
  hasAudio: boolean;
  /** Why no audio library could be asked. */
  audioProblem?: string;
  hasMidi: boolean;
  hasMidiService: boolean;
}

const isLinux = process.platform === 'linux';

function hasCompiler(): boolean {
  const [program, ...args] = (process.env.CXX?.trim() || (isLinux ? 'g++' : 'c++')).split(/\s+/);
  return spawnSync(program, [...args, '--version']).status === 0;
}

function addonLacks(): Lack[] {
  if (loadNativeKernels() && (loadAudioAddon() || process.platform === 'win32')) return [];
  const tools = isLinux ? 'sudo apt install g++ make python3' : 'xcode-select --install';
  return [
    {
      what: 'The native addons are not built, so there is no live sound and rendering is slow.',
      remedy: `Run: ${hasCompiler() || process.platform === 'win32' ? '' : `${tools} && `}tautline build`,
    },
  ];
}

function audioLacks({ hasAudio, audioProblem }: Found): Lack[] {
  if (hasAudio || (!loadAudioAddon() && process.platform !== 'win32')) return [];
  if (audioProblem) return [{ what: audioProblem, remedy: '"render" and "studio" work without it.' }];
  if (!isLinux) return [{ what: 'No audio output was found.', remedy: 'Connect one, and try again.' }];
  return [
    existsSync('/dev/snd')
      ? {
          what: 'No sound card could be opened, and no JACK server runs.',
          remedy:
            'Close what holds the card, or join the "audio" group. With PipeWire: sudo apt install pipewire-alsa',
        }
      : {
          what: 'There is no sound card, and no JACK server runs.',
          remedy:
            'Connect one, or start JACK (sudo apt install jackd2). With PipeWire, run: pw-jack tautline play',
        },
  ];
}

function midiLacks({ hasMidi, hasMidiService }: Found): Lack[] {
  if (hasMidi) return [];
  if (hasMidiService)
    return [{ what: 'No MIDI keyboard was found.', remedy: 'Plug one in, even while playing.' }];
  return [
    isLinux && !existsSync('/dev/snd/seq')
      ? {
          what: 'ALSA’s sequencer is not there, so only JACK can bring MIDI.',
          remedy: 'Run: sudo modprobe snd-seq',
        }
      : {
          what: 'The system’s MIDI service could not be opened.',
          remedy: isLinux
            ? 'Run: sudo apt install libasound2, and join the "audio" group.'
            : 'Install Tautline again.',
        },
  ];
}

function pluginLacks(): Lack[] {
  const packages = [
    ...(hasCompiler() ? [] : ['g++']),
    ...(existsSync(SYSTEM_DPF_FOLDER) ? [] : ['dpf-source']),
  ];
  if (!isLinux || packages.length === 0) return [];
  const remedy = `Run: sudo apt install ${packages.join(' ')}`;
  return [{ what: '"tautline plugin install" cannot build the plugins for a DAW.', remedy }];
}

export function findLacks(found: Found): Lack[] {
  return [...addonLacks(), ...audioLacks(found), ...midiLacks(found), ...pluginLacks()];
}
