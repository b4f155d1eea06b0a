// One thread writes MIDI messages, and any number of readers each go through them at their own pace.
// The first word counts the words written. A message is its frame, then its three bytes in one word; for
// system exclusive, 0xf0 with the length above it, then a word for each byte. All counts wrap at 32 bits.

const CAPACITY_WORDS = 1 << 16;
const MASK = CAPACITY_WORDS - 1;
const HEADER_WORDS = 2;
const SYSTEM_EXCLUSIVE = 0xf0;

export function createEventRing(): Int32Array {
  return new Int32Array(new SharedArrayBuffer((1 + CAPACITY_WORDS) * Int32Array.BYTES_PER_ELEMENT));
}

/** Never waits: a reader that falls a whole ring behind loses messages, and finds that out. */
export function pushEvent(ring: Int32Array, frame: number, bytes: Uint8Array): void {
  let cursor = ring[0];
  const put = (word: number): void => {
    ring[1 + (cursor++ & MASK)] = word;
  };
  put(Math.round(frame));
  if (bytes[0] === SYSTEM_EXCLUSIVE) {
    put(SYSTEM_EXCLUSIVE | (bytes.length << 8));
    bytes.forEach(put);
  } else {
    put(bytes[0] | (bytes[1] << 8) | ((bytes[2] ?? 0) << 16));
  }
  Atomics.store(ring, 0, cursor);
}

/** For the audio thread: nothing here allocates. */
export class EventReader {
  cursor = 0;
  private end = 0;

  constructor(private readonly ring: Int32Array) {}

  /** Takes in what has been written since. Returns false if messages had to be dropped. */
  refresh(): boolean {
    this.end = Atomics.load(this.ring, 0);
    // Half the ring is left as a margin, since the writer carries on while a block is rendered.
    if (((this.end - this.cursor) | 0) <= CAPACITY_WORDS / 2) return true;
    this.cursor = this.end;
    return false;
  }

  /** How far after `startFrame` the next message is due, from 0 for a late one to `limit` for none. */
  offsetOfNext(startFrame: number, limit: number): number {
    if (this.cursor === this.end) return limit;
    return Math.max(0, Math.min(limit, (this.word(0) - startFrame) | 0));
  }

  /** Copies the next message to `target` and returns its length; short messages are padded to three. */
  take(target: Uint8Array): number {
    const packed = this.word(1);
    if ((packed & 0xff) !== SYSTEM_EXCLUSIVE) {
      target[0] = packed;
      target[1] = packed >> 8;
      target[2] = packed >> 16;
      this.cursor = (this.cursor + HEADER_WORDS) | 0;
      return 3;
    }
    const length = packed >> 8;
    for (let index = 0; index < length; index++) target[index] = this.word(HEADER_WORDS + index);
    this.cursor = (this.cursor + HEADER_WORDS + length) | 0;
    return length;
  }

  private word(index: number): number {
    return this.ring[1 + ((this.cursor + index) & MASK)];
  }
}
