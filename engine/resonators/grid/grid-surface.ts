import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { GridCell, Shape } from '../../kernels/grid/layout.js';
import type { Placement } from '../placement.js';
import { GRID_PARAMETERS, GridResonator } from './grid-resonator.js';

export const GRID_SURFACE_PARAMETERS = {
  ...GRID_PARAMETERS,
  aspect: parameter(1.3, 0.25, 4, '', 'Its length over its width.'),
  widthRatio: parameter(1, 0.25, 4, '', 'Multiplies the width, and lets the pitch follow.'),
  kilogramsPerSquareMetre: parameter(0.26, 0.01, 100, 'kg/m²', 'Its mass.'),
  outputPosition: parameter(0.13, 0.01, 0.5, '', 'Where it is heard, as a share of the length.'),
  outputAcross: parameter(0.19, 0.01, 0.5, '', 'The same, as a share of the width.'),
  inputPosition: parameter(0.31, 0.001, 0.999, '', 'Where a pickup drives a shared surface.'),
  inputAcross: parameter(0.43, 0.001, 0.999, '', 'The same, as a share of the width.'),
};
const Slot = slotsOf(GRID_SURFACE_PARAMETERS);

/**
 * A rectangular membrane or plate, or anything between (Willemsen et al. 2022, §4). Its output is the
 * velocity at one point times its impedance, in newtons like a string's.
 */
export class GridSurface extends GridResonator {
  constructor(setup: ResonatorSetup, { maxPoints, pitchHertz }: PartOf<'gridSurface'>) {
    super(setup, setup.context.kernels.addGrid(maxPoints, maxPoints), pitchHertz ?? 0);
    this.fit.headroom = 0;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const aspect = values[Slot.aspect];
    const size = values[Slot.lengthMetres] * this.sizeRatio;
    const length = size * values[Slot.lengthRatio];
    const width = (size / aspect) * values[Slot.widthRatio];
    this.gridPorts.sidesMetres[0] = length;
    this.gridPorts.sidesMetres[1] = width;
    this.kilograms = values[Slot.kilogramsPerSquareMetre] * length * width;
    this.crowding = ((size / length) ** 2 + (size / width) ** 2) / (1 + aspect * aspect);
    this.fit.aspect = length / width;
  }

  protected finish(): void {
    const { values } = this.parameters;
    const { cells } = this.grid;
    const metresPerSecond = this.gridPorts.unitMetres * this.context.sampleRateHertz;
    cells[GridCell.goal + Shape.outputGain] = this.impedance * this.pitchRatio * metresPerSecond;
    cells[GridCell.goal + Shape.listening] = values[Slot.outputPosition];
    cells[GridCell.goal + Shape.listening + 1] = values[Slot.outputAcross];
  }

  protected placeInput(placement: Placement): void {
    placement.position = this.parameters.values[Slot.inputPosition];
    placement.across = this.parameters.values[Slot.inputAcross];
  }
}
