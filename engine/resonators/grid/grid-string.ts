import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { GridCell, GridSetting, Shape } from '../../kernels/grid/layout.js';
import { Cell } from '../../kernels/layout.js';
import type { Placement } from '../placement.js';
import { GRID_PARAMETERS, GridResonator } from './grid-resonator.js';

export const GRID_STRING_PARAMETERS = {
  ...GRID_PARAMETERS,
  kilogramsPerMetre: parameter(0.002, 1e-5, 10, 'kg/m', 'Its mass.'),
  stretchNewtons: parameter(
    0,
    0,
    1e6,
    'N',
    'EA: how much stretching raises the tension. 0 is linear, and cheaper.',
  ),
  headroom: parameter(
    0.2,
    0,
    4,
    '',
    'The share by which stretching may raise the tension before the top partials turn noisy.',
  ),
  inputPosition: parameter(0.02, 0.001, 0.999, '', 'Where a pickup drives a shared string.'),
};
const Slot = slotsOf(GRID_STRING_PARAMETERS);

/**
 * A stiff string or a bar in one plane, with the nonlinearities of Russo, Bilbao and Ducceschi (2024).
 * Its output is the force on the bridge, in newtons.
 */
export class GridString extends GridResonator {
  constructor(setup: ResonatorSetup, { maxPoints, pitchHertz, stretching }: PartOf<'gridString'>) {
    super(setup, setup.context.kernels.addGrid(maxPoints, 1), pitchHertz ?? 0);
    this.grid.settings[GridSetting.pointwise] = stretching === 'pointwise' ? 1 : 0;
    this.fit.aspect = 0;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const length = values[Slot.lengthMetres] * values[Slot.lengthRatio] * this.sizeRatio;
    this.gridPorts.sidesMetres[0] = length;
    this.kilograms = values[Slot.kilogramsPerMetre] * length;
    this.crowding = 1 / values[Slot.lengthRatio] ** 2;
    this.fit.headroom = values[Slot.stretchNewtons] > 0 ? values[Slot.headroom] : 0;
  }

  protected finish(): void {
    const { cells, settings } = this.grid;
    const { lengthMetres } = this;
    const { unitMetres } = this.gridPorts;
    const stretchNewtons = this.parameters.values[Slot.stretchNewtons];
    const spacing = lengthMetres / cells[GridCell.goal + Shape.intervals];
    const tension = (cells[GridCell.goal + Shape.tension] * spacing) / unitMetres ** 2;
    // Eq. 14b and 14a.
    const newtonsPerMetre = settings[GridSetting.pointwise]
      ? Math.max(stretchNewtons - tension, 0) / spacing
      : stretchNewtons / lengthMetres;
    cells[Cell.stretchModulus] = (newtonsPerMetre * unitMetres ** 4) / (4 * spacing * spacing);
    cells[GridCell.goal + Shape.outputGain] = 1 / unitMetres;
  }

  protected placeInput(placement: Placement): void {
    placement.position = this.parameters.values[Slot.inputPosition];
  }
}
