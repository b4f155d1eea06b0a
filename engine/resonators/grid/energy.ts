// The discrete energy of a grid (Russo, Bilbao and Ducceschi 2024, eq. 33). Not for the audio path.
//
// The dynamic grid's D is symmetric under a mass matrix that is the identity but for the two points of
// the seam, where with gap α it weighs (1 + α) / 4 * (sum² + difference² / α). So a grid that holds
// still has an exact energy balance at any fractional count of intervals.
import { secondDifference } from '../../kernels/grid/difference.js';
import {
  type GridBank,
  GridCell,
  GridRow,
  GridSetting,
  MIN_GAP,
  pointCount,
  Shape,
} from '../../kernels/grid/layout.js';
import { isStretched } from '../../kernels/grid/stretch.js';
import { Cell } from '../../kernels/layout.js';

export function gridRow({ rows, capacity }: GridBank, row: number): Float64Array<ArrayBuffer> {
  return rows.slice(row * capacity, (row + 1) * capacity);
}

function differenceOf(bank: GridBank, values: Float64Array): Float64Array {
  const rows = new Float64Array(2 * bank.capacity);
  rows.set(values);
  secondDifference({ ...bank, rows }, 0, 1);
  return rows.subarray(bank.capacity);
}

function massProduct(bank: GridBank, first: Float64Array, second: Float64Array): number {
  const { cells, stride } = bank;
  const weighted = first.slice();
  for (let axis = 0; axis < (bank.maxLines > 1 ? 2 : 1); axis++) {
    const count = pointCount(bank, axis);
    const gap = Math.max(cells[GridCell.shape + Shape.intervals + axis] - count, MIN_GAP);
    const [next, beside] = axis === 0 ? [1, stride] : [stride, 1];
    for (let index = 0; index < pointCount(bank, 1 - axis); index++) {
      const last = stride + index * beside + (count - 1) * next;
      const sum = ((1 + gap) / 4) * (weighted[last] + weighted[last - next]);
      const difference = ((1 + gap) / (4 * gap)) * (weighted[last] - weighted[last - next]);
      weighted[last] = sum + difference;
      weighted[last - next] = sum - difference;
    }
  }
  let product = 0;
  for (let at = 0; at < weighted.length; at++) product += weighted[at] * second[at];
  return product;
}

/** The joules that the losses take in a sample in which the points move this far. */
export function gridLossJoules(bank: GridBank, travel: Float64Array): number {
  const shape = bank.cells.subarray(GridCell.shape);
  return (
    shape[Shape.loss] * massProduct(bank, travel, travel) -
    shape[Shape.viscosity] * massProduct(bank, differenceOf(bank, travel), travel)
  );
}

export function gridJoules(bank: GridBank): number {
  const { cells, settings } = bank;
  const points = gridRow(bank, GridRow.displacement);
  const increments = gridRow(bank, GridRow.increment);
  const previous = points.map((value, at) => value - increments[at]);
  const curvature = differenceOf(bank, points);
  const stretch = -massProduct(bank, curvature, previous);
  const kinetic = massProduct(bank, increments, increments) - gridLossJoules(bank, increments) / 2;
  const potential =
    cells[GridCell.shape + Shape.tension] * stretch +
    cells[GridCell.shape + Shape.bending] * massProduct(bank, curvature, differenceOf(bank, previous));
  const square = settings[GridSetting.pointwise]
    ? cells[GridCell.auxiliary] ** 2 + cells[GridCell.reserve]
    : stretch ** 2;
  return (kinetic + potential + (isStretched(bank) ? cells[Cell.stretchModulus] * square : 0)) / 2;
}
