import { NEPERS_PER_DECAY, type Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { Cell, MAX_FRAMES, Row, Setting } from '../../kernels/layout.js';
import { Random } from '../../random.js';
import { KeyStates } from '../../voices/key-states.js';
import { Control } from '../../voices/voice.js';
import { ModalResonator } from '../modal-resonator.js';
import { Slot as UnisonSlot } from './parameters.js';
import { scaleOf } from './scale.js';

export const OPEN_STRINGS_PARAMETERS = {
  coupling: parameter(
    0.3,
    0,
    1,
    '',
    'The share of the bridge’s motion under one key that reaches the others.',
  ),
  pedalShare: parameter(0.3, 0, 1, '', 'The share of that coupling left with the sustain pedal down.'),
  dampedSeconds: parameter(0.2, 0.005, 10, 's', 'Time to fall by 60 dB under a damper’s full weight.'),
};
const Slot = slotsOf(OPEN_STRINGS_PARAMETERS);

/** How long a damper takes to lift or land. */
const TRAVEL_SECONDS = 0.02;
/** The keys are looked at about every 5 ms. */
const TICKS_BETWEEN_LOOKS = 4;
/** A damped string is silent after this many of its decay times, and then costs nothing. */
const SILENT_AFTER_DECAYS = 1.5;
/** Bending a ringing string does work on it, which beyond this would swamp the note. */
const WIDEST_BEND_SEMITONES = 24;

interface OpenKey {
  readonly key: number;
  /** Its modes in the bank. */
  readonly first: number;
  readonly end: number;
  readonly damperShare: number;
  readonly stretchRatio: number;
}

interface OpenModes {
  /** From the top key down, so that the strings with no dampers come first. */
  readonly keys: OpenKey[];
  /** For each mode: its frequency over the first partial's, its loss in nepers per second, and its mass. */
  readonly ratios: number[];
  readonly losses: number[];
  readonly kilograms: number[];
  /** The force on the mode for a newton on the bridge, through the bridge's motion. */
  readonly couplings: number[];
  /** Newtons on the bridge for a unit of velocity, with which all the bridge's motion would reach the key. */
  readonly answers: number[];
}

function openModes(
  setup: ResonatorSetup,
  { strings, maxHertz, maxPartials }: PartOf<'openStrings'>,
): OpenModes {
  const modes: OpenModes = { keys: [], ratios: [], losses: [], kilograms: [], couplings: [], answers: [] };
  const scale = scaleOf(setup, strings);
  const random = new Random(1);
  const [lowKey, highKey] = setup.preset.range;
  for (let key = highKey; key >= lowKey; key--) {
    const { wire, values, admittances, stretchRatio } = scale[key];
    const first = modes.ratios.length;
    for (let partial = 1; partial <= Math.min(maxPartials, admittances.length / 2); partial++) {
      wire.selectLoss(partial);
      if (wire.partialHertz > maxHertz) break;
      const conductance =
        values[UnisonSlot.bridgeMobility] + values[UnisonSlot.bridgeCoupling] * admittances[2 * partial - 2];
      const bridgeLoss = (conductance * wire.newtons) / wire.lengthMetres;
      const kilograms = (wire.kilogramsPerMetre * wire.lengthMetres) / 2;
      modes.ratios.push(wire.partialHertz / wire.hertz);
      modes.losses.push(wire.ownLoss + bridgeLoss);
      modes.kilograms.push(kilograms);
      // At resonance the string holds the bridge still, by the share of its loss that the bridge causes.
      // An increment overstates the centred velocity by 1 / cos(angle / 2).
      const exactness = Math.cos(Math.PI * Math.min(wire.partialHertz * setup.context.stepSeconds, 0.5));
      // The bridge moves either way between one key's place and another's, so answers add in power.
      random.draw();
      const impedance = Math.sqrt(wire.newtons * wire.kilogramsPerMetre);
      modes.couplings.push(conductance * impedance);
      modes.answers.push(Math.sign(random.value) * impedance * exactness);
    }
    const damperShare = values[UnisonSlot.damperShare];
    modes.keys.push({ key, first, end: modes.ratios.length, damperShare, stretchRatio });
  }
  return modes;
}

/**
 * The strings of every key, moved one way by the bridge while their dampers are up. The force on the
 * bridge passes through, with theirs added. The left channel's copy does the work for both.
 */
export class OpenStrings extends ModalResonator {
  /** The engine fills this while `looking`, before `update`. */
  readonly states = new KeyStates();
  private readonly note: Note;
  private readonly modes: OpenModes;
  private readonly channels: OpenStrings[];
  private readonly leads: boolean;
  private readonly passing = new Float64Array(MAX_FRAMES);
  /** By key, as last written: the pitch, the damper's weight, and the share of the drive that it takes. */
  private readonly pitches = new Float64Array(this.states.hertz.length);
  private readonly weights = new Float64Array(this.pitches.length);
  private readonly drives = new Float64Array(this.pitches.length);
  private readonly dampedSeconds = new Float64Array(this.pitches.length);
  private ticks = 0;
  private bendSemitones = Number.NaN;
  /** The rows have changed since they were last retuned. */
  private stale = false;

  constructor(setup: ResonatorSetup, description: PartOf<'openStrings'>) {
    const modes = setup.once(`modes of ${setup.name}`, () => openModes(setup, description));
    super(setup.context, setup.parameters, setup.ear === 0 ? modes.ratios.length : 0);
    this.note = setup.note;
    this.modes = modes;
    this.leads = setup.ear === 0;
    this.channels = setup.once(`channels of ${setup.name}`, () => []);
    this.channels[setup.ear] = this;
    this.bank.settings[Setting.readsIncrement] = 1;
  }

  get looking(): boolean {
    return this.leads && this.ticks === 0;
  }

  override clear(): void {
    super.clear();
    this.ticks = 0;
  }

  override update(rebuild: boolean): void {
    if (!this.leads) return;
    const { cells, id } = this.bank;
    if (rebuild || this.looking) {
      this.followKeys(rebuild);
    }
    this.ticks = (this.ticks + 1) % TICKS_BETWEEN_LOOKS;
    const bend = this.note.sources[Control.bendSemitones];
    const damping = this.dampingPerSecond * this.context.stepSeconds;
    if (!this.stale && bend === this.bendSemitones && cells[Cell.damping] === damping) return;
    this.bendSemitones = bend;
    cells[Cell.pitchRatio] =
      2 ** (Math.min(Math.max(bend, -WIDEST_BEND_SEMITONES), WIDEST_BEND_SEMITONES) / 12);
    cells[Cell.damping] = damping;
    this.context.kernels.retune(id);
    this.stale = false;
  }

  override ring(frames: number): void {
    if (!this.leads) return;
    const { passing } = this;
    const { values } = this.parameters;
    // Open strings take nothing from the note that drives them, so many at once must each take less.
    const pedalled = (1 - values[Slot.pedalShare]) * (1 - this.note.damping);
    const coupling = values[Slot.coupling] * (1 - pedalled);
    const { input: leftInput, output: leftOutput } = this.bank;
    const { input: rightInput, output: rightOutput } = this.channels[1].bank;
    for (let frame = 0; frame < frames; frame++) {
      const left = leftInput[frame];
      passing[frame] = left;
      leftInput[frame] = coupling * (left + rightInput[frame]) * 0.5;
    }
    super.ring(frames);
    for (let frame = 0; frame < frames; frame++) {
      const answer = leftOutput[frame];
      leftOutput[frame] = passing[frame] + answer;
      rightOutput[frame] = rightInput[frame] + answer;
    }
  }

  // The rows are written key by key, in `followKeys`.
  protected writeModes(): void {}

  protected writeShape(): void {}

  protected placeInput(): void {}

  /** Moves each key's damper and follows its tuning. */
  private followKeys(jump: boolean): void {
    const { weights, drives, pitches, dampedSeconds } = this;
    const { damping, sounding, hertz } = this.states;
    const { keys } = this.modes;
    const seconds = TICKS_BETWEEN_LOOKS * this.context.tickSeconds;
    const most = jump ? 1 : seconds / TRAVEL_SECONDS;
    const silentSeconds = SILENT_AFTER_DECAYS * this.parameters.values[Slot.dampedSeconds];
    let count = 0;
    for (let index = 0; index < keys.length; index++) {
      const { key, end, damperShare } = keys[index];
      const wanted = damping[key] * damperShare;
      const last = weights[key];
      const weight = Math.abs(wanted - last) <= most ? wanted : last + Math.sign(wanted - last) * most;
      // A key that sounds is a voice, and must not answer itself.
      const drive = sounding[key] || hertz[key] === 0 ? 0 : 1 - weight;
      const damped = weight < 1 ? 0 : jump ? Number.POSITIVE_INFINITY : dampedSeconds[key] + seconds;
      dampedSeconds[key] = damped;
      if (damped < silentSeconds) count = end;
      const retuned = jump || hertz[key] !== pitches[key];
      if (!retuned && weight === last && drive === drives[key]) continue;
      weights[key] = weight;
      drives[key] = drive;
      pitches[key] = hertz[key];
      if (retuned) this.writeStrings(keys[index]);
      this.writeDamping(keys[index]);
      this.stale = true;
    }
    this.shortenTo(count);
  }

  private writeStrings({ key, first, end, stretchRatio }: OpenKey): void {
    const { ratios, kilograms, answers } = this.modes;
    const { stepSeconds } = this.context;
    const { rows, capacity } = this.bank;
    const lowest = 2 * Math.PI * Math.max(this.pitches[key], 1) * stretchRatio * stepSeconds;
    for (let mode = first; mode < end; mode++) {
      rows[Row.angle * capacity + mode] = lowest * ratios[mode];
      rows[Row.damper * capacity + mode] = 1;
      rows[Row.inverseMass * capacity + mode] = (stepSeconds * stepSeconds) / kilograms[mode];
      rows[Row.pickup * capacity + mode] = answers[mode] / stepSeconds;
    }
  }

  private writeDamping({ key, first, end }: OpenKey): void {
    const { losses, couplings } = this.modes;
    const { stepSeconds } = this.context;
    const { rows, capacity } = this.bank;
    const added = (this.weights[key] * NEPERS_PER_DECAY) / this.parameters.values[Slot.dampedSeconds];
    const drive = this.drives[key];
    for (let mode = first; mode < end; mode++) {
      rows[Row.decay * capacity + mode] = (losses[mode] + added) * stepSeconds;
      rows[Row.port * capacity + mode] = drive * couplings[mode];
    }
  }

  private shortenTo(count: number): void {
    const { rows, settings, capacity } = this.bank;
    for (let mode = count; mode < settings[Setting.modeCount]; mode++) {
      rows[mode] = 0;
      rows[Row.increment * capacity + mode] = 0;
    }
    this.stale ||= count > settings[Setting.modeCount];
    settings[Setting.modeCount] = count;
  }
}
