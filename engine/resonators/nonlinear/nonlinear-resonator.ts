import type { Note } from '../../context.js';
import type { BakedModes } from '../../families/nonlinear-schema.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { Setting } from '../../kernels/layout.js';
import { type Coupling, CouplingCell } from '../../kernels/nonlinear/layout.js';
import type { Placement } from '../placement.js';
import { SURFACE_PARAMETERS, Surface } from '../surface.js';
import { Auxiliary } from './auxiliary.js';
import { type ModeTable, modeTable, WAVE_FIELDS } from './mode-table.js';
import { Pace } from './pace.js';
import { loadPotential, saturationOf } from './potential.js';

export const NONLINEAR_PARAMETERS = {
  ...SURFACE_PARAMETERS,
  nonlinearity: parameter(1, 0, 30, '', 'It behaves as if it moved this many times as far. 0 is linear.'),
};
const Slot = slotsOf(NONLINEAR_PARAMETERS);

/** Of the highest coupled frequency: the fastest that a point alone may swing. */
const POINT_SHARE = 0.5;
/** Below this, the potential's scale would leave single precision. */
const LEAST_NONLINEARITY = 1e-3;

const keyHertz = (key: number): number => 440 * 2 ** ((key - 69) / 12);

/** The first mode's frequency over the key's. */
function keyRatioOf({ naturalKey, modes }: PartOf<'nonlinear'>): number {
  return naturalKey === undefined ? 1 : (modes as BakedModes).hertz[0] / keyHertz(naturalKey);
}

/**
 * Baked modes, coupled by the energy of stretching. Transposing it speeds up its time, as a stiffer material
 * would: the same deflection glides by the same interval on every key.
 */
export class NonlinearResonator extends Surface {
  readonly coupling: Coupling;
  private readonly table: ModeTable;
  private readonly auxiliary: Auxiliary;
  private readonly playing: Note;
  /** 0 where the surface's own rule gives the pitch. */
  private readonly keyRatio: number;
  private readonly pace: Pace;

  constructor(setup: ResonatorSetup, part: PartOf<'nonlinear'>) {
    const { context, name, preset, once } = setup;
    const [lowestHertz, highestHertz] = preset.range.map(
      (key) => part.pitchHertz ?? keyRatioOf(part) * keyHertz(key),
    );
    const table = once(`modes of ${name}`, () => modeTable(part, part.maxHertz / lowestHertz));
    super(setup, part, table);
    const potential = once(`potential of ${name}`, () =>
      loadPotential(context.kernels, table, part, part.maxCoupledHertz / lowestHertz),
    );
    this.table = table;
    this.playing = setup.note;
    this.keyRatio = part.naturalKey === undefined ? 0 : keyRatioOf(part);
    this.coupling = context.kernels.couple(this.bank.id, potential.id);
    this.pace = new Pace(context, this.coupling, table, part.maxCoupledHertz, highestHertz);
    const mostRatio = (POINT_SHARE * this.pace.maxCoupledHertz) / lowestHertz;
    this.coupling.cells[CouplingCell.saturation] = once(`saturation of ${name}`, () =>
      saturationOf(potential, table, mostRatio),
    );
    this.auxiliary = new Auxiliary(context, this.bank, this.coupling);
  }

  override clear(): void {
    super.clear();
    this.auxiliary.clear();
  }

  override update(rebuild: boolean): void {
    const { auxiliary } = this;
    let struck = rebuild;
    for (let port = 0; port < this.ports.length; port++) struck ||= this.ports[port].moved;
    super.update(rebuild);
    this.weigh();
    const wasActive = auxiliary.active;
    auxiliary.update(struck);
    if (wasActive || auxiliary.active) this.predicted = false;
    // The audit enters all that an update changes as supplied.
    this.lostJoules += auxiliary.heatJoules;
    this.suppliedJoules += auxiliary.heatJoules;
  }

  override storedJoules(): number {
    return super.storedJoules() + this.coupling.cells[CouplingCell.joules];
  }

  private weigh(): void {
    const hertz = this.fundamentalHertz * this.pitchRatio;
    const asked = this.parameters.values[Slot.nonlinearity];
    const nonlinearity = Math.max(asked, LEAST_NONLINEARITY);
    const { baked } = this.table;
    this.pace.hertz = hertz;
    this.pace.nonlinearity = nonlinearity;
    this.pace.update();
    this.auxiliary.strength = asked < LEAST_NONLINEARITY ? 0 : (hertz / baked.hertz[0] / nonlinearity) ** 2;
    this.auxiliary.nonlinearJoules =
      baked.kilograms * ((Math.PI * hertz * baked.unitMetres) / nonlinearity) ** 2;
  }

  protected measure(): void {
    this.kilograms = this.table.baked.kilograms;
    this.lengthMetres = this.table.baked.lengthMetres;
    this.materialHertz = this.keyRatio > 0 ? this.keyRatio * this.playing.pitchHertz : 0;
  }

  protected writePointShape(row: number, { position, across }: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { baked, shapes, waves } = this.table;
    const { columns, lines } = baked;
    const count = settings[Setting.modeCount];
    const column = Math.min(Math.floor(position * (columns - 1)), columns - 2);
    const line = Math.max(Math.min(Math.floor(across * (lines - 1)), lines - 2), 0);
    const right = position * (columns - 1) - column;
    const up = across * (lines - 1) - line;
    const near = line * columns + column;
    const far = lines > 1 ? near + columns : near;
    for (let mode = 0; mode < Math.min(count, shapes.length); mode++) {
      const shape = shapes[mode];
      const below = shape[near] + right * (shape[near + 1] - shape[near]);
      const above = shape[far] + right * (shape[far + 1] - shape[far]);
      rows[row * capacity + mode] = below + up * (above - below);
    }
    for (let mode = shapes.length, at = 0; mode < count; mode++, at += WAVE_FIELDS) {
      rows[row * capacity + mode] =
        Math.SQRT2 *
        Math.cos(waves[at] * position + waves[at + 1]) *
        Math.cos(waves[at + 2] * across + waves[at + 3]);
    }
  }
}
