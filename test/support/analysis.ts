// Measures of sound, shared by all tests.

export interface Sound {
  rate: number;
  samples: ArrayLike<number>;
}

export const keyHertz = (key: number) => 440 * 2 ** ((key - 69) / 12);
export const centsBetween = (measured: number, wanted: number) => 1200 * Math.log2(measured / wanted);
export const toDecibels = (amplitude: number) => 20 * Math.log10(Math.max(amplitude, 1e-15));

export function span({ rate, samples }: Sound, fromSeconds = 0, toSeconds = samples.length / rate) {
  const first = Math.round(fromSeconds * rate);
  return Float64Array.from(
    { length: Math.round(toSeconds * rate) - first },
    (_, at) => samples[first + at] ?? 0,
  );
}

export const peakOf = (sound: Sound, from?: number, to?: number) =>
  span(sound, from, to).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

export function levelDecibels(sound: Sound, from?: number, to?: number) {
  const part = span(sound, from, to);
  return toDecibels(Math.sqrt(part.reduce((sum, sample) => sum + sample * sample, 0) / part.length));
}

/** When the sound first reaches a twentieth of its peak. */
export function onsetSeconds(sound: Sound) {
  const threshold = peakOf(sound) / 20;
  return span(sound).findIndex((sample) => Math.abs(sample) > threshold) / sound.rate;
}

/** Stockham's transform, which needs no bit reversal. The length is a power of two. */
function magnitudes(signal: Float64Array) {
  const size = signal.length;
  let [real, imaginary, nextReal, nextImaginary] = [signal, ...[0, 1, 2].map(() => new Float64Array(size))];
  for (let groups = size / 2, stride = 1; groups >= 1; groups /= 2, stride *= 2) {
    for (let group = 0; group < groups; group++) {
      const cosine = Math.cos((Math.PI * group) / groups);
      const sine = Math.sin((Math.PI * group) / groups);
      for (let from = group * stride, to = 2 * from; from < (group + 1) * stride; from++, to++) {
        const realGap = real[from] - real[from + size / 2];
        const imaginaryGap = imaginary[from] - imaginary[from + size / 2];
        nextReal[to] = real[from] + real[from + size / 2];
        nextImaginary[to] = imaginary[from] + imaginary[from + size / 2];
        nextReal[to + stride] = realGap * cosine + imaginaryGap * sine;
        nextImaginary[to + stride] = imaginaryGap * cosine - realGap * sine;
      }
    }
    [real, imaginary, nextReal, nextImaginary] = [nextReal, nextImaginary, real, imaginary];
  }
  return real.subarray(0, size / 2).map((value, bin) => Math.sqrt(value ** 2 + imaginary[bin] ** 2));
}

interface Spectrum {
  binHertz: number;
  /** A steady sine shows its amplitude. */
  amplitudes: Float64Array;
}

export function spectrumOf(sound: Sound, from?: number, to?: number): Spectrum {
  const part = span(sound, from, to);
  const padded = new Float64Array(2 ** Math.ceil(Math.log2(part.length) + 1));
  padded.set(
    part.map((sample, at) => (sample * 2 * (1 - Math.cos((2 * Math.PI * at) / part.length))) / part.length),
  );
  return { binHertz: sound.rate / padded.length, amplitudes: magnitudes(padded) };
}

/** The strongest peak within `reachCents` of a frequency. */
export function partialNear({ binHertz, amplitudes }: Spectrum, hertz: number, reachCents = 60) {
  const [low, high] = [-1, 1].map((side) =>
    Math.round((hertz * 2 ** ((side * reachCents) / 1200)) / binHertz),
  );
  let top = Math.max(low, 1);
  for (let bin = top; bin <= Math.min(high, amplitudes.length - 2); bin++)
    if (amplitudes[bin] > amplitudes[top]) top = bin;
  const [below, at, above] = [top - 1, top, top + 1].map((bin) => toDecibels(amplitudes[bin]));
  const shift = (above - below) / (2 * (2 * at - above - below));
  return { hertz: (top + shift) * binHertz, decibels: at + ((above - below) * shift) / 4 };
}

/** How far the pitch lies from `hertz`, by the first partial, or the second or third where that is faint. */
export function pitchErrorCents(sound: Sound, from: number, to: number, hertz: number) {
  const spectrum = spectrumOf(sound, from, to);
  const strongest = toDecibels(spectrum.amplitudes.reduce((a, b) => Math.max(a, b)));
  const partials = [1, 2, 3].map((number) => ({
    number,
    ...partialNear(spectrum, number * hertz, 240 / number),
  }));
  const clear = partials.find(({ decibels }) => decibels > strongest - 25);
  return clear ? centsBetween(clear.hertz, clear.number * hertz) : Number.NaN;
}

/** The level of a band, on the scale of a sine's amplitude. */
export function bandDecibels({ binHertz, amplitudes }: Spectrum, lowHertz: number, highHertz: number) {
  const band = amplitudes.subarray(Math.round(lowHertz / binHertz), Math.round(highHertz / binHertz));
  return toDecibels(Math.sqrt(band.reduce((sum, amplitude) => sum + amplitude ** 2, 0)));
}

/** The mean frequency, weighted by amplitude, of all within 60 dB of the strongest partial. */
export function centroidHertz(sound: Sound, from?: number, to?: number) {
  const { binHertz, amplitudes } = spectrumOf(sound, from, to);
  const floor = amplitudes.reduce((a, b) => Math.max(a, b)) / 1000;
  const audible = amplitudes.map((amplitude) => (amplitude > floor ? amplitude : 0));
  return (
    (binHertz * audible.reduce((sum, amplitude, bin) => sum + amplitude * bin, 0)) /
    audible.reduce((a, b) => a + b)
  );
}
