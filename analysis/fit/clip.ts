// Cuts one note out of a recording.
import { InputError } from '../../engine/input-error.js';
import { largest, powerDecibels, sum } from './numbers.js';
import { secondsOf } from './spectrum.js';
import type { Sound } from './types.js';

export interface Clip extends Sound {
  onsetSeconds: number;
}

const SHORTEST_SECONDS = 0.3;
const LONGEST_SECONDS = 3;
/** -90 dB of full scale. */
const SILENT_AMPLITUDE = 3e-5;
/** A little more than the period of the lowest note. */
const BLOCK_SECONDS = 0.04;
const ONSET_SHARE = 0.1;
/** A level that moves this far in three blocks is a new note or a damper. Beats are slower. */
const SUDDEN_DECIBELS = 10;
const SUDDEN_BLOCKS = 3;
/** Below this, a rise is a beat coming out of its dip. */
const NEW_NOTE_DECIBELS = 15;

function perBlock(samples: Float32Array, frames: number, measure: (block: Float32Array) => number): number[] {
  return Array.from({ length: Math.floor(samples.length / frames) }, (_, index) =>
    measure(samples.subarray(index * frames, (index + 1) * frames)),
  );
}

function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let frame = 0; frame < samples.length; frame++) peak = Math.max(peak, Math.abs(samples[frame]));
  return peak;
}

function meanSquare(samples: Float32Array): number {
  let total = 0;
  for (let frame = 0; frame < samples.length; frame++) total += samples[frame] ** 2;
  return total / samples.length;
}

/** Works back from the first loud block, so that noise or a click before the note does not count. */
export function onsetFrame({ samples, sampleRateHertz }: Sound): number {
  const blockFrames = Math.ceil(BLOCK_SECONDS * sampleRateHertz);
  const powers = perBlock(samples, blockFrames, meanSquare);
  const loudest = largest(powers);
  const loud = powers.findIndex((power) => power >= loudest / 4);
  const peaks = perBlock(samples, blockFrames, peakOf);
  const noise = loud > SUDDEN_BLOCKS ? -largest(peaks.slice(0, loud).map((peak) => -peak)) : 0;
  const threshold = Math.min(Math.max(ONSET_SHARE * peaks[loud], 2 * noise), peaks[loud] / 2);
  let onset = (loud + 1) * blockFrames;
  for (let frame = onset - 1; frame >= 0 && onset - frame <= blockFrames; frame--) {
    if (Math.abs(samples[frame]) > threshold) onset = frame;
  }
  return onset;
}

/** How many blocks the note rings freely for, before it is damped or the next one comes. */
function freeBlocks(levels: number[]): number {
  const loudest = largest(levels);
  const top = levels.findIndex((level) => level > loudest - 3);
  for (let block = top + SUDDEN_BLOCKS; block < levels.length - SUDDEN_BLOCKS; block++) {
    const later = levels[block + SUDDEN_BLOCKS];
    const usualFall = ((loudest - levels[block]) * SUDDEN_BLOCKS) / (block - top);
    const damped = largest(levels.slice(block + SUDDEN_BLOCKS)) < levels[block] - SUDDEN_DECIBELS - usualFall;
    const before = largest(levels.slice(block - SUDDEN_BLOCKS, block + 1));
    if (damped || later > Math.max(before + SUDDEN_DECIBELS, loudest - NEW_NOTE_DECIBELS)) return block;
  }
  return Infinity;
}

/** The first loud note, from its onset. `name` must be fit to print. */
export function clipNote(sound: Sound, name: string): Clip {
  const { sampleRateHertz } = sound;
  const refuseShort = (seconds: number): void => {
    if (seconds >= SHORTEST_SECONDS) return;
    throw new InputError(
      `${name} is too short: its note lasts ${seconds.toFixed(2)} s, and a fit needs ${SHORTEST_SECONDS} s`,
    );
  };
  refuseShort(secondsOf(sound));
  const offset = sum(sound.samples) / sound.samples.length;
  if (!Number.isFinite(offset)) throw new InputError(`${name} has samples that are not finite numbers`);
  const centred = sound.samples.map((sample) => sample - offset);
  if (peakOf(centred) < SILENT_AMPLITUDE) throw new InputError(`${name} is silent`);

  const onset = onsetFrame({ samples: centred, sampleRateHertz });
  const rest = centred.subarray(onset, onset + Math.round(LONGEST_SECONDS * sampleRateHertz));
  const blockFrames = Math.ceil(BLOCK_SECONDS * sampleRateHertz);
  const blocks = freeBlocks(perBlock(rest, blockFrames, meanSquare).map(powerDecibels));
  const clip = { samples: rest.slice(0, blocks * blockFrames), sampleRateHertz };
  refuseShort(secondsOf(clip));
  return { ...clip, onsetSeconds: onset / sampleRateHertz };
}
