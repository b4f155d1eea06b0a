import FFT from 'fft.js';
import type { Sound } from './types.js';

const transforms = new Map<number, FFT>();

/** Power spectra through a Blackman window of one length. */
export class Analyser {
  readonly binHertz: number;
  readonly seconds: number;
  private readonly window: Float64Array;
  private readonly transform: FFT;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(
    private readonly sound: Sound,
    seconds: number,
  ) {
    const frames = Math.max(Math.round(seconds * sound.sampleRateHertz), 8);
    const size = 2 ** Math.ceil(Math.log2(frames));
    this.seconds = frames / sound.sampleRateHertz;
    this.binHertz = sound.sampleRateHertz / size;
    this.window = new Float64Array(frames);
    let squares = 0;
    for (let frame = 0; frame < frames; frame++) {
      const cosine = Math.cos((2 * Math.PI * (frame + 0.5)) / frames);
      this.window[frame] = 0.34 - 0.5 * cosine + 0.16 * cosine * cosine;
      squares += this.window[frame] ** 2;
    }
    for (let frame = 0; frame < frames; frame++) this.window[frame] *= 2 / Math.sqrt(size * squares);
    this.transform = transforms.get(size) ?? new FFT(size);
    transforms.set(size, this.transform);
    this.input = new Float64Array(size);
    this.output = new Float64Array(2 * size);
  }

  /** The bins of a sinusoid sum to the square of its amplitude. Beyond the sound lies silence. */
  powerFrom(seconds: number): Float64Array {
    const { window, input, output } = this;
    const { samples, sampleRateHertz } = this.sound;
    const first = Math.round(seconds * sampleRateHertz);
    const end = Math.min(window.length, samples.length - first);
    input.fill(0);
    for (let at = Math.max(-first, 0); at < end; at++) input[at] = window[at] * samples[first + at];
    this.transform.realTransform(output, input);
    const power = new Float64Array(input.length / 2);
    for (let bin = 0; bin < power.length; bin++) power[bin] = output[2 * bin] ** 2 + output[2 * bin + 1] ** 2;
    return power;
  }

  /** The power between two frequencies, with a share of each bin that an edge cuts. */
  band(power: Float64Array, fromHertz: number, toHertz: number): number {
    const [from, to] = [fromHertz / this.binHertz + 0.5, toHertz / this.binHertz + 0.5];
    let total = 0;
    for (let bin = Math.max(Math.floor(from), 0); bin < to && bin < power.length; bin++) {
      total += power[bin] * (Math.min(bin + 1, to) - Math.max(bin, from));
    }
    return total;
  }
}

export const secondsOf = ({ samples, sampleRateHertz }: Sound): number => samples.length / sampleRateHertz;
