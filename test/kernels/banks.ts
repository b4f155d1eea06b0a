// Fills banks with seeded values, alike on any backend.
import {
  type GridBank,
  GridCell,
  GridSetting,
  MAX_SPAN,
  SHAPE_LENGTH,
} from '../../engine/kernels/grid/layout.js';
import type { Bank, Kernels } from '../../engine/kernels/kernels.js';
import { Cell, Row, Setting } from '../../engine/kernels/layout.js';
import { Random } from '../../engine/random.js';

/** From -1 to 1, and exact in single precision. */
export function draws(seed: number) {
  const random = new Random(seed);
  return () => {
    random.draw();
    return Math.fround(random.value);
  };
}

export function modalBank(kernels: Kernels, modes: number, ports: number, stretched: boolean) {
  const bank = kernels.addBank(modes);
  const draw = draws(modes + ports);
  const fill = (row: number, value: (mode: number) => number) => {
    for (let mode = 0; mode < modes; mode++) bank.rows[row * bank.capacity + mode] = Math.fround(value(mode));
  };
  fill(Row.displacement, () => 1e-3 * draw());
  fill(Row.increment, () => 1e-4 * draw());
  // The top modes lie in the fade below Nyquist, and past it.
  fill(Row.angle, (mode) => (3 * (mode + 0.2)) / modes);
  fill(Row.decay, () => 1e-3 * (1.01 + draw()));
  fill(Row.damper, () => 1 + draw());
  fill(Row.inverseMass, () => 1e-5 * (2 + draw()));
  fill(Row.pickup, () => 100 * (1 + draw() / 2));
  fill(Row.stretch, () => 1 + draw());
  for (let port = 0; port < ports; port++) fill(Row.port + port, draw);
  bank.input.set(bank.input.map(draw));
  bank.settings[Setting.modeCount] = modes;
  bank.settings[Setting.portCount] = ports;
  bank.cells[Cell.pitchRatio] = 1.0625;
  bank.cells[Cell.damping] = 1 / 1024;
  bank.cells[Cell.stretchModulus] = stretched ? 1e8 / modes : 0;
  kernels.retune(bank.id);
  return bank;
}

export type GridForm = 'linear' | 'mean' | 'pointwise' | 'surface';

/** Set to glide from one count of intervals to another in 100 frames. */
export function gridBank(
  kernels: Kernels,
  form: GridForm,
  from: number,
  to: number,
  ports: number,
): GridBank {
  const surface = form === 'surface';
  const most = Math.ceil(Math.max(from, to));
  const bank = kernels.addGrid(most, surface ? most : 1);
  const { rows, cells, settings, capacity, stride } = bank;
  const draw = draws(ports);
  cells.set([from, to, 0.5, 0.05, 0.01, 0.001, 0.4, 2, 0.2, 0.5], GridCell.shape);
  cells.set([to, from, 0.4, 0.08, 0.02, 0.002, 0.6, 3, 0.5, 0.1], GridCell.goal);
  if (from === to) cells.copyWithin(GridCell.goal, GridCell.shape, GridCell.shape + SHAPE_LENGTH);
  settings[GridSetting.glideFrames] = 100;
  settings[GridSetting.pointwise] = Number(form === 'pointwise');
  settings[Setting.portCount] = ports;
  cells[Cell.stretchModulus] = form === 'mean' || form === 'pointwise' ? 1e-4 : 0;
  cells[GridCell.auxiliary] = 1;
  for (let line = 1; line <= (surface ? to : 1); line++) {
    for (let column = 0; column < Math.floor(from); column++) {
      // A closed seam has its two points together.
      const apart = (count: number, index: number) => Math.min(index, Math.floor(count) - 1);
      const phase = apart(from, column + 1) ** 2 + 3 * apart(to, line) ** 2;
      rows[line * stride + column] = Math.sin(phase);
      rows[capacity + line * stride + column] = Math.cos(phase) / 4;
    }
  }
  const free = Math.floor(Math.min(from, to)) - 2;
  for (let axis = 0; axis < 2 * ports; axis++) {
    const first = axis % free;
    settings.set([first, Math.min(1 + (axis % 5), free - first)], GridSetting.spans + 2 * axis);
    for (let point = 0; point < MAX_SPAN; point++) cells[GridCell.weights + axis * MAX_SPAN + point] = draw();
  }
  bank.input.set(bank.input.map(draw));
  return bank;
}

/** Steps banks in one call, with forces at most ports and the tension that a junction would find. */
export function stepWithForces(kernels: Kernels, banks: Bank[], frames: number) {
  const draw = draws(7);
  kernels.stepList.set(banks.map(({ id }) => id));
  for (const { id } of banks) kernels.predict(id);
  for (let frame = 0; frame < frames; frame++) {
    for (const { cells, settings } of banks) {
      let stretch = cells[Cell.freeStretch];
      for (let port = 0; port < settings[Setting.portCount]; port++) {
        cells[Cell.force + port] = (port + frame) % 3 ? draw() / 4 : 0;
        stretch += cells[Cell.crossCompliance + port] * cells[Cell.force + port];
      }
      const modulus = cells[Cell.stretchModulus];
      cells[Cell.tension] = (modulus * stretch) / (1 + modulus * cells[Cell.stretchCompliance]);
    }
    kernels.step(banks.length, frame);
  }
}
