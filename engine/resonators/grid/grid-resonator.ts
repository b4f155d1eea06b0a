import { NEPERS_PER_DECAY, type Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import { glide } from '../../kernels/grid/glide.js';
import {
  type GridBank,
  GridCell,
  GridRow,
  GridSetting,
  SHAPE_LENGTH,
  Shape,
} from '../../kernels/grid/layout.js';
import { Cell, Setting } from '../../kernels/layout.js';
import { decayParameters } from '../loss.js';
import type { Placement } from '../placement.js';
import { Resonator } from '../resonator.js';
import { gridJoules, gridLossJoules, gridRow } from './energy.js';
import { GridFit } from './fit.js';
import { GridPorts } from './ports.js';

/** These come first in the parameters of every grid. */
export const GRID_PARAMETERS = {
  lengthMetres: parameter(
    0.65,
    0.01,
    10,
    'm',
    'Its length at the key’s pitch. The tension follows from both.',
  ),
  inharmonicity: parameter(
    3e-5,
    0,
    1000,
    '',
    'B: bending over tension in the first partial. From 100 up, a bar or plate.',
  ),
  detuneCents: parameter(0, -4800, 4800, 'cents', 'Moves the pitch away from the key’s, as a bend does.'),
  slide: parameter(0, 0, 1, '', 'How a bend is made: 0 by the tension, 1 by the size.'),
  lengthRatio: parameter(1, 0.25, 4, '', 'Multiplies the length, and lets the pitch follow.'),
  tensionRatio: parameter(1, 0.05, 20, '', 'Multiplies the tension, and lets the pitch follow.'),
  ...decayParameters(6, 1),
};
const Slot = slotsOf(GRID_PARAMETERS);

/** A simply supported resonator on a dynamic grid, which gains and loses points as its parameters move. */
export abstract class GridResonator extends Resonator {
  protected readonly fit: GridFit;
  readonly gridPorts: GridPorts;
  /** From `measure`: the mass, and the square of the first wavenumber over its value with no ratios. */
  protected kilograms = Number.NaN;
  protected crowding = Number.NaN;
  /** For `measure`: what multiplies every side. */
  protected sizeRatio = Number.NaN;
  private readonly note: Note;
  private live = false;
  private lastPitchRatio = Number.NaN;
  private lastDamping = Number.NaN;
  private audit = { increments: new Float64Array(0), glideFrames: 0, freeTravel: 0, crossCompliance: 0 };

  constructor(
    { context, parameters, note }: ResonatorSetup,
    readonly grid: GridBank,
    /** 0 follows the key. */
    private readonly fixedHertz: number,
  ) {
    super(context, parameters, grid);
    this.note = note;
    this.fit = new GridFit(context, grid);
    this.gridPorts = new GridPorts(grid, this.ports);
  }

  /** Sets the sides, `kilograms`, `crowding`, and the fit's aspect and headroom. */
  protected abstract measure(): void;
  /** Writes the output's goal and the stretch, once the fit and the ports' unit are known. */
  protected abstract finish(): void;
  /** Where a pickup's force enters when the resonator is shared. */
  protected abstract placeInput(placement: Placement): void;

  clear(): void {
    const { rows, cells, settings } = this.grid;
    if (this.live) rows.fill(0);
    cells[GridCell.auxiliary] = 0;
    cells[GridCell.reserve] = 0;
    settings[GridSetting.glideFrames] = 0;
    this.live = false;
    this.predicted = false;
  }

  update(rebuild: boolean): void {
    const steered = this.pitchRatio !== this.lastPitchRatio || this.dampingPerSecond !== this.lastDamping;
    const reshaping = rebuild || steered || this.parameters.changed || !this.live || !this.fit.settled;
    if (reshaping) this.reshape();
    if (this.gridPorts.write(reshaping) || reshaping) this.predicted = false;
  }

  private reshape(): void {
    const { cells, settings, maxLines } = this.grid;
    this.describe();
    this.fit.solve(!this.live);
    const lines = maxLines > 1 ? cells[GridCell.goal + Shape.intervals + 1] : 1;
    const pointKilograms = this.kilograms / (cells[GridCell.goal + Shape.intervals] * lines);
    this.gridPorts.unitMetres = this.context.stepSeconds / Math.sqrt(pointKilograms);
    this.finish();
    if (settings[Setting.driven]) this.placeInput(this.ports[0]);
    for (let slot = 0; !this.live && slot < SHAPE_LENGTH; slot++)
      cells[GridCell.shape + slot] = cells[GridCell.goal + slot];
    settings[GridSetting.glideFrames] = this.live ? this.context.tickFrames : 0;
    this.live = true;
    this.parameters.changed = false;
    this.lastPitchRatio = this.pitchRatio;
    this.lastDamping = this.dampingPerSecond;
  }

  private describe(): void {
    const { values } = this.parameters;
    const { fit } = this;
    const followsKey = this.fixedHertz === 0;
    const detuning = 2 ** (values[Slot.detuneCents] / 1200);
    const slid = (detuning * this.pitchRatio) ** values[Slot.slide];
    // Beyond the range the last one is made larger or smaller, so its tension stays sensible.
    this.sizeRatio = 1 / (slid * (followsKey ? this.note.beyondRange : 1));
    this.measure();
    const tension = values[Slot.tensionRatio] * this.crowding;
    const bending = values[Slot.inharmonicity] * this.crowding ** 2;
    const sharpening = Math.sqrt((tension + bending) / (1 + values[Slot.inharmonicity]));
    this.fundamentalHertz = (followsKey ? this.note.pitchHertz : this.fixedHertz) * detuning * sharpening;
    this.lengthMetres = this.gridPorts.sidesMetres[0];
    this.impedance = 2 * this.kilograms * this.fundamentalHertz;
    fit.hertz = this.fundamentalHertz * this.pitchRatio;
    fit.inharmonicity = (bending / tension) * slid * slid;
    fit.lossPerSecond = NEPERS_PER_DECAY / values[Slot.decaySeconds] + this.dampingPerSecond;
    fit.trebleDecaySeconds = values[Slot.trebleDecaySeconds];
  }

  storedJoules(): number {
    return this.live ? gridJoules(this.grid) : 0;
  }

  /** Holds the glide back, so that its work can be told from the sample's. */
  beforeAuditedSample(): void {
    if (!this.live) return;
    const { settings } = this.grid;
    this.audit = {
      increments: gridRow(this.grid, GridRow.increment),
      glideFrames: settings[GridSetting.glideFrames],
      freeTravel: 0,
      crossCompliance: 0,
    };
    settings[GridSetting.glideFrames] = 0;
    if (!settings[Setting.driven]) return;
    this.context.kernels.predict(this.grid.id);
    this.audit.freeTravel = this.grid.cells[Cell.freeTravel];
    this.audit.crossCompliance = this.grid.cells[Cell.crossCompliance];
  }

  afterAuditedSample(): void {
    if (!this.live) return;
    const { grid, audit } = this;
    const { cells, settings } = grid;
    const travel = gridRow(grid, GridRow.increment).map((value, at) => (value + audit.increments[at]) / 2);
    const loss = cells[GridCell.shape + Shape.loss];
    const leak = (cells[GridCell.reserve] * loss) / (1 - loss);
    this.lostJoules += gridLossJoules(grid, travel) + (cells[Cell.stretchModulus] * leak) / 2;
    if (settings[Setting.driven]) {
      const force = cells[Cell.force];
      const yielded = cells[Cell.compliance] * force - audit.crossCompliance * cells[Cell.tension];
      this.suppliedJoules += (force * (audit.freeTravel + yielded)) / 2;
    }
    settings[GridSetting.glideFrames] = audit.glideFrames;
    if (audit.glideFrames === 0) return;
    this.suppliedJoules -= gridJoules(grid);
    glide(grid);
    this.suppliedJoules += gridJoules(grid);
    this.predicted = false;
  }
}
