import type { Context, Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import type { PartOf } from '../../instrument/part-schema.js';
import type { Bank } from '../../kernels/kernels.js';
import { FADE_START_RADIANS, Row } from '../../kernels/layout.js';
import type { Placement } from '../placement.js';
import { CoupledPartial } from './coupled-partial.js';
import { MAX_STRINGS, Slot } from './parameters.js';
import { type ScaleKey, scaleOf } from './scale.js';
import { Wire } from './wire.js';

/** Mode 0 is silent. It stands for the give of all the partials that are left out. */
export const FIRST_MODE = 1;
/** Under a finely stepped hammer, this many more partials follow the rest, unheard. */
const HIDDEN_PARTIALS = 8;
const RESIDUAL_RADIANS = 0.84 * Math.PI;
const RESIDUAL_NEPERS = 0.1;
/** Mode 0's displacement under a steady force, for a unit of `Row.inverseMass`. */
const RESIDUAL_GIVE =
  Math.cosh(RESIDUAL_NEPERS) / (2 * (Math.cosh(RESIDUAL_NEPERS) - Math.cos(RESIDUAL_RADIANS)));
/** The partials left out are summed this far. */
const RESIDUAL_PARTIALS = 48;
/** The bridge may shift or damp a partial by this share of the fundamental; beyond it, partials would mix. */
const MOST_COUPLING = 0.02;
/** A partial's pitch is judged over about this long. */
const LISTENING_SECONDS = 0.5;
const CENT = Math.LN2 / 1200;

/** Writes a key's strings into a bank: for each partial, the upright modes and then the sideways ones. */
export class UnisonModes {
  readonly wire: Wire;
  strings = 1;
  partials = 0;
  /** Steps in each sample, for which `writeSteps` and `writeShape` work. */
  substeps = 1;
  private hidden = 0;
  private readonly context: Context;
  private readonly note: Note;
  private readonly values: Float64Array;
  private readonly scale: ScaleKey[];
  private readonly maxHertz: number;
  private readonly coupled = new CoupledPartial();
  private readonly weights: Float32Array;
  private readonly contrasts: Float32Array;
  /** Radians and nepers per second. */
  private readonly radians: Float64Array;
  private readonly bridgeLosses: Float32Array;
  private scaleKey: ScaleKey;

  constructor(
    setup: ResonatorSetup,
    private readonly description: PartOf<'unison'>,
    private readonly bank: Bank,
  ) {
    this.context = setup.context;
    this.note = setup.note;
    this.values = setup.parameters.values;
    this.wire = new Wire(this.values, setup.note);
    this.scale = scaleOf(setup, setup.name);
    this.scaleKey = this.scale[0];
    this.maxHertz = Math.min(
      description.maxHertz,
      FADE_START_RADIANS / (2 * Math.PI * setup.context.stepSeconds),
    );
    this.weights = new Float32Array(bank.capacity);
    this.contrasts = new Float32Array(bank.capacity);
    this.radians = new Float64Array(bank.capacity);
    this.bridgeLosses = new Float32Array(bank.capacity);
  }

  get count(): number {
    return FIRST_MODE + 2 * this.strings * this.partials + this.hidden;
  }

  /** Takes the note's strings, and as many of their partials as there is room for. */
  choose(): void {
    const { wire, note } = this;
    this.scaleKey = this.scale[Math.round(note.key)];
    this.strings = Math.round(this.values[Slot.strings]);
    wire.hertz = note.pitchHertz * this.scaleKey.stretchRatio;
    wire.tune();
    const most = Math.floor((this.description.maxModes - FIRST_MODE - HIDDEN_PARTIALS) / (2 * this.strings));
    for (this.partials = 1; this.partials < most; this.partials++) {
      wire.select(this.partials + 1);
      if (wire.partialHertz > this.maxHertz) break;
    }
  }

  /** Finds the normal modes, and writes their forces on the bridge. */
  solve(): void {
    const { wire } = this;
    wire.tune();
    for (let partial = 1; partial <= this.partials; partial++) {
      wire.select(partial);
      this.solvePlane(partial, 0);
      this.centre(partial);
      this.solvePlane(partial, 1);
    }
  }

  /** Writes the angles, losses and masses for the present length of step. */
  writeSteps(): void {
    const { rows, capacity } = this.bank;
    const { wire, radians, bridgeLosses, strings, partials } = this;
    const step = this.context.stepSeconds / this.substeps;
    const inverseMass = (2 * step * step) / (wire.kilogramsPerMetre * wire.lengthMetres);
    rows[Row.angle * capacity] = RESIDUAL_RADIANS;
    rows[Row.decay * capacity] = RESIDUAL_NEPERS;
    rows[Row.inverseMass * capacity] = inverseMass;
    this.hidden = 0;
    let mode = FIRST_MODE;
    for (let partial = 1; partial <= partials + (this.substeps > 1 ? HIDDEN_PARTIALS : 0); partial++) {
      wire.selectLoss(partial);
      const heard = partial <= partials;
      const angle = Math.min(2 * Math.PI * wire.partialHertz * step, FADE_START_RADIANS);
      if (!heard && angle >= RESIDUAL_RADIANS) break;
      if (!heard) this.hidden++;
      // This makes a mode's answer to an impulse exact.
      const exactness = Math.sin(angle) / angle;
      for (const end = mode + (heard ? 2 * strings : 1); mode < end; mode++) {
        rows[Row.angle * capacity + mode] = heard ? radians[mode] * step : angle;
        rows[Row.decay * capacity + mode] = (wire.ownLoss + (heard ? bridgeLosses[mode] : 0)) * step;
        rows[Row.inverseMass * capacity + mode] = inverseMass * exactness;
      }
    }
    rows.fill(0, Row.inverseMass * capacity + mode, (Row.inverseMass + 1) * capacity);
  }

  /** A port moves with the mean of the strings that it touches. A damper lies on all of them alike. */
  writeShape(row: number, placement: Placement): void {
    const { rows, capacity } = this.bank;
    const { strings, weights, contrasts, wire } = this;
    const first = row * capacity;
    const share = strings > 1 ? this.values[Slot.lastStringShare] : 1;
    const contrast = ((share - 1) / (strings - 1 + share)) * Math.sqrt(1 - 1 / strings);
    const upright = Math.cos(placement.angleRadians);
    const sideways = Math.sin(placement.angleRadians);
    // A contact that fades to each side like exp(-|x|), with the spread of an even one of this width.
    const smear = ((Math.PI * placement.widthMetres) / wire.lengthMetres) ** 2 / 24;
    const twiceCosine = 2 * Math.cos(Math.PI * placement.position);
    let previous = 0;
    let sine = Math.sin(Math.PI * placement.position);
    let missing = 0;
    const step = this.context.stepSeconds / this.substeps;
    const spread = Math.sqrt(1 / strings + contrast * contrast);
    for (let partial = 1, mode = FIRST_MODE; partial <= this.partials + RESIDUAL_PARTIALS; partial++) {
      const shape = sine / (1 + smear * partial * partial);
      wire.select(partial);
      const angle = 2 * Math.PI * wire.partialHertz * step;
      const inBank = partial <= this.partials + this.hidden;
      // As a contact feels it, a mode in the bank gives way by only (angle / 2) cot(angle / 2) of what it should.
      missing += shape * shape * (inBank ? 1 / 12 + (angle * angle) / 720 : 1 / (angle * angle));
      if (inBank && partial > this.partials) rows[first + mode++] = shape * spread;
      for (let index = 0; partial <= this.partials && index < 2 * strings; index++, mode++) {
        const reach = weights[mode] / strings + contrast * contrasts[mode];
        rows[first + mode] =
          row === Row.damper ? shape : shape * reach * (index < strings ? upright : sideways);
      }
      const next = twiceCosine * sine - previous;
      previous = sine;
      sine = next;
    }
    rows[first] = spread * Math.sqrt(missing / RESIDUAL_GIVE);
  }

  private solvePlane(partial: number, plane: number): void {
    const { rows, capacity } = this.bank;
    const { wire, values, coupled, strings } = this;
    const { offsets, admittances } = this.scaleKey;
    const radians = 2 * Math.PI * wire.partialHertz * (1 + plane * values[Slot.polarisationCents] * CENT);
    const reach = plane === 0 ? 1 : values[Slot.sidewaysCoupling];
    const at = Math.min(2 * partial, admittances.length) - 2;
    const real = values[Slot.bridgeMobility] + values[Slot.bridgeCoupling] * admittances[at];
    const imaginary = values[Slot.bridgeCoupling] * admittances[at + 1];
    const stiffness = (reach * reach * wire.newtons) / wire.lengthMetres;
    const excess = (strings * stiffness) / (MOST_COUPLING * 2 * Math.PI * wire.hertz);
    const scale = stiffness / Math.sqrt(1 + excess * excess * (real * real + imaginary * imaginary));
    coupled.couplingReal = scale * real;
    coupled.couplingImaginary = scale * imaginary;
    const width = strings > 1 ? radians * values[Slot.unisonCents] * CENT : 0;
    const row = MAX_STRINGS * ((2 * (partial - 1) + plane) % (offsets.length / MAX_STRINGS));
    for (let string = 0; string < strings; string++) coupled.offsets[string] = width * offsets[row + string];
    coupled.solve(strings);

    const force =
      (reach * wire.newtons * partial * Math.PI * (1 + wire.inharmonicity * partial * partial)) /
      wire.lengthMetres;
    const first = FIRST_MODE + (2 * (partial - 1) + plane) * strings;
    for (let index = 0, mode = first; index < strings; index++, mode++) {
      this.radians[mode] = radians + coupled.shifts[index];
      rows[Row.pickup * capacity + mode] = force * coupled.weights[index];
      this.weights[mode] = coupled.weights[index];
      this.contrasts[mode] = coupled.contrasts[index];
      this.bridgeLosses[mode] = coupled.losses[index];
    }
  }

  /** The bridge pulls a partial's pitch. Its modes keep their spacing, but what is heard of them is put in tune. */
  private centre(partial: number): void {
    const { radians, weights, bridgeLosses } = this;
    const first = FIRST_MODE + 2 * (partial - 1) * this.strings;
    const end = first + this.strings;
    let moment = 0;
    let total = 0;
    for (let mode = first; mode < end; mode++) {
      const heard = (weights[mode] ** 2 / (1 + bridgeLosses[mode] * LISTENING_SECONDS)) ** 2;
      moment += heard * radians[mode];
      total += heard;
    }
    const error = moment / total - 2 * Math.PI * this.wire.partialHertz;
    for (let mode = first; mode < end; mode++) radians[mode] -= error;
  }
}
