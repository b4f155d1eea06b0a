// Reads a WAV file up to its first sample.
import { INPUT_RATE_HERTZ } from '../offline/limits.js';
import type { ByteStream } from './byte-stream.js';

type Refuse = (reason: string) => never;

interface WavEncoding {
  sampleRateHertz: number;
  channels: number;
  sampleBytes: number;
  /** From -1 to 1, unless the samples are floats. */
  decode(bytes: Buffer, at: number): number;
}

export interface WavHeader extends WavEncoding {
  /** As the header states it, or undefined where it holds a stream's placeholder. */
  dataBytes: number | undefined;
}

const INTEGER_TAG = 1;
const FLOAT_TAG = 3;
const EXTENSIBLE_TAG = 0xfffe;
const CODECS: Readonly<Record<number, string>> = {
  2: 'ADPCM',
  6: 'A-law',
  7: 'µ-law',
  17: 'ADPCM',
  49: 'GSM',
  85: 'MP3',
};
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^RIFX/, 'a big-endian WAV'],
  [/^riff/, 'a Wave64'],
  [/^FORM/, 'an AIFF'],
  [/^fLaC/, 'a FLAC'],
  [/^OggS/, 'an Ogg'],
  [/^(ID3|\xff[\xf2\xf3\xfa\xfb])/, 'an MP3'],
  [/^caff/, 'a CAF'],
  [/^.{4}ftyp/s, 'an MP4'],
];
const CONVERT = 'convert it to a PCM or float WAV file first';
/** Programs that write to a pipe put one of these, or a multiple of the frame size just below. */
const PLACEHOLDER_SIZES = [0x7ffff000, 0x7fffffff, 0x80000000, 0xffffffff];
const PLACEHOLDER_SLACK = 64;
const LONGEST_FORMAT_BYTES = 40;
/** Recorders write a dozen at most. */
const CHUNK_LIMIT = 1000;

/** Whether these bytes begin with the four letters that name a chunk. */
export function namesChunk(bytes: Buffer): boolean {
  return /^\w[\w -]{3}/.test(bytes.toString('latin1', 0, 4));
}

function decoderFor(tag: number, sampleBytes: number): WavEncoding['decode'] | undefined {
  if (tag === FLOAT_TAG && sampleBytes === 4) return (bytes, at) => bytes.readFloatLE(at);
  if (tag === FLOAT_TAG && sampleBytes === 8) return (bytes, at) => bytes.readDoubleLE(at);
  if (tag === FLOAT_TAG || sampleBytes < 1 || sampleBytes > 4) return undefined;
  if (sampleBytes === 1) return (bytes, at) => (bytes[at] - 128) / 128;
  // Samples with fewer bits than their bytes hold lie at the top, so the bytes alone set the scale.
  const scale = 2 ** (1 - 8 * sampleBytes);
  return (bytes, at) => bytes.readIntLE(at, sampleBytes) * scale;
}

function parseFormat(chunk: Buffer, refuse: Refuse): WavEncoding {
  const extensible = chunk.length >= 2 && chunk.readUInt16LE(0) === EXTENSIBLE_TAG;
  if (chunk.length < (extensible ? 26 : 16)) refuse('its format chunk is cut short');
  const tag = chunk.readUInt16LE(extensible ? 24 : 0);
  const [channels, frameBytes, bits] = [2, 12, 14].map((at) => chunk.readUInt16LE(at));
  const sampleRateHertz = chunk.readUInt32LE(4);
  if (tag !== INTEGER_TAG && tag !== FLOAT_TAG) {
    refuse(`it is compressed (${CODECS[tag] ?? `format ${tag}`}); ${CONVERT}`);
  }
  if (channels < 1 || channels > 2) refuse(`it has ${channels} channels, and must be mono or stereo`);
  const { least, most } = INPUT_RATE_HERTZ;
  if (sampleRateHertz < least || sampleRateHertz > most) {
    refuse(`its sample rate is ${sampleRateHertz} Hz, and must be from ${least} to ${most}`);
  }
  // Some writers get the frame size wrong. The only sound reason for a larger one is 24 bits in 32.
  const sampleBytes = bits === 24 && frameBytes === 4 * channels ? 4 : Math.ceil(bits / 8);
  const decode =
    decoderFor(tag, sampleBytes) ??
    refuse(`its samples are ${bits}-bit ${tag === FLOAT_TAG ? 'floats' : 'integers'}; ${CONVERT}`);
  return { sampleRateHertz, channels, sampleBytes, decode };
}

function readSignature(stream: ByteStream, refuse: Refuse): void {
  const start = stream.read(12).toString('latin1');
  if (/^(RIFF|RF64|BW64).{4}WAVE/s.test(start)) return;
  if (start === '') refuse('it is empty');
  if (start.startsWith('MThd')) refuse('it is a MIDI file; `tautline render` plays those');
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  refuse(other ? `it is ${other[1]} file; ${CONVERT}` : 'it is not a WAV file');
}

export function readWavHeader(stream: ByteStream, refuse: Refuse): WavHeader {
  readSignature(stream, refuse);
  let encoding: WavEncoding | undefined;
  let longDataBytes: number | undefined;
  for (let head = stream.read(8), count = 0; head.length === 8; head = stream.read(8), count++) {
    if (count > CHUNK_LIMIT) refuse(`it has more than ${CHUNK_LIMIT} chunks before its samples`);
    const name = head.toString('latin1', 0, 4);
    const size = head.readUInt32LE(4);
    if (name === 'data') {
      const unknown = PLACEHOLDER_SIZES.some((mark) => size <= mark && size > mark - PLACEHOLDER_SLACK);
      const dataBytes = unknown ? longDataBytes : size;
      return { ...(encoding ?? refuse('it has no format chunk before its samples')), dataBytes };
    }
    if (!namesChunk(head)) refuse(`it is damaged at byte ${stream.position - 8}, before its samples`);
    const start = stream.peek(Math.min(size, LONGEST_FORMAT_BYTES));
    if (name === 'fmt ') encoding = parseFormat(start, refuse);
    if (name === 'ds64' && start.length >= 16) longDataBytes = Number(start.readBigUInt64LE(8)) || undefined;
    stream.skip(size);
    // A chunk of odd size is padded by a byte, which some writers forget.
    const next = stream.peek(5);
    if (size % 2 === 1 && (!namesChunk(next) || /^.(data|fmt )/.test(next.toString('latin1'))))
      stream.skip(1);
  }
  return refuse('it ends before its samples begin');
}
