import { NEPERS_PER_DECAY, type Note } from '../../context.js';
import type { ResonatorSetup } from '../../families/part-type.js';
import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import type { PartOf } from '../../instrument/part-schema.js';
import { Setting } from '../../kernels/layout.js';
import type { Placement } from '../placement.js';
import { SURFACE_PARAMETERS, Surface } from '../surface.js';
import { type BendTable, bendTable, POINT_COUNT, POINTS_ACROSS, POINTS_ALONG } from './table.js';

export const BENT_PARAMETERS = {
  ...SURFACE_PARAMETERS,
  pickupPosition: parameter(0.5, 0, 1, '', 'Where it is heard, as a share of the played stretch.'),
  pickupAcross: parameter(0.05, 0, 1, '', 'Where it is heard, as a share of the width.'),
  heldDecaySeconds: parameter(
    0.012,
    0.002,
    120,
    's',
    'Time to fall by 60 dB for a mode that lay wholly under the hands. Each has its share of that loss.',
  ),
};
const Slot = slotsOf(BENT_PARAMETERS);

/**
 * A bow sets its force by the impedance, as for a string whose corner it must carry round. One long-ringing
 * mode needs this share of that, so the usual pressures are clean here too.
 */
const BOWED_SHARE = 0.025;

/**
 * A shell that is bent until its tuned mode has the pitch, with every mode's frequency, loss and shape read
 * from the table at that bend. Beyond the table's ends the last bend is transposed.
 */
export class Bent extends Surface {
  private readonly table: BendTable;
  private readonly losses: Float64Array;
  private readonly played: Note;
  private readonly ownHertz: number;
  /** The bend lies `share` of the way from this one of the table to the next. */
  private below = 0;
  private share = Number.NaN;
  private bentForRatio = Number.NaN;

  constructor(setup: ResonatorSetup, { modes, pitchHertz }: PartOf<'bent'>) {
    if (modes === undefined) throw new TypeError(`"${setup.name}" has not been baked.`);
    const table = setup.once(`modes of ${setup.name}`, () => bendTable(modes));
    const [ratios, wavenumbers, losses] = [0, 0, 0].map(() => new Float64Array(table.modeCount));
    super(setup, { pitchHertz, maxHertz: Number.POSITIVE_INFINITY }, { ratios, wavenumbers, losses });
    this.table = table;
    this.losses = losses;
    this.played = setup.note;
    this.ownHertz = pitchHertz ?? 0;
    this.lengthMetres = modes.lengthMetres;
    this.materialHertz = 0;
  }

  /** The wheel and the vibrato bend the shell too, where on other parts they only scale the frequencies. */
  override update(rebuild: boolean): void {
    super.update(rebuild || this.pitchRatio !== this.bentForRatio);
  }

  protected override writeModes(): void {
    super.writeModes();
    this.impedance *= BOWED_SHARE;
  }

  protected measure(): void {
    const { values } = this.parameters;
    const { pitches, kilograms, intervals, heldShares, modeCount } = this.table;
    const hertz = (this.ownHertz > 0 ? this.ownHertz : this.played.pitchHertz) * this.pitchRatio;
    const pitch = Math.log(hertz) + (values[Slot.detuneCents] / 1200) * Math.LN2;
    let below = 0;
    while (below < pitches.length - 2 && pitches[below + 1] <= pitch) below++;
    const share = Math.min(Math.max((pitch - pitches[below]) / (pitches[below + 1] - pitches[below]), 0), 1);
    this.below = below;
    this.share = share;
    this.bentForRatio = this.pitchRatio;

    this.kilograms = 2 * (kilograms[below] + share * (kilograms[below + 1] - kilograms[below]));
    const heldLoss = NEPERS_PER_DECAY / values[Slot.heldDecaySeconds];
    for (let mode = 0, at = below * modeCount; mode < modeCount; mode++, at++) {
      this.modes.ratios[mode] = Math.exp(intervals[at] + share * (intervals[at + modeCount] - intervals[at]));
      this.losses[mode] = heldLoss * (heldShares[at] + share * (heldShares[at + modeCount] - heldShares[at]));
    }
  }

  protected writePointShape(row: number, placement: Placement): void {
    const { rows, settings, capacity } = this.bank;
    const { shapes, modeCount } = this.table;
    const along = placement.position * (POINTS_ALONG - 1);
    const across = placement.across * (POINTS_ACROSS - 1);
    const line = Math.min(Math.floor(along), POINTS_ALONG - 2);
    const column = Math.min(Math.floor(across), POINTS_ACROSS - 2);
    const forward = along - line;
    const sideways = across - column;
    for (let mode = 0; mode < settings[Setting.modeCount]; mode++) {
      let shape = 0;
      for (let next = 0; next < 2; next++) {
        const near = ((this.below + next) * modeCount + mode) * POINT_COUNT + line * POINTS_ACROSS + column;
        const far = near + POINTS_ACROSS;
        const first = shapes[near] + sideways * (shapes[near + 1] - shapes[near]);
        const second = shapes[far] + sideways * (shapes[far + 1] - shapes[far]);
        shape += (next === 0 ? 1 - this.share : this.share) * (first + forward * (second - first));
      }
      rows[row * capacity + mode] = shape;
    }
  }
}
