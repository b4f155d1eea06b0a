import { distance } from 'fastest-levenshtein';
import { printable } from '../files/printable.js';

const plain = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/[-_ ]/g, '');

/** The choice that `word` most likely meant: a near spelling, or else a longer name that holds it. */
export function closest(word: string, choices: readonly string[]): string | undefined {
  const wanted = plain(word);
  const [nearest] = choices
    .map((choice) => ({ choice, edits: distance(wanted, plain(choice)) }))
    .sort((a, b) => a.edits - b.edits);
  // Two swapped letters count as two edits.
  const allowedEdits = wanted.length < 3 ? 1 : Math.max(2, Math.floor(wanted.length / 3));
  if (nearest && nearest.edits <= allowedEdits) return nearest.choice;
  if (wanted.length < 3) return undefined;
  return choices.find((choice) => plain(choice).includes(wanted));
}

/** A sentence to append to an error, with its leading space, or nothing if no choice is near. */
export function didYouMean(word: unknown, choices: readonly string[]): string {
  const choice = typeof word === 'string' ? closest(word, choices) : undefined;
  return choice === undefined ? '' : ` Did you mean "${printable(choice)}"?`;
}
