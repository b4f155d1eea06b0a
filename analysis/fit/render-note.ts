import { Engine } from '../../engine/engine.js';
import type { Preset } from '../../engine/instrument/schema.js';
import type { KernelBackend } from '../../engine/kernels/kernels.js';
import { onsetFrame } from './clip.js';
import type { Sound } from './types.js';
import { USUAL_VELOCITY, usualPreset } from './usual-note.js';

const SAMPLE_RATE_HERTZ = 44100;
const NOTE_ON = 0x90;
/** Room for the time between the key and the sound. */
const LEAD_SECONDS = 0.1;

/** One held note from its onset, in mono. It is dry, since a recording brings its own room. */
export function renderNote(preset: Preset, key: number, seconds: number, kernels?: KernelBackend): Sound {
  const sampleRateHertz = SAMPLE_RATE_HERTZ;
  const engine = new Engine(usualPreset(preset, key), { sampleRateHertz, kernels, dry: true });
  const frames = Math.ceil(seconds * sampleRateHertz);
  const samples = new Float32Array(frames + Math.round(LEAD_SECONDS * sampleRateHertz));
  const right = new Float32Array(samples.length);
  engine.message(NOTE_ON, key, USUAL_VELOCITY);
  engine.render(samples, right, 0, samples.length);
  for (let frame = 0; frame < samples.length; frame++) samples[frame] = (samples[frame] + right[frame]) / 2;
  const onset = Math.min(onsetFrame({ samples, sampleRateHertz }), samples.length - frames);
  return { samples: samples.subarray(onset, onset + frames), sampleRateHertz };
}
