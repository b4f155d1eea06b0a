// The audio worklet: sums the server's sound by its frame numbers, and tells the server the time.

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

const RING_FRAMES = 1 << 15;
const REPORT_FRAMES = 512;

class Speaker extends AudioWorkletProcessor {
  private readonly ring = new Float32Array(2 * RING_FRAMES);
  private relay: MessagePort | undefined;
  private frames = 0;
  private late = false;

  constructor() {
    super();
    this.port.onmessage = ({ ports: [relay] }) => {
      this.relay = relay;
      relay.onmessage = ({ data }) => this.take(data);
    };
  }

  process(_: unknown, [[left, right]]: Float32Array[][]): boolean {
    const { ring } = this;
    for (let at = 0; at < left.length; at++) {
      const slot = 2 * ((this.frames + at) & (RING_FRAMES - 1));
      left[at] = ring[slot];
      right[at] = ring[slot + 1];
      ring[slot] = 0;
      ring[slot + 1] = 0;
    }
    this.frames = (this.frames + left.length) | 0;
    if (this.frames % REPORT_FRAMES === 0) {
      this.relay?.postMessage({ type: 'played', frames: this.frames, late: this.late });
      this.late = false;
    }
    return true;
  }

  private take(packet: ArrayBuffer): void {
    const [start] = new Int32Array(packet, 0, 1);
    const samples = new Float32Array(packet, Int32Array.BYTES_PER_ELEMENT);
    const missed = (this.frames - start) | 0;
    if (missed > 0) this.late = true;
    for (let at = 2 * Math.max(missed, 0); at < samples.length; at++) {
      this.ring[(2 * start + at) & (2 * RING_FRAMES - 1)] += samples[at];
    }
  }
}

registerProcessor('speaker', Speaker);
