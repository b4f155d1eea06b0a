import { InputError } from '../../engine/input-error.js';
import { heightsOf } from '../folds/heights.js';
import { jumpReport } from '../folds/jumps.js';
import { type FoldsOptions, foldOptions, OWN_OPTIONS } from '../folds/options.js';
import { snapReport } from '../folds/snaps.js';
import { isOneLoad } from '../harmonic/study/drive.js';
import { orCancelled } from './cancelling.js';
import type { Report, Study, Subject, Watcher } from './study.js';

const firstOf = (given: Record<string, unknown>, kind: keyof typeof OWN_OPTIONS): string | undefined =>
  OWN_OPTIONS[kind].find((name) => given[name] !== undefined && given[name] !== false);

const options = foldOptions.superRefine((given, context) => {
  const refuse = (name: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [name], message });
  const [ofHeight, ofDrive] = [firstOf(given, 'height'), firstOf(given, 'drive')];
  if (ofHeight && given.vary === 'drive') refuse(ofHeight, 'is for varying the height, not the drive');
  else if (ofDrive && (ofHeight || given.vary === 'height'))
    refuse(ofDrive, 'is for varying the drive, not the height');
  if (!isOneLoad(given)) refuse('pascals', 'takes the place of a point force, so give only one of the two');
});

function run(subject: Subject, given: FoldsOptions, watcher: Watcher): Report {
  const plan = subject.structure();
  if (plan.type === 'membrane')
    return { summary: ['A membrane is taken as linear, so it has no fold.'], rows: [], plots: [] };
  const heights = heightsOf(plan, given.rise);
  const usual =
    firstOf(given, 'height') || (!firstOf(given, 'drive') && (heights?.ownMetres || heights?.otherMetres))
      ? 'height'
      : 'drive';
  if ((given.vary ?? usual) === 'drive') return jumpReport(subject.name, plan, given, watcher);
  if (!heights) {
    throw new InputError(
      `this ${plan.type} has no one height to vary; a beam, a plate, a shell’s cap or a cylindrical panel about its crest has`,
    );
  }
  return snapReport(subject.name, heights, given, watcher);
}

export const folds: Study<typeof options> = {
  description:
    'The load at which it snaps against its height, or the frequencies at which it jumps against the drive.',
  options,
  examples: [
    'tautline analyse folds examples/structures/arch.json',
    'tautline analyse folds examples/structures/dented-dome.json --rise 2',
    'tautline analyse folds examples/structures/square-plate.json --pascals 20 --drives 5,10',
  ],
  run: (subject, given, watcher) => orCancelled(() => run(subject, given, watcher)),
};
