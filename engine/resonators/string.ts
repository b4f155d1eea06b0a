import { type Context, NEPERS_PER_DECAY, type Note } from '../context.js';
import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import type { Parameters } from '../instrument/parameters.js';
import type { PartOf } from '../instrument/part-schema.js';
import { Cell, FADE_END_RADIANS, Row, Setting } from '../kernels/layout.js';
import { type BridgeConductance, CONDUCTANCE_LOG_FIRST, CONDUCTANCE_PER_NEPER } from './body-modes.js';
import { decayParameters, TREBLE_HERTZ } from './loss.js';
import { ModalResonator } from './modal-resonator.js';
import type { Placement } from './placement.js';

export const STRING_PARAMETERS = {
  lengthMetres: parameter(0.65, 0.01, 10, 'm', 'The length that vibrates.'),
  kilogramsPerMetre: parameter(0.002, 1e-5, 1, 'kg/m', 'Its mass. The tension follows from the pitch.'),
  inharmonicity: parameter(3e-5, 0, 1, '', 'B: stiffness puts partial n at n √(1 + B n²).'),
  detuneCents: parameter(0, -4800, 4800, 'cents', 'Moves the pitch away from the key’s.'),
  ...decayParameters(6, 1),
  lossExponent: parameter(2, 0.5, 3, '', 'The power of frequency by which that loss grows.'),
  stretchNewtons: parameter(
    0,
    0,
    1e6,
    'N',
    'EA: how much stretching raises the tension. 0 is linear, and cheaper.',
  ),
  polarisationCents: parameter(1, 0, 100, 'cents', 'The gap between the two planes, which makes them beat.'),
  sidewaysCoupling: parameter(0.3, 0, 1, '', 'How well motion along the body reaches the bridge.'),
  bridgeCoupling: parameter(1, 0, 4, '', 'Scales the energy lost into `bridge`.'),
  // The cello G string of Matusiak, Chatziioannou and van Walstijn (2025), Table 2.
  torsionSpeedRatio: parameter(6.19, 1, 20, '', 'The speed of twisting waves over that of transverse ones.'),
  torsionImpedanceRatio: parameter(1.31, 0.2, 20, '', 'Likewise their impedance, at the string’s surface.'),
  torsionDampingRatio: parameter(0.0172, 0, 0.5, '', 'The loss of each twisting mode: 1 / 2Q.'),
  inputPosition: parameter(0.02, 0.001, 0.999, '', 'Where a pickup drives a shared string.'),
};
const Slot = slotsOf(STRING_PARAMETERS);

/**
 * A simply supported stiff string (Russo, Bilbao and Ducceschi 2024, §3.4), with shapes sin(nπx/L). The
 * bank holds the torsional modes, if any, and then the planes of each partial side by side. Its output is
 * the force on the bridge, in newtons.
 */
export class StiffString extends ModalResonator {
  private readonly planes: number;
  private readonly torsionPartials: number;
  private readonly maxPartials: number;
  private readonly maxHertz: number;
  /** 0 where the preset gives none. */
  private readonly fixedHertz: number;
  private readonly fixedNewtons: number;

  constructor(
    context: Context,
    parameters: Parameters,
    private readonly note: Note,
    description: PartOf<'string'>,
    private readonly conductance: BridgeConductance,
  ) {
    super(
      context,
      parameters,
      description.torsionPartials + description.polarisations * description.maxPartials,
    );
    this.torsionPartials = description.torsionPartials;
    this.planes = description.polarisations;
    this.maxPartials = description.maxPartials;
    this.maxHertz = Math.min(
      description.maxHertz,
      (FADE_END_RADIANS / (2 * Math.PI)) * context.sampleRateHertz,
    );
    this.fixedHertz = description.pitchHertz ?? 0;
    this.fixedNewtons = description.tensionNewtons ?? 0;
  }

  protected writeModes(): void {
    const { values } = this.parameters;
    const { rows, cells, settings, capacity } = this.bank;
    const { planes, conductance } = this;
    const step = this.context.stepSeconds;
    const density = values[Slot.kilogramsPerMetre];
    const inharmonicity = values[Slot.inharmonicity];

    // Beyond the range the last string is made longer or shorter, so its tension stays sensible.
    const followsKey = this.fixedHertz === 0 && this.fixedNewtons === 0;
    const length = values[Slot.lengthMetres] / (followsKey ? this.note.beyondRange : 1);
    const sharpness = Math.sqrt(1 + inharmonicity);
    const tensionHertz = (Math.sqrt(this.fixedNewtons / density) / (2 * length)) * sharpness;
    const hertz = followsKey ? this.note.pitchHertz : this.fixedHertz + tensionHertz;
    this.fundamentalHertz = hertz * 2 ** (values[Slot.detuneCents] / 1200);
    // The first partial, stiffness included, is what is tuned.
    const flexibleHertz = this.fundamentalHertz / sharpness;
    this.shapesKept = length === this.lengthMetres;
    this.lengthMetres = length;
    this.impedance = density * 2 * length * flexibleHertz;
    const tension = this.impedance ** 2 / density;
    cells[Cell.stretchModulus] = values[Slot.stretchNewtons] / (4 * length);

    const inverseMass = (step * step * 2) / (density * length);
    const sharedLoss = NEPERS_PER_DECAY / values[Slot.decaySeconds];
    const trebleLoss = NEPERS_PER_DECAY / values[Slot.trebleDecaySeconds];
    const bridgeLoss = (values[Slot.bridgeCoupling] * tension) / length;
    const split = planes === 2 ? 2 ** (values[Slot.polarisationCents] / 2400) : 1;
    // A mode that is ringing is never dropped: that would click. The kernels fade it near Nyquist.
    const ringing = settings[Setting.modeCount];
    let mode = this.torsionPartials;
    for (let partial = 1; partial <= this.maxPartials; partial++) {
      const partialHertz = flexibleHertz * partial * Math.sqrt(1 + inharmonicity * partial * partial);
      if (partialHertz > this.maxHertz && mode >= ringing && partial > 1) break;
      const angle = 2 * Math.PI * partialHertz * step;
      const logHertz = Math.log(partialHertz);
      const ownLoss =
        sharedLoss + trebleLoss * Math.exp(values[Slot.lossExponent] * (logHertz - Math.log(TREBLE_HERTZ)));
      const bin = Math.round((logHertz - CONDUCTANCE_LOG_FIRST) * CONDUCTANCE_PER_NEPER);
      const drain = bridgeLoss * conductance[Math.min(Math.max(bin, 0), conductance.length - 1)];
      // The scheme gets a mode's velocity right, and overstates its displacement by angle / sin(angle).
      const exactness = Math.sin(Math.min(angle, FADE_END_RADIANS)) / angle;
      const wavenumber = (partial * Math.PI) / length;
      const force = tension * wavenumber * (1 + inharmonicity * partial * partial) * exactness;
      for (let plane = 0; plane < planes; plane++, mode++) {
        const coupling = plane === 0 ? 1 : values[Slot.sidewaysCoupling];
        rows[Row.angle * capacity + mode] = plane === 0 ? angle / split : angle * split;
        rows[Row.decay * capacity + mode] = (ownLoss + drain * coupling * coupling) * step;
        rows[Row.inverseMass * capacity + mode] = inverseMass;
        rows[Row.pickup * capacity + mode] = force * coupling;
        rows[Row.stretch * capacity + mode] = ((wavenumber * wavenumber * length) / 2) * exactness;
      }
    }
    settings[Setting.modeCount] = mode;
    this.writeTorsion();
  }

  /**
   * Matusiak et al. (2025), eq. 40, with the twist measured as the travel of the string's surface. The
   * modes neither stretch the string nor reach the bridge.
   */
  private writeTorsion(): void {
    const { values } = this.parameters;
    const { rows, capacity } = this.bank;
    const step = this.context.stepSeconds;
    const density = values[Slot.kilogramsPerMetre];
    const waveSpeed = (values[Slot.torsionSpeedRatio] * this.impedance) / density;
    const kilograms =
      ((values[Slot.torsionImpedanceRatio] * this.impedance) / waveSpeed) * (this.lengthMetres / 2);
    for (let mode = 0; mode < this.torsionPartials; mode++) {
      const angle = ((mode + 1) * Math.PI * waveSpeed * step) / this.lengthMetres;
      rows[Row.angle * capacity + mode] = angle;
      rows[Row.decay * capacity + mode] = angle * values[Slot.torsionDampingRatio];
      rows[Row.inverseMass * capacity + mode] = (step * step) / kilograms;
    }
  }

  protected writeShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const phase = Math.PI * placement.position;
    const twiceCosine = 2 * Math.cos(phase);
    // A contact that fades to each side like exp(-|x|), with the spread of an even one of this width.
    const smear = ((Math.PI * placement.widthMetres) / this.lengthMetres) ** 2 / 24;
    const sideways = Math.sin(placement.angleRadians);
    const upright = this.planes === 2 ? Math.cos(placement.angleRadians) : 1;
    let previous = 0;
    let sine = Math.sin(phase);
    const { planes, torsionPartials } = this;
    const first = row * capacity;
    const end = first + settings[Setting.modeCount];
    for (
      let partial = 1, at = first + torsionPartials;
      at < end || partial <= torsionPartials;
      partial++, at += planes
    ) {
      const shape = sine / (1 + smear * partial * partial);
      if (partial <= torsionPartials) rows[first + partial - 1] = placement.twists ? shape : 0;
      if (at < end) rows[at] = shape * upright;
      if (at < end && planes === 2) rows[at + 1] = shape * sideways;
      const next = twiceCosine * sine - previous;
      previous = sine;
      sine = next;
    }
  }

  protected placeInput(placement: Placement): void {
    placement.position = this.parameters.values[Slot.inputPosition];
  }
}
