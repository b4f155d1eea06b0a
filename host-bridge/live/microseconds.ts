const { hrtime } = process;
/** V8 holds 30 bits in a small integer on every platform. They wrap after 18 minutes. */
const MASK = 2 ** 30 - 1;

/** A clock for the audio thread. `performance.now` would box its answer on the heap at every call. */
export function readMicroseconds(): number {
  const time = hrtime();
  return (Math.imul(time[0], 1e6) + ((time[1] / 1000) | 0)) & MASK;
}

export function microsecondsBetween(earlier: number, later: number): number {
  return (later - earlier) & MASK;
}
