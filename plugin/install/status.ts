import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../host-bridge/files/printable.js';
import { userPresetFolder } from '../../host-bridge/presets/catalogue.js';
import { type Menu, slotNames, userTuningFolder } from '../node/slots.js';
import { bundlesIn } from './bundles.js';
import { findProblem } from './install.js';

const HEADINGS: readonly [Menu, string][] = [
  ['instrument', 'Presets of Tautline'],
  ['effect', 'Presets of Tautline FX'],
  ['tuning', 'Tunings'],
];

/** What `tautline plugin status` prints. */
export function describeInstallation(folder?: string): string {
  const bundles = bundlesIn(folder).map(
    ({ path, library }) =>
      `${existsSync(join(path, library)) ? 'installed' : 'missing  '}  ${printable(path)}`,
  );
  const menus = HEADINGS.map(([menu, heading]) => [
    heading,
    ...slotNames(menu).flatMap((name, slot) =>
      name ? [`${String(slot).padStart(5)}  ${printable(name)}`] : [],
    ),
  ]);
  const folders = [`Your presets: ${userPresetFolder()}`, `Your tunings: ${userTuningFolder()}`];
  const problem = findProblem(folder);
  const verdict = problem ? `${problem} Run: tautline plugin install` : 'Up to date.';
  return [bundles, ...menus, folders, [verdict]].map((lines) => lines.join('\n')).join('\n\n');
}
