import { join } from 'node:path';
import { InputError } from '../../engine/input-error.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { listPresets, userPresetFolder } from '../../host-bridge/presets/catalogue.js';
import { mergeChain, readChain } from '../../host-bridge/presets/chain.js';
import { explainIssues } from '../../host-bridge/presets/explain.js';
import { PresetError } from '../../host-bridge/presets/preset-error.js';
import type { CheckedDraft, Draft, PresetData, Problem } from '../shared/protocol.js';

export function userPath(name: string): string | undefined {
  return listPresets().find((entry) => entry.source === 'user' && entry.name === name)?.path;
}

function problemsOf(error: unknown, path: string): Problem[] {
  if (!(error instanceof InputError)) throw error;
  if (!(error instanceof PresetError)) return [{ line: 1, column: 1, field: '', message: error.message }];
  return error.problems.map(({ file, ...problem }) => (file === path ? problem : { file, ...problem }));
}

/** Reads unsaved text as if it lay in the user's folder, where it will be saved. */
export function checkDraft({ name, text }: Draft): CheckedDraft & { preset?: Preset } {
  const path = userPath(name) ?? join(userPresetFolder(), '.draft.json');
  try {
    const chain = readChain(path, text);
    const data = mergeChain(chain) as PresetData;
    const inherited = chain.length > 1 ? mergeChain(chain.slice(1)) : {};
    const result = presetSchema.safeParse(data);
    if (result.success) return { data, inherited, problems: [], preset: result.data };
    const { issues } = result.error;
    const problems = problemsOf(explainIssues(issues, data, chain), path);
    // A broken rule between fields leaves each fit to show, unless it is a curve with no points.
    const showable = issues.every(({ code, path }) => code === 'custom' && !path.includes('byKey'));
    return { data: showable ? data : undefined, inherited, problems };
  } catch (error) {
    return { inherited: {}, problems: problemsOf(error, path) };
  }
}

export function requirePreset(draft: Draft): Preset {
  const { preset, problems } = checkDraft(draft);
  if (preset) return preset;
  throw new InputError(`Mend line ${problems[0].line} first: ${problems[0].message}`);
}
