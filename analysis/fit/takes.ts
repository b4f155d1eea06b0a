// What each recording holds, measured once.

import { InputError } from '../../engine/input-error.js';
import { printable } from '../../host-bridge/files/printable.js';
import { type Clip, clipNote } from './clip.js';
import { clearFrames, type Envelopes, trackPartials, windowSeconds } from './envelopes.js';
import { keyHertz, keyOfHertz, sum } from './numbers.js';
import { type FoundSeries, findSeries } from './pitch.js';
import type { Recording } from './types.js';

export interface Take {
  name: string;
  key: number;
  clip: Clip;
  series: FoundSeries;
  frameSeconds: number;
  envelopes: Envelopes;
  /** By partial. */
  clearFrames: number[];
}

const RATES_HERTZ = [4000, 768000];
const LEAST_CLARITY = 0.2;

/** The key is left with its fraction unless the recording names one. */
export function measureTake(recording: Recording): Take {
  const { key, sampleRateHertz } = recording;
  const name = printable(recording.name);
  if (!(sampleRateHertz >= RATES_HERTZ[0] && sampleRateHertz <= RATES_HERTZ[1])) {
    throw new InputError(
      `${name} has a sample rate of ${sampleRateHertz} Hz, outside ${RATES_HERTZ.join(' to ')}`,
    );
  }
  if (key !== undefined && !(Number.isInteger(key) && key >= 0 && key <= 127)) {
    throw new InputError(`the key of ${name} is ${key}, but must be a whole number from 0 to 127`);
  }
  const clip = clipNote(recording, name);
  const series = findSeries(clip, key === undefined ? undefined : keyHertz(key));
  if (series && series.clarity >= LEAST_CLARITY) {
    const frameSeconds = windowSeconds(series.pitchHertz);
    const envelopes = trackPartials(clip, series, frameSeconds);
    const found = { name: recording.name, key: key ?? keyOfHertz(series.pitchHertz), clip, series };
    const frames = clearFrames(envelopes);
    if (sum(frames) > 0 && found.key <= 127)
      return { ...found, frameSeconds, envelopes, clearFrames: frames };
  }
  const where = key === undefined ? '' : ` within a tone of key ${key}`;
  throw new InputError(
    `${name} has no clear pitch${where}: a fit needs one note alone, well above the noise`,
  );
}

/** Rounds keys about the tuning that they share, so that an instrument a quarter tone flat is not split. */
export function withWholeKeys(takes: Take[]): Take[] {
  const turns = takes.map(({ series }) => 2 * Math.PI * keyOfHertz(series.pitchHertz));
  const offset = Math.atan2(sum(turns.map(Math.sin)), sum(turns.map(Math.cos))) / (2 * Math.PI);
  return takes.map((take) =>
    Number.isInteger(take.key) ? take : { ...take, key: Math.round(take.key - offset) },
  );
}
