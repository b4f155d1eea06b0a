// Recomputes what a preset stores from its descriptions, and writes it into the preset's own file.
import { statSync } from 'node:fs';
import type { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { presetSchema } from '../../engine/instrument/schema.js';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import { printable } from '../../host-bridge/files/printable.js';
import { readBytes } from '../../host-bridge/files/read-bytes.js';
import { findPreset } from '../../host-bridge/presets/catalogue.js';
import { mergeChain, readChain } from '../../host-bridge/presets/chain.js';
import { explainIssues } from '../../host-bridge/presets/explain.js';
import { PresetError } from '../../host-bridge/presets/preset-error.js';
import { isObject, type JsonObject, type PresetSource } from '../../host-bridge/presets/source.js';
import type { Baker } from './baker.js';
import { BAKERS } from './bakers.js';
import { setField } from './set-field.js';

const LIMIT_MEGABYTES = 2;

interface Job {
  name: string;
  part: JsonObject;
  baker: Baker;
}

export interface BakeResult {
  path: string;
  /** A part with no summary inherits results that are up to date. */
  parts: { name: string; summary?: string }[];
}

function jobsIn({ parts }: JsonObject): Job[] {
  return Object.entries(isObject(parts) ? parts : {}).flatMap(([name, part]) => {
    const baker = isObject(part) && BAKERS.get(part.type);
    return baker && baker.source in part ? [{ name, part, baker }] : [];
  });
}

function isMendedBy({ name, baker }: Job, issue: z.core.$ZodIssue): boolean {
  const [, part, field] = issue.path;
  return part === name && (field === baker.target || (issue.code === 'custom' && issue.params?.unbaked));
}

/** Places a solver's complaint at the description, in the first file that has it. */
function refusal({ name, baker }: Job, chain: PresetSource[], reason: string): PresetError {
  const field = ['parts', name, baker.source];
  const source = chain.find((candidate) => candidate.has(field)) ?? chain[0];
  return new PresetError([source.problem(field, `${field.join('.')} cannot be baked: ${reason}.`)]);
}

/** Throws `InputError`, and then has changed nothing. */
export function bakePreset(
  nameOrPath: string,
  onProgress: (part: string, share: number) => void,
): BakeResult {
  const path = findPreset(nameOrPath);
  const chain = readChain(path);
  const shown = printable(path);
  if (!statSync(path).isFile()) throw new InputError(`cannot bake ${shown}: it is not an ordinary file`);
  const original = readBytes(path, 'preset', LIMIT_MEGABYTES);
  const data = mergeChain(chain);
  const jobs = jobsIn(data);
  const issues = presetSchema.safeParse(data).error?.issues ?? [];
  const mistakes = issues.filter((issue) => !jobs.some((job) => isMendedBy(job, issue)));
  if (mistakes.length > 0) throw explainIssues(mistakes, data, chain);
  if (jobs.length === 0) {
    const wanted = [...BAKERS].map(([type, { source }]) => `a ${type} with a "${source}"`).join(' or ');
    throw new InputError(`${shown} has nothing to bake; that takes ${wanted}`);
  }

  let bytes = original;
  const parts = jobs.map((job) => {
    const { name, part, baker } = job;
    const target = ['parts', name, baker.target];
    if (!chain[0].has(target) && !issues.some((issue) => isMendedBy(job, issue))) return { name };
    try {
      onProgress(name, 0);
      const { stored, summary } = baker.bake(part[baker.source], (share) => onProgress(name, share), part);
      bytes = setField(bytes, target, stored);
      return { name, summary };
    } catch (error) {
      throw error instanceof InputError ? refusal(job, chain, error.message) : error;
    }
  });
  if (bytes.length > LIMIT_MEGABYTES * 2 ** 20) {
    throw new InputError(
      `${shown} would grow past the ${LIMIT_MEGABYTES} MB that can be read, and has been left as it is; keep fewer modes or squares`,
    );
  }
  if (!readBytes(path, 'preset', LIMIT_MEGABYTES).equals(original)) {
    throw new InputError(`${shown} was edited during the bake and has been left as it is; bake it again`);
  }
  if (!bytes.equals(original)) writeFileAtomically(path, bytes);
  return { path, parts };
}
