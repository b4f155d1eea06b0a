export const WAV_BITS = ['16', '24', '32f'] as const;
export type WavBits = (typeof WAV_BITS)[number];

/** Always two channels. */
export interface WavFormat {
  sampleRateHertz: number;
  bits: WavBits;
}

const CHANNELS = 2;
const INTEGER_TAG = 1;
const FLOAT_TAG = 3;
const LARGEST_SIZE = 0xffffffff;

export function bytesPerFrame(bits: WavBits): number {
  return (CHANNELS * Number.parseInt(bits, 10)) / 8;
}

/** RIFF counts bytes in 32 bits. */
export function maximumFrames(format: WavFormat): number {
  return Math.floor((LARGEST_SIZE - wavHeader(format, 0).length) / bytesPerFrame(format.bits));
}

/** Everything before the samples. With no `frames` the sizes are all ones, the custom for a stream. */
export function wavHeader({ sampleRateHertz, bits }: WavFormat, frames?: number): Buffer {
  const frameBytes = bytesPerFrame(bits);
  const size = (bytes: number): number => (frames === undefined ? LARGEST_SIZE : bytes);
  const dataBytes = (frames ?? 0) * frameBytes;
  // Formats other than integer PCM need an extension size and a `fact` chunk.
  const float = bits === '32f';
  const header = Buffer.alloc(float ? 58 : 44);
  header.write('RIFF', 0);
  header.writeUInt32LE(size(header.length - 8 + dataBytes), 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(float ? 18 : 16, 16);
  header.writeUInt16LE(float ? FLOAT_TAG : INTEGER_TAG, 20);
  header.writeUInt16LE(CHANNELS, 22);
  header.writeUInt32LE(sampleRateHertz, 24);
  header.writeUInt32LE(sampleRateHertz * frameBytes, 28);
  header.writeUInt16LE(frameBytes, 32);
  header.writeUInt16LE(Number.parseInt(bits, 10), 34);
  if (float) {
    header.write('fact', 38);
    header.writeUInt32LE(4, 42);
    header.writeUInt32LE(size(frames ?? 0), 46);
  }
  header.write('data', header.length - 8);
  header.writeUInt32LE(size(dataBytes), header.length - 4);
  return header;
}
