// Predicts a threshold with the study, and tries it on the bow that plays live.
import { BowRig, SAMPLE_RATE_HERTZ } from '../../analysis/playability/bow-rig.js';
import { onset } from '../../analysis/studies/onset.js';
import { presetSubject } from '../../analysis/studies/subject.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { typeScriptKernels } from '../../engine/kernels/typescript.js';
import { partialNear, spectrumOf } from '../support/analysis.js';
import { presetOf } from '../support/playing.js';

const RAMP_STEPS = 60;
const WINDOW_SECONDS = 0.08;

export const bowed = (resonator: object, bow: object = {}, others: object = {}) =>
  presetOf({
    resonator,
    bow: { type: 'bow', on: 'resonator', ...bow },
    pickup: { type: 'pickup', from: 'resonator' },
    ...others,
  });

const idle = { onProgress() {}, cancelled: () => false };

export const report = (preset: Preset, key: number, options: object = {}, watcher = idle) =>
  onset.run(presetSubject('preset', preset, { key }), onset.options.parse(options), watcher);

export const thresholdAt = (preset: Preset, key: number, speed: number) =>
  report(preset, key, { fromMetresPerSecond: speed, toMetresPerSecond: speed }).rows[0] as Record<
    string,
    number
  >;

/** Leans on the moving bow little by little, nudges it, and finds the partial of its slip that grows fastest. */
export function fastestPartial(preset: Preset, key: number, metresPerSecond: number, newtons: number) {
  const rig = new BowRig(preset, 'bow', key, typeScriptKernels);
  const stroke = { ...rig.usual, metresPerSecond, attackPressure: 0, startSpeed: 1, swell: 0, pressure: 0 };
  const pressure = newtons / rig.newtonsPerPressure(stroke);
  const lean = (share: number, seconds: number) => {
    rig.change({ ...stroke, pressure: share * pressure });
    return rig.draw(seconds);
  };
  rig.begin(stroke);
  for (let step = 1; step <= RAMP_STEPS; step++)
    lean(Math.sin((Math.PI * step) / (2 * RAMP_STEPS)) ** 2, 0.001);
  lean(1.05, 0.001);
  lean(1, 0.05);
  const [early, late] = [0, 1].map(() => {
    const slip = lean(1, WINDOW_SECONDS).map((value) => value + metresPerSecond);
    return spectrumOf({ rate: SAMPLE_RATE_HERTZ, samples: slip });
  });
  const { amplitudes, binHertz } = late;
  const floor = amplitudes.reduce((a, b) => Math.max(a, b)) / 1e4;
  // A window's side lobes are lower than something beside them.
  const isPeak = (bin: number) =>
    amplitudes[bin] > floor &&
    amplitudes.subarray(bin - 8, bin + 9).every((other) => other <= amplitudes[bin]);
  const [fastest] = [...amplitudes.keys()]
    .filter((bin) => bin >= 8 && isPeak(bin))
    .map((bin) => {
      const { hertz, decibels } = partialNear(late, bin * binHertz, 0);
      return {
        hertz,
        decibelsPerSecond: (decibels - partialNear(early, hertz, 5).decibels) / WINDOW_SECONDS,
      };
    })
    .sort((a, b) => b.decibelsPerSecond - a.decibelsPerSecond);
  return fastest;
}
