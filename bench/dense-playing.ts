import { Random } from '../engine/random.js';
import type { TimedMessage } from '../host-bridge/files/midi-file.js';

const NOTES_PER_SECOND = 20;
const CONTROLS_PER_SECOND = 100;

/** Notes over a range at a virtuoso's pace, with the pedals, both wheels, pressure and a macro moving. */
export function densePlaying([lowKey, highKey]: [number, number], seconds: number): TimedMessage[] {
  const random = new Random(2);
  const below = (count: number): number => {
    random.draw();
    return Math.floor(((random.value + 1) / 2) * count);
  };
  const messages: TimedMessage[] = [];
  const send = (at: number, ...bytes: number[]): void => {
    messages.push({ seconds: at, bytes: Uint8Array.from(bytes) });
  };
  for (let note = 0; note < seconds * NOTES_PER_SECOND; note++) {
    const at = (note + below(100) / 100) / NOTES_PER_SECOND;
    const key = lowKey + below(highKey - lowKey + 1);
    send(at, 0x90, key, 1 + below(127));
    send(at + 0.03 + below(800) / 1000, 0x80, key, below(128));
  }
  for (let step = 0; step < seconds * CONTROLS_PER_SECOND; step++) {
    const at = step / CONTROLS_PER_SECOND;
    const sweep = (period: number): number => Math.round(63.5 + 63.5 * Math.sin((2 * Math.PI * at) / period));
    const choices = [
      [0xb0, 64, sweep(1.7)],
      [0xe0, 0, sweep(2.3)],
      [0xb0, 1, sweep(3.1)],
      [0xd0, sweep(1.3)],
      [0xb0, 103, sweep(7)],
      [0xb0, 66 + below(2), sweep(5)],
    ];
    send(at, ...choices[step % choices.length]);
  }
  return messages.sort((a, b) => a.seconds - b.seconds);
}
