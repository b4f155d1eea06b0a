// The modes of any model, and how the pitch of each begins to move as it grows.
import { addScaled, dot, scaled } from '../algebra/vectors.js';
import type { Model } from './model.js';
import { oriented, type PlacedMode } from './orient.js';
import { Condensation } from './shallow/condensation.js';
import { ShallowModel } from './shallow/shallow-model.js';
import { Subset } from './subset.js';
import { responder, SPARE_MODES, spectrumOf, type Vibration } from './vibration.js';

const RIGID_MOTIONS_IN_SPACE = 6;
/** Of the lowest mode's stiffness: enough to hold a loose structure under a load that balances. */
const HOLDING_SHARE = 1e-4;

function wholeVibration(model: Model): Vibration {
  return {
    stiffness: model.tangent(new Float64Array(model.size)),
    mass: model.mass,
    moving: new Subset(Array.from(model.scales, () => true)),
    uncoupled: false,
    mostRigid: RIGID_MOTIONS_IN_SPACE,
    refinement: 'give it more elements, or a membrane a higher "modeCount"',
  };
}

export class NaturalModes {
  /** In rising order: `count` of them, and `upTo` if it has so many. */
  readonly modes: PlacedMode[];
  /** How many rigid motions were left out. */
  readonly rigidCount: number;
  private readonly condensation?: Condensation;
  private readonly vibration: Vibration;
  private settle?: (loads: Float64Array[]) => void;

  constructor(
    private readonly model: Model,
    count: number,
    { upTo = count, onProgress }: { upTo?: number; onProgress?(share: number): void } = {},
  ) {
    this.condensation = model instanceof ShallowModel ? new Condensation(model) : undefined;
    this.vibration = this.condensation?.vibration() ?? wholeVibration(model);
    const { modes, rigidCount } = spectrumOf(this.vibration, count, { upTo: upTo + SPARE_MODES, onProgress });
    const shapes = modes.map(({ shape }) => shape);
    const completed = (this.condensation?.completed(shapes) ?? shapes).map((shape, at) => ({
      ...modes[at],
      shape,
    }));
    this.modes = oriented(model, completed).slice(0, upTo);
    this.rigidCount = rigidCount;
  }

  /**
   * The rise of ω² / ω0² for each square of the mode's amplitude, by Lindstedt's method. The quadratic forces
   * add a mean and an octave to the motion, and those act back on the mode beside the cubic force.
   */
  stiffening({ shape, hertz }: PlacedMode): number {
    const { model } = this;
    if (this.condensation?.fieldCount === 0) return 0;
    const rest = new Float64Array(model.size);
    const expansion = model.expand();
    const added = this.addedMotion(shape, hertz, expansion([rest, shape]));
    return (0.75 * dot(shape, expansion([rest, shape, added]))) / (2 * Math.PI * hertz) ** 2;
  }

  /** Two thirds of the steady response to the quadratic force, and one third of that at the octave. */
  private addedMotion(shape: Float64Array, hertz: number, quadratic: Float64Array): Float64Array {
    const { model, condensation, vibration } = this;
    if (model.odd) return new Float64Array(model.size);
    if (condensation?.model.strain.flat)
      return condensation.shiftsFor([condensation.model.strain.strainsOf(shape)])[0];
    const holding = this.rigidCount > 0 ? HOLDING_SHARE * (2 * Math.PI * this.modes[0].hertz) ** 2 : 0;
    this.settle ??= responder(vibration, holding);
    const [steady, octave] = [scaled(quadratic, -2 / 3), scaled(quadratic, -1 / 3)];
    this.settle([steady]);
    responder(vibration, -((4 * Math.PI * hertz) ** 2))([octave]);
    return addScaled(steady, 1, octave);
  }
}
