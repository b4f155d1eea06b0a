// Finds what is to be analysed: a structure file, or one part of a preset.

import { basename } from 'node:path';
import { bendingPlan } from '../../engine/families/bent-schema.js';
import { InputError } from '../../engine/input-error.js';
import { isExciter, isResonator, partsWhere } from '../../engine/instrument/roles.js';
import { type Preset, presetSchema } from '../../engine/instrument/schema.js';
import { type StructurePlan, structurePlan } from '../../engine/plans/structure-plan.js';
import { printable } from '../../host-bridge/files/printable.js';
import { findPreset, PRESET_EXTENSION } from '../../host-bridge/presets/catalogue.js';
import { mergeChain, readChain } from '../../host-bridge/presets/chain.js';
import { explainIssues } from '../../host-bridge/presets/explain.js';
import { eitherOf, valueAt } from '../../host-bridge/presets/field-rules.js';
import { PresetSource } from '../../host-bridge/presets/source.js';
import { didYouMean } from '../../host-bridge/presets/suggest.js';
import { structureOfPart } from './part-structure.js';
import { checkStructureFile, isStructureFile } from './structure-file.js';
import type { Subject } from './study.js';

export interface PartChoice {
  /** By default, the part that the first exciter plays. */
  part?: string;
  /** By default, the middle of the preset's range. */
  key?: number;
}

export function structureSubject(name: string, plan: StructurePlan, { part, key }: PartChoice): Subject {
  if (part !== undefined || key !== undefined) {
    throw new InputError(`${printable(name)} is a structure, and only a preset has parts and keys`);
  }
  return {
    name,
    structure: () => plan,
    part() {
      throw new InputError(`${printable(name)} is a structure, and this analysis takes a preset`);
    },
  };
}

export function presetSubject(presetName: string, preset: Preset, choice: PartChoice): Subject {
  const resonators = partsWhere(preset, isResonator).map(([name]) => name);
  const name = choice.part ?? partsWhere(preset, isExciter)[0]?.[1].on ?? resonators[0];
  if (name === undefined) throw new InputError(`${printable(presetName)} has no part that vibrates`);
  if (!resonators.includes(name)) {
    const hint = didYouMean(name, resonators) || ` Choose ${eitherOf(resonators)}.`;
    throw new InputError(printable(`${presetName} has no resonator named "${name}".${hint}`));
  }
  const key = choice.key ?? Math.round((preset.range[0] + preset.range[1]) / 2);
  const remarks: string[] = [];
  const described = preset.parts[name];
  return {
    name: presetName,
    remarks,
    bending: described.type === 'bent' ? described.bending : undefined,
    structure() {
      const { plan, remark } = structureOfPart(preset, name, key);
      const place = 'structure' in described ? '' : ` at key ${key}`;
      remarks[0] = [`${presetName}, part "${name}"${place}.`, remark].filter(Boolean).join(' ');
      return plan;
    },
    part: () => ({ preset, name, key }),
  };
}

/** Also gives the files that were read. */
export function openSubject(nameOrPath: string, choice: PartChoice): Subject & { files: string[] } {
  const path = findPreset(nameOrPath);
  const name = basename(path).replace(PRESET_EXTENSION, '');
  const source = new PresetSource(path, undefined, 'preset or structure');
  if (isStructureFile(source.data)) {
    return { ...structureSubject(name, checkStructureFile(source).structure, choice), files: [path] };
  }
  const chain = readChain(path);
  const data = mergeChain(chain);
  const parsed = presetSchema.safeParse(data);
  const files = chain.map((link) => link.path);
  if (parsed.success) return { ...presetSubject(name, parsed.data, choice), files };
  // An author tries a shape out before baking it.
  const [, part] = parsed.error.issues[0].path as string[];
  const structure = valueAt(data, ['parts', part, 'structure']);
  const isUnbaked = parsed.error.issues.every((issue) => issue.code === 'custom' && issue.params?.unbaked);
  if (!isUnbaked || !structure || (choice.part ?? part) !== part)
    throw explainIssues(parsed.error.issues, data, chain);
  const isBent = valueAt(data, ['parts', part, 'type']) === 'bent';
  const bending = isBent ? bendingPlan.parse(valueAt(data, ['parts', part, 'bending']) ?? {}) : undefined;
  return { ...structureSubject(name, structurePlan.parse(structure), {}), bending, files };
}
