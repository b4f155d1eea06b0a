import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { FORMAT_VERSION } from '../../engine/instrument/schema.js';
import { type StructurePlan, structurePlan } from '../../engine/plans/structure-plan.js';
import { refuseNewerFormat } from '../../host-bridge/presets/chain.js';
import { explainIssues } from '../../host-bridge/presets/explain.js';
import { PresetError } from '../../host-bridge/presets/preset-error.js';
import { type JsonObject, PresetSource } from '../../host-bridge/presets/source.js';

const structureFileSchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds this schema.'),
  formatVersion: z.literal(FORMAT_VERSION).describe('The version of the file format.'),
  description: z.string().max(500).optional().describe('What it is, in a line.'),
  structure: structurePlan.describe('Its shape, material and supports.'),
});

interface StructureFile {
  description?: string;
  structure: StructurePlan;
}

/** Whether a file's data is meant as a structure rather than a preset. */
export function isStructureFile(data: JsonObject): boolean {
  return !('parts' in data || 'extends' in data);
}

/** Throws `InputError`, with one line for each problem. */
export function checkStructureFile(source: PresetSource): StructureFile {
  refuseNewerFormat(source);
  const { data, error } = structureFileSchema.safeParse(source.data);
  if (error) throw explainIssues(error.issues, source.data, [source], structureFileSchema);
  return data;
}

export function readStructureFile(path: string): StructureFile {
  return checkStructureFile(new PresetSource(path, undefined, 'structure file'));
}

/** The same check for a structure that a program hands over, which has no lines to point at. */
export function checkStructure(structure: unknown): StructurePlan {
  try {
    const text = JSON.stringify({ formatVersion: FORMAT_VERSION, structure });
    return checkStructureFile(new PresetSource('structure', text)).structure;
  } catch (error) {
    if (!(error instanceof PresetError)) throw error;
    throw new InputError(error.problems.map(({ message }) => message).join('\n'));
  }
}
