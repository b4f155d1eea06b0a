// Makes the text of a new, playable preset from a structure file.
import { pathToFileURL } from 'node:url';
import { Engine } from '../../engine/engine.js';
import { InputError } from '../../engine/input-error.js';
import { FORMAT_VERSION, presetSchema } from '../../engine/instrument/schema.js';
import { printable } from '../../host-bridge/files/printable.js';
import { loadNativeKernels } from '../../host-bridge/native-kernels.js';
import { annotate } from '../../host-bridge/presets/annotate.js';
import { JSON_SCHEMA_PATH } from '../../host-bridge/presets/catalogue.js';
import type { JsonObject, PresetSource } from '../../host-bridge/presets/source.js';
import { checkStructureFile } from '../studies/structure-file.js';
import type { Starter } from './baker.js';
import { BAKERS } from './bakers.js';

const RATE_HERTZ = 48000;
const TRIAL_FRAMES = RATE_HERTZ / 2;
/** Low enough that the limiter never touches the trial. */
const TRIAL_DECIBELS = -100;
const PEAK_DECIBELS = -12;

function presetData(
  starter: Starter,
  part: JsonObject,
  description: string,
  gainDecibels: number,
): JsonObject {
  return {
    $schema: pathToFileURL(JSON_SCHEMA_PATH).href,
    formatVersion: FORMAT_VERSION,
    description,
    range: starter.range,
    voices: { count: starter.voiceCount },
    parts: {
      mallet: { type: 'hammer', on: 'structure', ...starter.hammer },
      microphone: { type: 'pickup', from: 'structure', gainDecibels },
      room: { type: 'room' },
      structure: part,
    },
    controls: { velocity: { 'mallet.metresPerSecond': { times: [0.03, 0.1, 0.25, 0.55, 1] } } },
    macros: {
      hardness: { label: 'Soft to hard', targets: { 'mallet.feltNewtons': { times: [0.1, 1, 10] } } },
      decay: { label: 'Decay', targets: { 'structure.decaySeconds': { times: [0.1, 1, 4] } } },
      ...starter.macros,
      room: { label: 'Room', targets: { 'room.levelDecibels': { plus: [-30, 0, 8] } } },
    },
  };
}

/** The gain that brings the hardest stroke on the middle key to the usual level. */
function levelledGain(data: JsonObject): number {
  const preset = presetSchema.parse(data);
  const engine = new Engine(preset, { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels(), dry: true });
  const samples = new Float32Array(TRIAL_FRAMES);
  engine.message(0x90, Math.round((preset.range[0] + preset.range[1]) / 2), 127);
  engine.render(samples, samples, 0, TRIAL_FRAMES);
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return Math.min(Math.max(Math.round(TRIAL_DECIBELS + PEAK_DECIBELS - 20 * Math.log10(peak)), -120), 60);
}

/** Throws `InputError`. */
export function bakeStructure(
  source: PresetSource,
  path: string,
  onProgress: (share: number) => void,
): { text: string; summary: string } {
  const { structure, description = `A baked ${structure.type}` } = checkStructureFile(source);
  const refusal = (reason: string): InputError => new InputError(`cannot bake ${printable(path)}: ${reason}`);
  const [type, baker] =
    [...BAKERS].find(([, { starter }]) => starter?.structures.includes(structure.type)) ?? [];
  if (!baker?.starter)
    throw refusal(
      `a ${structure.type} is baked as the "structure" of a preset's part; start with \`tautline new NAME --from musical-saw\``,
    );
  const given = { type, [baker.source]: source.data.structure } as JsonObject;
  try {
    const { stored, summary } = baker.bake(source.data.structure, onProgress, given);
    const starter = baker.starter.voice(stored);
    const part = { ...given, ...starter.part, [baker.target]: stored } as JsonObject;
    const gainDecibels = levelledGain(presetData(starter, part, description, TRIAL_DECIBELS));
    const heading = `A Tautline preset, baked from ${printable(path)}. After changing its structure, run \`tautline bake\` on it.`;
    return { text: annotate(presetData(starter, part, description, gainDecibels), heading), summary };
  } catch (error) {
    throw error instanceof InputError ? refusal(error.message) : error;
  }
}
