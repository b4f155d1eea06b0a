import { parameter, slotsOf } from '../instrument/parameter-spec.js';
import { Random } from '../random.js';
import { PointExciter } from './contact.js';
import type { InteractionSetup } from './interaction.js';

export const PLUCK_PARAMETERS = {
  position: parameter(0.18, 0.005, 0.995, '', 'From the bridge, as a share of the length.'),
  across: parameter(0.5, 0.005, 0.995, '', 'On a surface: the other coordinate.'),
  widthMetres: parameter(0.008, 0, 0.1, 'm', 'The length of string that it touches.'),
  hardness: parameter(0.5, 0, 1, '', 'How suddenly it lets go.'),
  forceNewtons: parameter(2, 0, 200, 'N', 'The force at which it lets go.'),
  angleDegrees: parameter(45, 0, 90, '°', '0 pushes towards the body, 90 along it.'),
  drawSeconds: parameter(0.006, 0.0005, 0.1, 's', 'How long it draws the string aside.'),
  grip: parameter(2, 0, 20, '', 'How it damps what it touches, against the string’s impedance.'),
  scrape: parameter(0.02, 0, 1, '', 'The roughness of the force as the string slides off.'),
};
const Slot = slotsOf(PLUCK_PARAMETERS);

/** The time constant of letting go: a soft thumb at hardness 0, the edge of a nail at 1. */
const SOFTEST_SECONDS = 1e-3;
const HARDEST_SECONDS = 1e-5;
/** A plectrum's force falls in one quick stage. A finger's rolls off in two equal ones. */
const PLECTRUM_SECOND_STAGE = 0.15;
const SCRAPE_HERTZ = 4000;
const LET_GO = 1e-6;

/** A force that rises and then slips away, from a tip that damps the string for as long as it touches. */
export class Pluck extends PointExciter {
  private readonly random: Random;
  private readonly secondStageShare: number;
  /** From 0 to 1 while drawing. */
  private progress = Number.NaN;
  private progressPerFrame = Number.NaN;
  private firstStage = Number.NaN;
  private hold = Number.NaN;
  private firstStageKeeps = Number.NaN;
  private secondStageKeeps = Number.NaN;
  private peakNewtons = Number.NaN;
  private roughness = Number.NaN;
  private scrapeGain = Number.NaN;
  private readonly scrapeKeeps: number;

  constructor(setup: InteractionSetup, tool: 'finger' | 'plectrum') {
    super(setup);
    this.random = new Random(setup.seed);
    this.secondStageShare = tool === 'finger' ? 1 : PLECTRUM_SECOND_STAGE;
    this.scrapeKeeps = Math.exp(-2 * Math.PI * SCRAPE_HERTZ * setup.context.stepSeconds);
  }

  clear(): void {
    this.touching = false;
    this.roughness = 0;
    this.random.restart();
  }

  strike(): void {
    const { values } = this.parameters;
    const step = this.context.stepSeconds;
    const letGoSeconds = SOFTEST_SECONDS * (HARDEST_SECONDS / SOFTEST_SECONDS) ** values[Slot.hardness];
    this.placement.position = values[Slot.position];
    this.placement.across = values[Slot.across];
    this.placement.widthMetres = values[Slot.widthMetres];
    this.placement.angleRadians = (values[Slot.angleDegrees] * Math.PI) / 180;
    this.placement.moved = true;
    this.peakNewtons = values[Slot.forceNewtons];
    this.progress = 0;
    this.progressPerFrame = step / values[Slot.drawSeconds];
    this.firstStageKeeps = Math.exp(-step / letGoSeconds);
    this.secondStageKeeps = Math.exp(-step / (letGoSeconds * this.secondStageShare));
    // Gives the filtered noise the stated deviation at every sample rate.
    this.scrapeGain = values[Slot.scrape] * Math.sqrt(3 * (1 - this.scrapeKeeps ** 2));
    this.firstStage = 1;
    this.touching = true;
  }

  linearise(): void {
    const { progress } = this;
    if (progress < 1) {
      this.hold = progress * progress * (3 - 2 * progress);
      this.progress += this.progressPerFrame;
    } else {
      this.firstStage *= this.firstStageKeeps;
      this.hold = this.firstStage + this.secondStageKeeps * (this.hold - this.firstStage);
    }
    this.random.draw();
    this.roughness = this.scrapeKeeps * this.roughness + this.scrapeGain * this.random.value;
    this.terminal.sourceNewtons = this.peakNewtons * this.hold * (1 + this.roughness * this.hold);
    this.terminal.resistance = this.parameters.values[Slot.grip] * this.resonator.impedance * this.hold;
  }

  commit(): void {
    const travel = this.terminal.velocity * this.context.stepSeconds;
    this.suppliedJoules += this.terminal.sourceNewtons * travel;
    this.lostJoules += this.terminal.resistance * this.terminal.velocity * travel;
    if (this.progress >= 1 && this.hold < LET_GO && this.firstStage < LET_GO) this.touching = false;
  }

  storedJoules(): number {
    return 0;
  }
}
