// A resonator's own state, read between samples as the engine plays a note.

import { InputError } from '../../../engine/input-error.js';
import { GridCell, Shape } from '../../../engine/kernels/grid/layout.js';
import type { KernelBackend } from '../../../engine/kernels/kernels.js';
import { GridResonator } from '../../../engine/resonators/grid/grid-resonator.js';
import { ModalResonator } from '../../../engine/resonators/modal-resonator.js';
import { Placement } from '../../../engine/resonators/placement.js';
import type { Resonator } from '../../../engine/resonators/resonator.js';
import { type Film, FULL_SWING, type Jobs, RATE_HERTZ } from '../../shared/protocol.js';
import type { Programme } from '../sound/deck-contract.js';
import { Take } from './take.js';

const LINE = { columns: 129, lines: 1, frames: 720, framesPerPeriod: 90 };
const SURFACE = { columns: 29, lines: 21, frames: 300, framesPerPeriod: 60 };

/** A large plate's lowest mode is far below the waves that are seen on it. */
const SLOWEST_HERTZ = 60;

type Camera = () => number[];

function placementAt(position: number, across: number): Placement {
  return Object.assign(new Placement(), { position, across });
}

function isWide(resonator: Resonator): boolean {
  if (resonator instanceof GridResonator) return resonator.grid.maxLines > 1;
  const [near, far] = [0.3, 0.6].map((across) =>
    (resonator as ModalResonator).shapeAt(placementAt(0.37, across)),
  );
  return near.some((shape, mode) => shape !== far[mode]);
}

/** The sum of the modes, each at its present displacement. */
function modalCamera(resonator: ModalResonator, places: Placement[]): Camera {
  const shapes = places.map((place) => resonator.shapeAt(place));
  const { rows } = resonator.bank;
  return () =>
    shapes.map((shape) => {
      let metres = 0;
      for (let mode = 0; mode < shape.length; mode++) metres += shape[mode] * rows[mode];
      return metres;
    });
}

/** Straight lines between the grid's points. */
function gridCamera({ grid, gridPorts }: GridResonator, places: Placement[]): Camera {
  const { rows, cells, stride, maxLines } = grid;
  const point = (column: number, line: number): number =>
    column < 1 || line < 1 ? 0 : rows[line * stride + column - 1];
  const along = (at: number, line: number): number =>
    point(Math.floor(at), line) * (1 - (at % 1)) + point(Math.floor(at) + 1, line) * (at % 1);
  // The last moving point is one interval from the far edge, whatever the fraction.
  const span = (axis: number): number => Math.floor(cells[GridCell.shape + Shape.intervals + axis]) + 1;
  return () =>
    places.map(({ position, across }) => {
      if (position === 1 || across === 1) return 0;
      const [x, y] = [position * span(0), maxLines > 1 ? across * span(1) : 1];
      const below = Math.floor(y);
      return (
        gridPorts.unitMetres * (along(x, below) * (1 - (y % 1)) + (y % 1 && along(x, below + 1) * (y % 1)))
      );
    });
}

export function film(programme: Programme, request: Jobs['film']['request'], kernels?: KernelBackend): Film {
  const { part, startSeconds } = request;
  const take = new Take(programme, request.macros, kernels);
  take.press(request.key, request.velocity);
  // An effect wakes only when its input sounds.
  take.render(Math.max(Math.round(startSeconds * RATE_HERTZ), programme.source ? 480 : 1));
  const resonator = take.engine.workshop.copiesOf
    .get(part)
    ?.find(({ fundamentalHertz }) => fundamentalHertz > 0);
  if (!(resonator instanceof ModalResonator || resonator instanceof GridResonator)) {
    throw new InputError(`There is no picture of "${part}".`);
  }
  const { columns, lines, frames, framesPerPeriod } = isWide(resonator) ? SURFACE : LINE;
  const places = Array.from({ length: columns * lines }, (_, at) =>
    placementAt((at % columns) / (columns - 1), lines > 1 ? Math.floor(at / columns) / (lines - 1) : 0.5),
  );
  const shoot =
    resonator instanceof GridResonator ? gridCamera(resonator, places) : modalCamera(resonator, places);
  const step = Math.ceil(RATE_HERTZ / Math.max(resonator.fundamentalHertz, SLOWEST_HERTZ) / framesPerPeriod);
  const metres = Array.from({ length: frames }, () => {
    take.render(step);
    return shoot();
  }).flat();
  const peakMetres = metres.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const points = Int16Array.from(metres, (value) => Math.round((FULL_SWING * value) / peakMetres));
  return {
    part,
    columns,
    lines,
    round: 'diameterMetres' in programme.preset.parts[part],
    frameSeconds: step / RATE_HERTZ,
    startSeconds,
    peakMetres,
    points: Buffer.from(points.buffer).toString('base64'),
    touches: resonator.ports.map(({ position, across }) => ({ position, across })),
  };
}
