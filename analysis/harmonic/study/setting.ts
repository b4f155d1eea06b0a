// The model on which a study of one mode is made.

import { InputError } from '../../../engine/input-error.js';
import type { StructurePlan } from '../../../engine/plans/structure-plan.js';
import { ModalModel } from '../../reduction/modal-model.js';
import { candidateModes, type Reduction, reduceModes } from '../../reduction/reduce.js';
import { buildModel } from '../../structures/build.js';
import type { Model } from '../../structures/model.js';
import { Condensation } from '../../structures/shallow/condensation.js';
import { isShallow, type ShallowPlan, shallowModel } from '../../structures/shallow/index.js';
import { modesOfModel } from '../linear-modes.js';

export interface Setting {
  model: Model;
  /** The chosen mode, counted from 1 among the model's. */
  mode: number;
  linearHertz: number;
  /** Of a reduced model: which of the structure's modes each of its own is. */
  modeNumbers?: number[];
}

interface ModeChoice {
  mode: number;
  modeCount?: number;
  modes?: number[];
  harmonics?: number[];
  /** Unless the modes are chosen, those up to this pitch are kept too, given the mode's own. */
  alsoUpToHertz(linearHertz: number): number;
  onProgress?(share: number, stage: string): void;
}

/** Besides the 12 that the mode drives. A curved structure has even harmonics too, so each costs it far more. */
const MOST_NEIGHBOURS = { flat: 12, curved: 6 };
/** Of the 300 squares that 24 modes have, the rest move a pitch by hundredths of a cent. */
const MOST_SQUARES = 96;

function reduced(
  plan: ShallowPlan,
  { mode, modeCount, modes, alsoUpToHertz, onProgress }: ModeChoice,
): Reduction {
  if (modes && modeCount !== undefined)
    throw new InputError('give a list of modes or their count, but not both');
  if (modes && !modes.includes(mode))
    throw new InputError(`the list of modes must include mode ${mode}, which is studied`);
  const rising = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);
  const condensation = new Condensation(shallowModel(plan));
  const choice = modes ? { modes: rising(modes), onProgress } : { leadMode: mode, modeCount, onProgress };
  const all = candidateModes(condensation, choice);
  if (modes || modeCount !== undefined) return reduceModes(condensation, all, choice);
  // Symmetry keeps the mode from driving most of its neighbours, but they can still upset it or be driven.
  const driven = reduceModes(condensation, all, { leadMode: mode, squareCount: 0 }).modeNumbers;
  const topHertz = alsoUpToHertz(all[mode - 1].hertz);
  const neighbours = all
    .flatMap(({ hertz }, at) => (hertz <= topHertz && !driven.includes(at + 1) ? [at + 1] : []))
    .sort((a, b) => Math.abs(a - mode) - Math.abs(b - mode))
    .slice(0, MOST_NEIGHBOURS[condensation.model.strain.flat ? 'flat' : 'curved']);
  return reduceModes(condensation, all, {
    modes: rising([...driven, ...neighbours]),
    squareCount: MOST_SQUARES,
    onProgress,
  });
}

/** Throws `InputError`. */
export function settingOf(plan: StructurePlan, choice: ModeChoice): Setting {
  if (isShallow(plan)) {
    const reduction = reduced(plan, choice);
    const { modeNumbers, hertz } = reduction;
    const at = modeNumbers.indexOf(choice.mode);
    return { model: new ModalModel(reduction), mode: at + 1, linearHertz: hertz[at], modeNumbers };
  }
  if (choice.modes || choice.modeCount !== undefined) {
    throw new InputError(`a ${plan.type} is solved whole, so its modes cannot be chosen or counted`);
  }
  if (plan.type === 'shell' && !choice.harmonics) {
    throw new InputError(
      'a shell is solved whole, which takes minutes. State a shallow one as a "plate" with a "rise", ' +
        'or go ahead by listing a few harmonics, such as 0,1,2',
    );
  }
  const model = buildModel(plan);
  const own = modesOfModel(model, choice.mode)[choice.mode - 1];
  if (!own) throw new InputError(`it has only ${model.size} modes, so there is no mode ${choice.mode}`);
  return { model, mode: choice.mode, linearHertz: own.radiansPerSecond / (2 * Math.PI) };
}
