// Finds the series of a stiff string's partials among the peaks of a spectrum.
import { cheapest, clamp, largest, median, sum } from './numbers.js';
import { Analyser, secondsOf } from './spectrum.js';
import type { Sound } from './types.js';

export interface Series {
  /** The first partial, whether or not it can be heard. */
  pitchHertz: number;
  inharmonicity: number;
}

export interface FoundSeries extends Series {
  /** The frequency of each partial that stands clear of the noise, by its number. */
  found: Map<number, number>;
  /** From 0 to 1: how well the series explains the spectrum. */
  clarity: number;
}

interface Peak {
  hertz: number;
  power: number;
}

export const HIGHEST_HERTZ = 13000;
export const MOST_PARTIALS = 100;
const LOWEST_HERTZ = 24;
const WINDOW_SECONDS = 1;
/** Noise passes 15 dB above its median about once in 2³² bins. */
const PROMINENCE = 32;
const DEPTH = 1e-8;
const FLOOR_SPAN_HERTZ = 200;
/** Peaks closer than this are one partial's beats or vibrato. */
const MERGE_HERTZ = 10;
const MERGE_SHARE = 0.004;
const VIBRATO_SHARE = 0.015;
const VOTING_PEAKS = 30;
const NEAR_RATIO = 2 ** (2 / 12);

export function partialHertz({ pitchHertz, inharmonicity }: Series, number: number): number {
  return pitchHertz * number * Math.sqrt((1 + inharmonicity * number * number) / (1 + inharmonicity));
}

/** Strongest first. */
function findPeaks(sound: Sound): Peak[] {
  const analyser = new Analyser(sound, Math.min(WINDOW_SECONDS, secondsOf(sound)));
  const { binHertz } = analyser;
  // The window's foot lies before the onset, or it would hide the partials that die quickly.
  const power = analyser.powerFrom(-0.1 * analyser.seconds);
  const first = Math.ceil(LOWEST_HERTZ / binHertz);
  const end = Math.min(HIGHEST_HERTZ / binHertz, 0.9 * power.length);
  const least = DEPTH * largest(power.subarray(first));
  const around = (bin: number, hertz: number): Float64Array =>
    power.subarray(Math.max(bin - Math.ceil(hertz / binHertz), 0), bin + Math.ceil(hertz / binHertz) + 1);
  const peaks: Peak[] = [];
  for (let bin = first; bin < end; bin++) {
    if (power[bin] <= least || power[bin] <= power[bin - 1] || power[bin] < power[bin + 1]) continue;
    const reach = Math.max(MERGE_HERTZ, MERGE_SHARE * bin * binHertz);
    if (power[bin] < largest(around(bin, reach))) continue;
    if (power[bin] < PROMINENCE * median(around(bin, Math.min(FLOOR_SPAN_HERTZ, 30 + bin * binHertz))))
      continue;
    // The centre of gravity is the mean pitch, whatever beats or vibrato do to the shape of the peak.
    const bins = Math.ceil(clamp(VIBRATO_SHARE * bin * binHertz, MERGE_HERTZ, 2 * reach) / binHertz);
    let [total, moment] = [0, 0];
    for (let near = Math.max(bin - bins, 0); near <= bin + bins; near++) {
      const excess = Math.max(power[near] - power[bin] / 100, 0);
      total += excess;
      moment += excess * near;
    }
    peaks.push({ hertz: (moment / total) * binHertz, power: total });
  }
  return peaks.sort((a, b) => b.power - a.power);
}

/** (f / n)² is a straight line against n². `doubt` holds its slope down while few partials are known. */
function fitSeries(matches: Map<number, Peak>, trust: (number: number) => number, doubt: number): Series {
  let [total, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0];
  for (const [number, { hertz }] of matches) {
    const [x, y] = [number * number, (hertz / number) ** 2];
    const weight = number * trust(number);
    total += weight;
    sumX += weight * x;
    sumY += weight * y;
    sumXX += weight * x * x;
    sumXY += weight * x * y;
  }
  const slope = Math.max((sumXY - (sumX * sumY) / total) / (sumXX - sumX ** 2 / total + doubt), 0);
  const flexible = Math.max((sumY - slope * sumX) / total, slope);
  return { pitchHertz: Math.sqrt(flexible + slope), inharmonicity: slope / flexible };
}

/** Climbs from partial to partial, letting those found so far say where to look for the next. */
function follow(peaks: Peak[], pitchHertz: number): { series: Series; matches: Map<number, Peak> } {
  let series = { pitchHertz, inharmonicity: 0 };
  const matches = new Map<number, Peak>();
  // Only short, high strings are stiff enough to show it in their first few partials.
  const doubt = (300 / pitchHertz) ** 2 * 100;
  for (let number = 1, missed = 0; number <= MOST_PARTIALS && missed < 8; number++) {
    const wanted = partialHertz(series, number);
    const reach = pitchHertz * Math.min(0.03 + number * (0.01 + pitchHertz / 2e5), 0.2);
    const peak = peaks.find(({ hertz }) => Math.abs(hertz - wanted) < reach);
    missed = peak ? 0 : missed + 1;
    if (!peak) continue;
    matches.set(number, peak);
    series = fitSeries(
      matches,
      (at) => (matches.get(at) as Peak).power ** 0.25 / peaks[0].power ** 0.25,
      doubt,
    );
  }
  return { series, matches };
}

/** An octave too high leaves peaks unexplained, and an octave too low leaves gaps in the series. */
function clarityOf(voters: Peak[], matches: Map<number, Peak>): number {
  const vote = ({ power }: Peak): number => power ** 0.35;
  const matched = [...matches].filter(([, peak]) => voters.includes(peak));
  if (matched.length === 0) return 0;
  const explained = sum(matched.map(([, peak]) => vote(peak))) / sum(voters.map(vote));
  const highest = Math.max(...matched.map(([number]) => number));
  const numbers = Array.from({ length: highest }, (_, index) => index + 1);
  const worth = (number: number): number => 1 / (number + 3);
  return (
    explained * (sum(numbers.filter((number) => matches.has(number)).map(worth)) / sum(numbers.map(worth)))
  );
}

/** Sets aside the partials that a resonance or a stray peak has pulled off the series. */
function refine(matches: Map<number, Peak>, rough: Series): Series {
  let series = rough;
  const strongest = largest([...matches.values()].map(({ power }) => power));
  for (let round = 0; round < 6; round++) {
    const errors = new Map(
      [...matches].map(([at, { hertz }]) => [at, Math.abs(hertz - partialHertz(series, at))]),
    );
    const usual = 2 * median([...errors.values()]) + 1e-5 * series.pitchHertz;
    const trust = (at: number): number =>
      ((matches.get(at) as Peak).power / strongest) ** 0.15 / (1 + ((errors.get(at) as number) / usual) ** 2);
    series = fitSeries(matches, trust, 1e-6);
  }
  return series;
}

/** Undefined if nothing stands clear of the noise, or nothing within a tone of `nearHertz`. */
export function findSeries(sound: Sound, nearHertz?: number): FoundSeries | undefined {
  const peaks = findPeaks(sound);
  const voters = peaks.slice(0, VOTING_PEAKS);
  const candidates = peaks
    .slice(0, 6)
    .flatMap(({ hertz }) => Array.from({ length: 16 }, (_, index) => hertz / (index + 1)))
    .filter((hertz) => hertz >= LOWEST_HERTZ)
    .filter((hertz) => !nearHertz || (hertz < nearHertz * NEAR_RATIO && hertz > nearHertz / NEAR_RATIO))
    .map((hertz) => follow(peaks, hertz))
    .map((candidate) => ({ ...candidate, clarity: clarityOf(voters, candidate.matches) }))
    .filter(({ clarity }) => clarity > 0);
  if (candidates.length === 0) return undefined;
  const { series, matches, clarity } = cheapest(candidates, (candidate) => -candidate.clarity);
  const found = new Map([...matches].map(([number, { hertz }]) => [number, hertz]));
  return { ...refine(matches, series), found, clarity };
}
