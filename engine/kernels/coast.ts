// Free motion that is watched at a few ports, and can be taken back. native/coast.h is its twin.
import type { Bank } from './kernels.js';
import { Cell, MAX_FRAMES, Row, Setting } from './layout.js';

/** The first ports that are not idle are traced, at most this many. */
export const MAX_TRACES = 2;
/** The traces lie this far apart in the bank's `input`. Each has the displacement at the start, then after each frame. */
export const TRACE_LENGTH = MAX_FRAMES / MAX_TRACES;
export const MAX_COAST_FRAMES = TRACE_LENGTH / 2;

/** Writes `output` from `from`. With `again`, it starts from where the last run did. */
export function coast(bank: Bank, from: number, frames: number, again: boolean): void {
  const { rows, cells, settings, capacity, input, output } = bank;
  const readsIncrement = settings[Setting.readsIncrement] !== 0;
  const start = again ? Row.kept * capacity : 0;
  let first = -1;
  let second = -1;
  for (let port = 0; port < settings[Setting.portCount] && second < 0; port++) {
    if ((cells[Cell.idlePorts] >> port) & 1) continue;
    if (first < 0) first = port;
    else second = port;
  }
  for (let frame = 0; frame <= frames; frame++) {
    input[frame] = 0;
    input[TRACE_LENGTH + frame] = 0;
    if (frame < frames) output[from + frame] = 0;
  }
  for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
    const stiffness = rows[Row.stiffness * capacity + mode];
    const loss = rows[Row.loss * capacity + mode];
    const pickup = rows[Row.pickup * capacity + mode];
    const firstShape = first < 0 ? 0 : rows[(Row.port + first) * capacity + mode];
    const secondShape = second < 0 ? 0 : rows[(Row.port + second) * capacity + mode];
    let displacement = rows[start + mode];
    let increment = rows[start + capacity + mode];
    rows[Row.kept * capacity + mode] = displacement;
    rows[(Row.kept + 1) * capacity + mode] = increment;
    for (let frame = 0; ; frame++) {
      input[frame] += firstShape * displacement;
      input[TRACE_LENGTH + frame] += secondShape * displacement;
      if (frame === frames) break;
      increment -= loss * increment + stiffness * displacement;
      displacement += increment;
      output[from + frame] += pickup * (readsIncrement ? increment : displacement);
    }
    rows[mode] = displacement;
    rows[Row.increment * capacity + mode] = increment;
  }
}
