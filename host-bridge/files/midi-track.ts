/** A message for the instrument, or a change of tempo. */
export type TrackEvent = { tick: number } & ({ bytes: Uint8Array } | { microsecondsPerBeat: number });

export type Warn = (problem: string) => void;

export const SYSEX_START = 0xf0;
const SYSEX_END = 0xf7;
export const META = 0xff;
export const META_TEMPO = 0x51;
export const META_END_OF_TRACK = 0x2f;

/** Data bytes after a status byte other than system exclusive. */
export function dataLength(status: number): number {
  if (status >= 0xf0) return status === 0xf2 ? 2 : status === 0xf1 || status === 0xf3 ? 1 : 0;
  return status >= 0xc0 && status < 0xe0 ? 1 : 2;
}

/** Bounds memory. A sample dump is sent in a few thousand. */
const PACKET_LIMIT = 65_536;

/** Nothing after this point of the track can be trusted. */
class Damage extends Error {}

/** Decodes the body of one `MTrk` chunk, as far as it makes sense. */
export class TrackReader {
  /** The time of the last whole event. */
  endTick = 0;
  /** Bytes read so far. */
  position = 0;
  /** Whether reading stopped at an End of Track event. */
  complete = false;
  /** The standard lets meta and system events cancel this, but many files rely on it lasting. */
  private runningStatus = 0;
  private sysexPackets: Uint8Array[] = [];
  /** Equal messages share their bytes, since each array costs some 200 bytes of its own. */
  private readonly seen = new Map<number, Uint8Array>();

  constructor(
    private readonly body: Uint8Array,
    private readonly emit: (event: TrackEvent) => void,
    private readonly warn: Warn,
  ) {}

  read(): void {
    try {
      while (!this.complete && this.position < this.body.length) {
        const tick = this.endTick + this.variableLength();
        this.event(tick);
        this.endTick = tick;
      }
      if (!this.complete) this.warn('has no end mark');
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.warn(`${error.message}; playing what comes before`);
    }
    this.finishSysex(this.endTick);
  }

  private event(tick: number): void {
    let status = this.byte();
    if (status < 0x80) {
      if (this.runningStatus === 0) throw new Damage('has data where an event should start');
      status = this.runningStatus;
      this.position--;
    }
    if (status === META) this.meta(tick);
    else if (status === SYSEX_START || status === SYSEX_END) this.sysex(tick, status);
    else if (status > SYSEX_START) this.take(dataLength(status));
    else this.channelMessage(tick, status);
  }

  private channelMessage(tick: number, status: number): void {
    this.finishSysex(this.endTick);
    this.runningStatus = status;
    const bytes = new Uint8Array(1 + dataLength(status));
    bytes[0] = status;
    for (let index = 1; index < bytes.length; index++) {
      const value = this.byte();
      if (value > 127) this.warn('has values above 127, played as 127');
      bytes[index] = Math.min(value, 127);
    }
    const code = bytes.reduce((sum, byte) => 256 * sum + byte);
    if (!this.seen.has(code)) this.seen.set(code, bytes);
    this.emit({ tick, bytes: this.seen.get(code) as Uint8Array });
  }

  private meta(tick: number): void {
    const type = this.byte();
    // Some writers leave out the last byte of the file, the length of this event.
    const unsized = type === META_END_OF_TRACK && this.position === this.body.length;
    const data = this.take(unsized ? 0 : this.variableLength());
    this.complete = type === META_END_OF_TRACK;
    if (type !== META_TEMPO) return;
    const microsecondsPerBeat = data.length < 3 ? 0 : (data[0] << 16) | (data[1] << 8) | data[2];
    if (microsecondsPerBeat > 0) this.emit({ tick, microsecondsPerBeat });
    else this.warn('has an impossible tempo, which is ignored');
  }

  /** An F7 event continues an open message; with none open it holds bytes to send as they are. */
  private sysex(tick: number, status: number): void {
    const data = this.take(this.variableLength());
    if (this.sysexPackets.length > PACKET_LIMIT)
      throw new Damage('has a system exclusive message with no end');
    if (status === SYSEX_START) {
      this.finishSysex(this.endTick);
      this.sysexPackets.push(Uint8Array.of(SYSEX_START), data);
    } else if (this.sysexPackets.length > 0 || data[0] === SYSEX_START) {
      this.sysexPackets.push(data);
    } else if (isChannelMessage(data)) {
      this.emit({ tick, bytes: Uint8Array.from(data) });
    }
    if (data.at(-1) === SYSEX_END) this.finishSysex(tick);
  }

  /** As on a cable, the next message ends a system exclusive one that lacks its F7. */
  private finishSysex(tick: number): void {
    if (this.sysexPackets.length === 0) return;
    if (this.sysexPackets.at(-1)?.at(-1) !== SYSEX_END) this.sysexPackets.push(Uint8Array.of(SYSEX_END));
    this.emit({ tick, bytes: new Uint8Array(Buffer.concat(this.sysexPackets)) });
    this.sysexPackets = [];
  }

  private variableLength(): number {
    for (let value = 0, count = 0; count < 4; count++) {
      const byte = this.byte();
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw new Damage('has a time or length of more than four bytes');
  }

  private byte(): number {
    if (this.position >= this.body.length) throw new Damage('is cut short');
    return this.body[this.position++];
  }

  private take(count: number): Uint8Array {
    if (this.position + count > this.body.length) throw new Damage('is cut short');
    this.position += count;
    return this.body.subarray(this.position - count, this.position);
  }
}

export function isChannelMessage(bytes: Uint8Array): boolean {
  const [status] = bytes;
  if (!(status >= 0x80 && status < SYSEX_START) || bytes.length !== 1 + dataLength(status)) return false;
  return bytes.every((byte, index) => index === 0 || byte < 0x80);
}
