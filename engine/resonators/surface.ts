import { NEPERS_PER_DECAY, type Note } from '../context.js';
import type { ResonatorSetup } from '../families/part-type.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { FADE_END_RADIANS, Row, Setting } from '../kernels/layout.js';
import { TREBLE_HERTZ } from './loss.js';
import { ModalResonator } from './modal-resonator.js';
import { Placement } from './placement.js';
import { ShapeMemory } from './shape-memory.js';

/** These come first among a subclass's parameters, so their slots are the same in every list. */
export const TUNED_BANK_PARAMETERS = {
  detuneCents: parameter(0, -4800, 4800, 'cents', 'Moves the pitch.'),
  decaySeconds: parameter(3, 0.01, 120, 's', 'Time to fall by 60 dB through the loss that all modes share.'),
  trebleDecaySeconds: parameter(1, 0.002, 120, 's', 'The same for the loss that grows, at 3 kHz.'),
  lossExponent: parameter(1, 0.5, 3, '', 'The power of frequency by which that loss grows.'),
  lowCutHertz: parameter(0, 0, 20000, 'Hz', 'Modes below this are heard less, by 6 dB an octave.'),
  highCutHertz: parameter(1e5, 20, 1e5, 'Hz', 'Modes above this are heard less, by 6 dB an octave.'),
  inputPosition: parameter(0.383, 0.001, 0.999, '', 'If shared: where it is driven, along its length.'),
};
/** Then these, where it is heard at a point. */
export const LINE_PARAMETERS = {
  ...TUNED_BANK_PARAMETERS,
  pickupPosition: parameter(0.137, 0, 1, '', 'Where it is heard, as a share of the length.'),
  stereoSpread: parameter(0.1, 0, 1, '', 'If shared: how much further along the right channel listens.'),
};
/** Then these, where it has a width. */
export const SURFACE_PARAMETERS = {
  ...LINE_PARAMETERS,
  pickupAcross: parameter(0.419, 0, 1, '', 'Where it is heard, as a share of the width.'),
  inputAcross: parameter(0.293, 0.001, 0.999, '', 'If shared: where it is driven, across its width.'),
};
const Slot = slotsOf(SURFACE_PARAMETERS);

const LEAST_MARK = 1e-9;

interface SurfaceDescription {
  readonly pitchHertz?: number;
  readonly maxHertz: number;
}

/** What a subclass says of its modes, in about rising order. Voices may share the arrays. */
export interface SurfaceModes {
  /** Frequency over that of the tuned mode. */
  readonly ratios: Float64Array;
  /** Radians over the whole length. */
  readonly wavenumbers: Float64Array;
  /** Modal mass over half of `kilograms`; 1 where absent. */
  readonly masses?: Float64Array;
  /** Nepers per second beyond the common law of loss. */
  readonly losses?: Float64Array;
  /** Weight in the output; 1 where absent. */
  readonly strengths?: Float64Array;
}

/**
 * What plates, membranes, bars and sets of strings have in common: tuning, loss and being heard. Shapes
 * have a mean square of 1/2, as a string's do. The output is a point's velocity times `impedance`,
 * in newtons, so a blow is about as loud on a surface as on a string, whatever the mass.
 */
export abstract class Surface extends ModalResonator {
  /** Whether the parameters go on to those of `SURFACE_PARAMETERS`. */
  protected wide = true;
  /** Set by `measure`, with `lengthMetres`. */
  protected kilograms = Number.NaN;
  /** Set by `measure`: the pitch that size and material give, or 0 if the preset leaves that open. */
  protected materialHertz = Number.NaN;
  private readonly note: Note;
  protected readonly ear: number;
  private readonly fixedHertz: number;
  private readonly maxHertz: number;
  private readonly listener = new Placement();
  /** The length, and a weighted sum of the shapes where it is heard. If shapes change at all, they change there. */
  private readonly marks = new Float64Array(2);
  /** For the damper, and then for each port. */
  private readonly memories: ShapeMemory[];

  constructor(
    { context, parameters, note, ear, name, once }: ResonatorSetup,
    description: SurfaceDescription,
    protected readonly modes: SurfaceModes,
  ) {
    super(context, parameters, modes.ratios.length);
    this.note = note;
    this.ear = ear;
    this.memories = once(`shapes of ${name}, ${ear}`, () => [new ShapeMemory(modes.ratios.length)]);
    this.fixedHertz = description.pitchHertz ?? 0;
    this.maxHertz = Math.min(
      description.maxHertz,
      (FADE_END_RADIANS / (2 * Math.PI)) * context.sampleRateHertz,
    );
    this.bank.settings[Setting.readsIncrement] = 1;
  }

  override addPort(): Placement {
    this.memories[this.ports.length + 1] ??= new ShapeMemory(this.modes.ratios.length);
    return super.addPort();
  }

  /** Brings the size, the mass and `modes` up to date with the parameters. */
  protected abstract measure(): void;
  /** Writes each mode's shape at a point into a row. */
  protected abstract writePointShape(row: number, placement: Placement): void;

  protected writeModes(): void {
    const { values } = this.parameters;
    const { rows, settings, capacity } = this.bank;
    const { ratios, masses, losses } = this.modes;
    const step = this.context.stepSeconds;
    this.measure();
    const ownHertz = this.fixedHertz + this.materialHertz;
    const tunedHertz =
      (ownHertz > 0 ? ownHertz : this.note.pitchHertz) * 2 ** (values[Slot.detuneCents] / 1200);
    this.fundamentalHertz = tunedHertz;
    // That of the string with this pitch and this mass.
    this.impedance = 2 * this.kilograms * tunedHertz;

    const inverseMass = (2 * step * step) / this.kilograms;
    const sharedLoss = NEPERS_PER_DECAY / values[Slot.decaySeconds];
    const trebleLoss = NEPERS_PER_DECAY / values[Slot.trebleDecaySeconds];
    const exponent = values[Slot.lossExponent];
    // A mode that is ringing is never dropped: that would click. The kernels fade it near Nyquist.
    let count = Math.max(settings[Setting.modeCount], 1);
    while (count < ratios.length && tunedHertz * ratios[count] <= this.maxHertz) count++;
    settings[Setting.modeCount] = count;
    for (let mode = 0; mode < count; mode++) {
      const hertz = tunedHertz * ratios[mode];
      const loss = sharedLoss + trebleLoss * Math.exp(exponent * Math.log(hertz / TREBLE_HERTZ));
      rows[Row.angle * capacity + mode] = 2 * Math.PI * hertz * step;
      rows[Row.decay * capacity + mode] = (losses ? loss + losses[mode] : loss) * step;
      rows[Row.inverseMass * capacity + mode] = masses ? inverseMass / masses[mode] : inverseMass;
    }
    this.writePickup();
  }

  /** Writes how well each mode is heard into the pickup row. */
  protected writeHeardShape(): void {
    const { values } = this.parameters;
    const along = values[Slot.pickupPosition] + this.ear * values[Slot.stereoSpread];
    // Past the far edge, the point turns back.
    this.listener.position = 1 - Math.abs(1 - along);
    if (this.wide) this.listener.across = values[Slot.pickupAcross];
    this.writePointShape(Row.pickup, this.listener);
  }

  private writePickup(): void {
    const { values } = this.parameters;
    const { rows, settings, capacity } = this.bank;
    const { ratios, strengths } = this.modes;
    this.writeHeardShape();
    const scale = this.impedance * this.context.sampleRateHertz;
    const { marks, fundamentalHertz, lengthMetres } = this;
    let mark = 0;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      mark += (mode + 1) * rows[Row.pickup * capacity + mode];
      const hertz = fundamentalHertz * ratios[mode];
      const below = values[Slot.lowCutHertz] / hertz;
      const above = hertz / values[Slot.highCutHertz];
      // An increment overstates the centred velocity by 1 / cos(angle / 2).
      const exactness = Math.cos(Math.min(rows[Row.angle * capacity + mode], Math.PI) / 2);
      const weight = (scale * exactness) / Math.sqrt((1 + below * below) * (1 + above * above));
      rows[Row.pickup * capacity + mode] *= strengths ? weight * strengths[mode] : weight;
    }
    this.shapesKept = lengthMetres === marks[0] && mark === marks[1];
    marks[0] = lengthMetres;
    // Heard where nothing moves, it cannot tell.
    marks[1] = Math.abs(mark) > LEAST_MARK ? mark : Number.NaN;
  }

  protected writeShape(row: number, placement: Placement): void {
    const memory = this.memories[Math.max(row - Row.port + 1, 0)];
    if (memory.recall(this.bank, row, placement, this.marks)) return;
    this.writePointShape(row, placement);
    if (placement.widthMetres > 0) this.smear(row, placement);
    memory.keep(this.bank, row, placement, this.marks);
  }

  private smear(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { wavenumbers } = this.modes;
    // A contact that fades to each side, with the spread of an even one of this width.
    const smear = (placement.widthMetres / this.lengthMetres) ** 2 / 24;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      rows[row * capacity + mode] /= 1 + smear * wavenumbers[mode] * wavenumbers[mode];
    }
  }

  protected placeInput(placement: Placement): void {
    placement.position = this.parameters.values[Slot.inputPosition];
    if (this.wide) placement.across = this.parameters.values[Slot.inputAcross];
  }
}
