import { InputError } from '../../engine/input-error.js';
import { type TrackEvent, TrackReader, type Warn } from './midi-track.js';

export interface Track {
  events: TrackEvent[];
  endTick: number;
}

export interface MidiChunks {
  format: number;
  /** The header's raw time division. */
  division: number;
  tracks: Track[];
}

const CHUNK_HEADER_BYTES = 8;
const FILE_HEADER_BYTES = 14;
/** Leaves room for a MacBinary or similar prefix. */
const LATEST_HEADER_POSITION = 512;
/** Bounds memory. Hours of dense playing need a fraction of this. */
const EVENT_LIMIT = 1_000_000;
/** The most that a header can count. */
const TRACK_LIMIT = 65_535;

const idAt = (bytes: Buffer, at: number): string => bytes.toString('latin1', at, at + 4);

function withoutRiffWrapper(bytes: Buffer): Buffer {
  if (idAt(bytes, 0) !== 'RIFF' || idAt(bytes, 8) !== 'RMID') return bytes;
  for (let at = 12; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const start = at + CHUNK_HEADER_BYTES;
    const size = bytes.readUInt32LE(at + 4);
    if (idAt(bytes, at) === 'data') return bytes.subarray(start, start + size);
    at = start + size + (size % 2);
  }
  return bytes;
}

const declaredEnd = (bytes: Buffer, at: number): number =>
  at + CHUNK_HEADER_BYTES + bytes.readUInt32BE(at + 4);

function isChunkStart(bytes: Buffer, at: number): boolean {
  if (at + CHUNK_HEADER_BYTES > bytes.length) return false;
  const id = idAt(bytes, at);
  return id === 'MTrk' || (/^[ -~]{4}$/.test(id) && declaredEnd(bytes, at) <= bytes.length);
}

/** The next track at or after `from`, past other chunks and padding; the file's length if there is none. */
function nextTrack(bytes: Buffer, from: number): number {
  let at = from;
  while (isChunkStart(bytes, at) && idAt(bytes, at) !== 'MTrk') at = declaredEnd(bytes, at);
  return searchForTrack(bytes, at);
}

function searchForTrack(bytes: Buffer, from: number): number {
  const at = bytes.indexOf('MTrk', from, 'latin1');
  return isChunkStart(bytes, at < 0 ? bytes.length : at) ? at : bytes.length;
}

function readTracks(bytes: Buffer, from: number, warn: Warn): Track[] {
  const tracks: Track[] = [];
  let eventCount = 0;
  for (let at = nextTrack(bytes, from); at < bytes.length; ) {
    if (tracks.length === TRACK_LIMIT) throw new InputError(`it has more than ${TRACK_LIMIT} tracks`);
    const start = at + CHUNK_HEADER_BYTES;
    const end = declaredEnd(bytes, at);
    // A length is believed only if it leads to another chunk or to the end of the file.
    const believed = end === bytes.length || isChunkStart(bytes, end);
    const events: TrackEvent[] = [];
    const emit = (event: TrackEvent): void => {
      if (++eventCount > EVENT_LIMIT) throw new InputError('it has more than a million events');
      events.push(event);
    };
    const warnOfTrack: Warn = (problem) => warn(`track ${tracks.length + 1} ${problem}`);
    const body = bytes.subarray(start, believed ? end : searchForTrack(bytes, start));
    const reader = new TrackReader(body, emit, warnOfTrack);
    reader.read();
    if (reader.complete && start + reader.position !== end) warnOfTrack('is not as long as it says');
    tracks.push({ events, endTick: reader.endTick });
    at = nextTrack(bytes, start + (reader.complete ? reader.position : body.length));
  }
  return tracks;
}

/** Splits a Standard MIDI File into tracks. An `InputError` holds the reason only, with no file name. */
export function readChunks(file: Uint8Array, warn: Warn): MidiChunks {
  if (file.length === 0) throw new InputError('it is empty');
  const bytes = withoutRiffWrapper(Buffer.from(file.buffer, file.byteOffset, file.length));
  const at = bytes.subarray(0, LATEST_HEADER_POSITION).indexOf('MThd\0', 0, 'latin1');
  if (at < 0) throw new InputError('it is not a MIDI file (it has no "MThd" header)');
  if (at + FILE_HEADER_BYTES > bytes.length) throw new InputError('it ends inside its header');
  const format = bytes.readUInt16BE(at + 8);
  if (format > 2) throw new InputError(`its type is ${format}, and only types 0, 1 and 2 exist`);
  const tracks = readTracks(bytes, at + FILE_HEADER_BYTES, warn);
  if (tracks.length === 0) throw new InputError('it has no tracks');
  const promised = bytes.readUInt16BE(at + 10);
  if (promised !== tracks.length)
    warn(`the header counts ${promised} tracks, but there are ${tracks.length}`);
  return { format, division: bytes.readUInt16BE(at + 12), tracks };
}
