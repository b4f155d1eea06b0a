// A live resonator's modes, as its ports feel them.
import {
  type GridBank,
  GridCell,
  GridSetting,
  MAX_SPAN,
  MIN_GAP,
  pointCount,
  Shape,
} from '../../../engine/kernels/grid/layout.js';
import type { Bank } from '../../../engine/kernels/kernels.js';
import { Row, Setting } from '../../../engine/kernels/layout.js';
import { GridResonator } from '../../../engine/resonators/grid/grid-resonator.js';
import type { Resonator } from '../../../engine/resonators/resonator.js';
import { findRoot } from '../../algebra/brent.js';

/** The coefficients of the update in engine/kernels/layout.ts, and the shape at each port. */
interface PortMode {
  stiffness: number;
  loss: number;
  gain: number;
  shapes: number[];
}

const SCAN_STEPS_PER_POINT = 8;

function bankModes({ rows, settings, capacity }: Bank, ports: number[]): PortMode[] {
  return Array.from({ length: settings[Setting.modeCount] }, (_, mode) => ({
    stiffness: rows[Row.stiffness * capacity + mode],
    loss: rows[Row.loss * capacity + mode],
    gain: rows[Row.gain * capacity + mode],
    shapes: ports.map((port) => rows[(Row.port + port) * capacity + mode]),
  }));
}

/**
 * The eigenvalues of minus the second difference along one axis, with each port's share of the mode. Short of
 * the seam, where no port lies, its left and right eigenvectors are the same sine wave.
 */
function axisModes(grid: GridBank, axis: number, ports: number[]): { curvature: number; shapes: number[] }[] {
  const { cells, settings } = grid;
  const count = pointCount(grid, axis);
  const gap = Math.max(cells[GridCell.shape + Shape.intervals + axis] - count, MIN_GAP);
  const seam = (gap - 1) / (gap + 1);
  const lastValue = (wavenumber: number): number =>
    Math.sin(count * wavenumber) - seam * Math.sin((count - 1) * wavenumber);
  const mismatch = (wavenumber: number): number =>
    Math.sin((count - 1) * wavenumber) -
    seam * Math.sin((count - 2) * wavenumber) -
    (2 * Math.cos(wavenumber) - seam) * lastValue(wavenumber);
  const step = Math.PI / (SCAN_STEPS_PER_POINT * count);
  const modes = [];
  for (let low = step / 2; low + step < Math.PI; low += step) {
    if (mismatch(low) > 0 === mismatch(low + step) > 0) continue;
    const wavenumber = findRoot(mismatch, low, low + step);
    const [twiceCosine, inner] = [2 * Math.cos(wavenumber), Math.sin((count - 1) * wavenumber)];
    let mass = (inner * ((twiceCosine - seam) * inner + lastValue(wavenumber))) / (twiceCosine - 2 * seam);
    for (let point = 1; point < count - 1; point++) mass += Math.sin(point * wavenumber) ** 2;
    const shapes = ports.map((port) => {
      const span = GridSetting.spans + 4 * port + 2 * axis;
      const weights = cells
        .subarray(GridCell.weights + (2 * port + axis) * MAX_SPAN)
        .subarray(0, settings[span + 1]);
      return weights.reduce(
        (sum, weight, at) => sum + weight * Math.sin((settings[span] + at + 1) * wavenumber),
        0,
      );
    });
    if (mass > 0)
      modes.push({ curvature: 2 - twiceCosine, shapes: shapes.map((shape) => shape / Math.sqrt(mass)) });
  }
  return modes;
}

function gridModes(grid: GridBank, ports: number[]): PortMode[] {
  const shape = grid.cells.subarray(GridCell.shape);
  const surface = grid.maxLines > 1;
  const acrossShare = surface ? shape[Shape.acrossShare] : 0;
  const lines = surface ? axisModes(grid, 1, ports) : [{ curvature: 0, shapes: ports.map(() => 1) }];
  return axisModes(grid, 0, ports).flatMap((along) =>
    lines.map((across) => {
      const curvature = (1 - acrossShare) * along.curvature + acrossShare * across.curvature;
      return {
        stiffness: curvature * (shape[Shape.tension] + shape[Shape.bending] * curvature),
        loss: shape[Shape.loss] + shape[Shape.viscosity] * curvature,
        gain: 1,
        shapes: along.shapes.map((share, port) => share * across.shapes[port]),
      };
    }),
  );
}

export function portModes(resonator: Resonator): PortMode[] {
  const ports = [...resonator.ports.keys()];
  return resonator instanceof GridResonator
    ? gridModes(resonator.grid, ports)
    : bankModes(resonator.bank, ports);
}
