export const RATE_HERTZ = 48000;

export function excerpt(samples: Float32Array, fromSeconds: number, toSeconds: number): Float32Array {
  return samples.subarray(Math.round(fromSeconds * RATE_HERTZ), Math.round(toSeconds * RATE_HERTZ));
}

export function level(samples: Float32Array): number {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** The level of each successive window. */
export function levels(samples: Float32Array, windowSeconds: number): number[] {
  const size = Math.round(windowSeconds * RATE_HERTZ);
  return Array.from({ length: Math.floor(samples.length / size) }, (_, index) =>
    level(samples.subarray(index * size, (index + 1) * size)),
  );
}

/** How far the sound's period is from that of `key`, in cents, by the first deep dip in its self-difference. */
export function centsFromKey(samples: Float32Array, key: number, rateHertz = RATE_HERTZ): number {
  const longestLag = Math.round(rateHertz / 60);
  const differences = Array.from({ length: longestLag }, (_, lag) => {
    let sum = 0;
    for (let at = 0; at + longestLag < samples.length; at++) sum += (samples[at] - samples[at + lag]) ** 2;
    return sum;
  });
  const mean = differences.reduce((sum, value) => sum + value) / longestLag;
  const lag = differences.findIndex(
    (value, at) => value < 0.15 * mean && value < differences[at - 1] && value <= differences[at + 1],
  );
  const [before, at, after] = [differences[lag - 1], differences[lag], differences[lag + 1]];
  const period = lag + (before - after) / (2 * (before - 2 * at + after));
  return 1200 * Math.log2(rateHertz / period / 440) - 100 * (key - 69);
}

/** The frames at which sound begins after at least 20 ms of near silence. */
export function onsets(samples: Float32Array): number[] {
  const threshold = 0.05 * samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  const found: number[] = [];
  let lastLoud = 0;
  samples.forEach((sample, frame) => {
    if (Math.abs(sample) <= threshold) return;
    if (frame - lastLoud > 0.02 * RATE_HERTZ) found.push(frame);
    lastLoud = frame;
  });
  return found;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
