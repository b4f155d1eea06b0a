// The finite-difference update of a string, bar, membrane or plate, with the ports of ../layout.ts.
import { Cell, Setting } from '../layout.js';
import { secondDifference } from './difference.js';
import { glide } from './glide.js';
import { type GridBank, GridCell, GridRow, GridSetting, MAX_SPAN, pointCount, Shape } from './layout.js';
import { advanceAuxiliary, isStretched, predictStretch } from './stretch.js';

/** Changes no state. The compliances depend on the weights alone, so whoever writes those writes them. */
export function predictGrid(bank: GridBank, portCount: number): void {
  const { rows, cells, capacity, stride } = bank;
  const columns = pointCount(bank, 0);
  const end = (pointCount(bank, 1) + 1) * stride;
  const increments = GridRow.increment * capacity;
  const tension = cells[GridCell.shape + Shape.tension];
  const bending = cells[GridCell.shape + Shape.bending];
  const viscosity = cells[GridCell.shape + Shape.viscosity];
  const keeps = 1 - cells[GridCell.shape + Shape.loss];

  secondDifference(bank, GridRow.displacement, GridRow.curvature);
  for (let start = stride; start < end; start += stride) {
    for (let at = start; at < start + columns; at++) {
      rows[GridRow.stress * capacity + at] =
        tension * rows[at] -
        bending * rows[GridRow.curvature * capacity + at] +
        viscosity * rows[increments + at];
    }
  }
  secondDifference(bank, GridRow.stress, GridRow.freeIncrement);
  for (let start = stride; start < end; start += stride) {
    for (let at = start; at < start + columns; at++)
      rows[GridRow.freeIncrement * capacity + at] += keeps * rows[increments + at];
  }

  cells[Cell.freeStretch] = 0;
  cells[Cell.stretchCompliance] = 0;
  cells[GridCell.pullScale] = 0;
  if (isStretched(bank)) predictStretch(bank);
  for (let port = 0; port < portCount; port++) readPort(bank, port);
}

function readPort({ rows, cells, settings, capacity, stride, maxLines }: GridBank, port: number): void {
  const span = GridSetting.spans + 4 * port;
  const weights = GridCell.weights + 2 * MAX_SPAN * port;
  const surface = maxLines > 1;
  let displacement = 0;
  let travel = 0;
  let pull = 0;
  for (let line = 0; line < (surface ? settings[span + 3] : 1); line++) {
    const start = (surface ? settings[span + 2] + line + 1 : 1) * stride + settings[span];
    const lineWeight = surface ? cells[weights + MAX_SPAN + line] : 1;
    for (let column = 0; column < settings[span + 1]; column++) {
      const at = start + column;
      const weight = lineWeight * cells[weights + column];
      displacement += weight * rows[at];
      travel +=
        weight * (rows[GridRow.freeIncrement * capacity + at] + rows[GridRow.increment * capacity + at]);
      pull += weight * rows[GridRow.pull * capacity + at];
    }
  }
  cells[Cell.displacement + port] = displacement;
  cells[Cell.freeTravel + port] = travel;
  cells[Cell.crossCompliance + port] = pull * cells[GridCell.pullScale];
}

function pushPort({ rows, cells, settings, capacity, stride, maxLines }: GridBank, port: number): void {
  const span = GridSetting.spans + 4 * port;
  const weights = GridCell.weights + 2 * MAX_SPAN * port;
  const surface = maxLines > 1;
  for (let line = 0; line < (surface ? settings[span + 3] : 1); line++) {
    const start = (surface ? settings[span + 2] + line + 1 : 1) * stride + settings[span];
    const force = cells[Cell.force + port] * (surface ? cells[weights + MAX_SPAN + line] : 1);
    for (let column = 0; column < settings[span + 1]; column++)
      rows[GridRow.freeIncrement * capacity + start + column] += force * cells[weights + column];
  }
}

/** Applies the forces and the tension to the prediction, glides, and predicts again. */
export function stepGrid(bank: GridBank, portCount: number, frame: number): void {
  const { rows, cells, capacity, stride } = bank;
  const columns = pointCount(bank, 0);
  const end = (pointCount(bank, 1) + 1) * stride;
  const tension = isStretched(bank) ? cells[Cell.tension] * cells[GridCell.pullScale] : 0;
  for (let port = 0; port < portCount; port++) if (cells[Cell.force + port] !== 0) pushPort(bank, port);
  for (let start = stride; start < end; start += stride) {
    for (let at = start; at < start + columns; at++) {
      const increment =
        rows[GridRow.freeIncrement * capacity + at] - tension * rows[GridRow.pull * capacity + at];
      rows[GridRow.increment * capacity + at] = increment;
      rows[at] += increment;
    }
  }
  advanceAuxiliary(bank);
  glide(bank);
  predictGrid(bank, portCount);
  listen(bank, frame);
}

function listen({ rows, cells, capacity, stride, maxLines, output }: GridBank, frame: number): void {
  const gain = cells[GridCell.shape + Shape.outputGain];
  if (maxLines === 1) {
    output[frame] = gain * rows[GridRow.stress * capacity + stride];
    return;
  }
  const x = cells[GridCell.shape + Shape.listening] * cells[GridCell.shape + Shape.intervals];
  const y = cells[GridCell.shape + Shape.listening + 1] * cells[GridCell.shape + Shape.intervals + 1];
  const column = Math.floor(x);
  const line = Math.floor(y);
  const at = GridRow.increment * capacity + line * stride + column - 1;
  const near = rows[at] + (x - column) * (rows[at + 1] - rows[at]);
  const far = rows[at + stride] + (x - column) * (rows[at + stride + 1] - rows[at + stride]);
  output[frame] = gain * (near + (y - line) * (far - near));
}

export function ringGrid(bank: GridBank, frames: number): void {
  const { cells, input } = bank;
  const portCount = bank.settings[Setting.driven] ? 1 : 0;
  const modulus = cells[Cell.stretchModulus];
  predictGrid(bank, portCount);
  for (let frame = 0; frame < frames; frame++) {
    const force = portCount ? input[frame] : 0;
    cells[Cell.force] = force;
    cells[Cell.tension] =
      (modulus * (cells[Cell.freeStretch] + cells[Cell.crossCompliance] * force)) /
      (1 + modulus * cells[Cell.stretchCompliance]);
    stepGrid(bank, portCount, frame);
  }
}
