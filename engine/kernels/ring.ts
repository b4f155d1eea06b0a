// A block at a time, for banks that no interaction touches.
import { advance, predictMotion } from './coupled.js';
import type { Bank } from './kernels.js';
import { Cell, Row, Setting } from './layout.js';

/** Far below hearing, and far above the subnormal numbers on which processors crawl. */
const NEGLIGIBLE_METRES = 1e-40;

export function ring(bank: Bank, frames: number): void {
  if (bank.cells[Cell.stretchModulus] > 0) ringStretched(bank, frames);
  else ringLinear(bank, frames);
  flushSilentModes(bank);
}

function ringLinear({ rows, settings, capacity, input, output }: Bank, frames: number): void {
  const driven = settings[Setting.driven] !== 0;
  const readsIncrement = settings[Setting.readsIncrement] !== 0;
  for (let frame = 0; frame < frames; frame++) output[frame] = 0;
  for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
    const stiffness = rows[Row.stiffness * capacity + mode];
    const loss = rows[Row.loss * capacity + mode];
    const pickup = rows[Row.pickup * capacity + mode];
    const drive = rows[Row.gain * capacity + mode] * rows[Row.port * capacity + mode];
    let displacement = rows[mode];
    let increment = rows[Row.increment * capacity + mode];
    for (let frame = 0; frame < frames; frame++) {
      increment += (driven ? drive * input[frame] : 0) - loss * increment - stiffness * displacement;
      displacement += increment;
      output[frame] += pickup * (readsIncrement ? increment : displacement);
    }
    rows[mode] = displacement;
    rows[Row.increment * capacity + mode] = increment;
  }
}

/** The rank-one solve of Russo, Bilbao and Ducceschi (2024), §4.3; see `Junction` for its derivation. */
function ringStretched(bank: Bank, frames: number): void {
  const { cells, input } = bank;
  const portCount = bank.settings[Setting.driven] ? 1 : 0;
  const modulus = cells[Cell.stretchModulus];
  for (let frame = 0; frame < frames; frame++) {
    predictMotion(bank, portCount);
    const force = portCount ? input[frame] : 0;
    cells[Cell.force] = force;
    cells[Cell.tension] =
      (modulus * (cells[Cell.freeStretch] + cells[Cell.crossCompliance] * force)) /
      (1 + modulus * cells[Cell.stretchCompliance]);
    advance(bank, portCount, frame);
  }
}

function flushSilentModes({ rows, settings, capacity }: Bank): void {
  const increments = Row.increment * capacity;
  for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
    const keep = Math.abs(rows[mode]) + Math.abs(rows[increments + mode]) < NEGLIGIBLE_METRES ? 0 : 1;
    rows[mode] *= keep;
    rows[increments + mode] *= keep;
  }
}
