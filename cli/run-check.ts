import { Engine } from '../engine/engine.js';
import { InputError } from '../engine/input-error.js';
import { describePreset } from '../engine/instrument/describe.js';
import { SAMPLE_RATE_HERTZ } from '../host-bridge/offline/limits.js';
import { type LoadedPreset, loadPreset } from '../host-bridge/presets/load.js';
import { PresetError } from '../host-bridge/presets/preset-error.js';
import { printJson, printResult, warn } from './messages.js';

const TRIAL_FRAMES = 2400;
const NOTE_ON = 0x90;
const HARDEST_VELOCITY = 127;

/** Values that are each in range may still blow up together, most likely at the ends of the compass. */
function tryOut({ preset, files }: LoadedPreset): void {
  const engine = new Engine(preset, { sampleRateHertz: SAMPLE_RATE_HERTZ.usual });
  const [low, high] = describePreset(preset).range;
  const [left, right] = [new Float32Array(TRIAL_FRAMES), new Float32Array(TRIAL_FRAMES)];
  for (const key of [low, (low + high) >> 1, high]) {
    engine.reset();
    engine.message(NOTE_ON, key, HARDEST_VELOCITY);
    // A full-scale click, which only an effect hears.
    left.fill(0).fill(1, TRIAL_FRAMES / 2, TRIAL_FRAMES / 2 + 8);
    engine.process(left, left, left, right, 0, TRIAL_FRAMES);
    if (engine.faults > 0) {
      throw new InputError(`${files[0]}: key ${key} becomes unstable; look for extreme values`);
    }
  }
}

export function runCheck(nameOrPath: string, json: boolean): void {
  try {
    const loaded = loadPreset(nameOrPath);
    tryOut(loaded);
    const { name, files, warnings } = loaded;
    for (const warning of warnings) warn(warning);
    const summary = describePreset(loaded.preset);
    if (json) printJson({ ok: true, name, ...summary, files, problems: [] });
    else printResult(`${name} is valid: ${summary.exciter}, keys ${summary.range.join('-')}`);
  } catch (error) {
    if (json && error instanceof InputError) {
      const problems = error instanceof PresetError ? error.problems : [{ message: error.message }];
      printJson({ ok: false, problems });
    }
    throw error;
  }
}
