import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { InputError } from '../../engine/input-error.js';
import { FORMAT_VERSION } from '../../engine/instrument/schema.js';
import { findPreset } from './catalogue.js';
import { PresetError } from './preset-error.js';
import { type FieldPath, fieldName, isObject, type JsonObject, PresetSource } from './source.js';
import { didYouMean } from './suggest.js';

const CHAIN_LIMIT = 16;

/** Comes before any other check, since a later format may have fields that look like mistakes. */
export function refuseNewerFormat(source: PresetSource): void {
  const { formatVersion } = source.data;
  if (!Number.isInteger(formatVersion) || (formatVersion as number) <= FORMAT_VERSION) return;
  const message =
    `formatVersion is ${formatVersion}, but this Tautline reads formats up to ${FORMAT_VERSION}. ` +
    'Please upgrade Tautline to open this file.';
  throw new PresetError([source.problem(['formatVersion'], message)]);
}

function parentPath(chain: readonly PresetSource[], child: PresetSource): string {
  const refusal = (problem: string): PresetError =>
    new PresetError([child.problem(['extends'], `extends is ${child.quote(['extends'])}, but ${problem}`)]);
  const reference = child.data.extends;
  if (typeof reference !== 'string') throw refusal('must be the name or path of one preset.');
  if (chain.length >= CHAIN_LIMIT) throw refusal(`a chain may have ${CHAIN_LIMIT} presets at most.`);
  let path: string;
  try {
    // A preset that is linked into the user's folder still has its relatives beside the real file.
    const linked = lstatSync(child.path, { throwIfNoEntry: false })?.isSymbolicLink();
    path = findPreset(reference, linked ? realPath(child.path) : child.path);
  } catch (error) {
    throw error instanceof InputError ? refusal(error.message) : error;
  }
  if (!existsSync(path)) throw refusal(`there is no file ${path}.`);
  if (chain.some((source) => realPath(source.path) === realPath(path))) {
    const circle = [...chain.map((source) => source.path), path].join(' -> ');
    throw refusal(`that makes a cycle: ${circle}.`);
  }
  return path;
}

/** A pipe has no real path. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** The preset at `path`, then the one it extends, and so on. `draft` stands in for the first file. */
export function readChain(path: string, draft?: string): PresetSource[] {
  const chain: PresetSource[] = [];
  for (let source = new PresetSource(path, draft); ; source = new PresetSource(parentPath(chain, source))) {
    refuseNewerFormat(source);
    chain.push(source);
    if (source.data.extends === undefined) return chain;
  }
}

/** Points of two curves would make a third that nobody drew, and parts of two types share no fields. */
function replacesWhole(base: JsonObject, change: JsonObject): boolean {
  return 'byKey' in change || ('type' in change && change.type !== base.type);
}

function merge(base: unknown, change: unknown, source: PresetSource, field: FieldPath): unknown {
  if (!isObject(change)) return change;
  const merged: JsonObject = isObject(base) && !replacesWhole(base, change) ? { ...base } : {};
  const inherited = Object.keys(merged).filter((key) => !Object.hasOwn(change, key));
  for (const [key, value] of Object.entries(change)) {
    const inner = [...field, key];
    const present = Object.hasOwn(merged, key);
    if (value !== null) {
      // A new part needs a type, so one without is more likely a slip for an inherited part.
      const isStray =
        field.length === 1 && field[0] === 'parts' && !present && isObject(value) && !('type' in value);
      const hint = isStray && didYouMean(key, inherited);
      if (hint)
        throw new PresetError([
          source.problem(inner, `${fieldName(inner)} is not an inherited part.${hint}`),
        ]);
      merged[key] = merge(present ? merged[key] : undefined, value, source, inner);
    } else if (present) {
      delete merged[key];
    } else {
      // Removing nothing is harmless, unless it is a slip for something that is there.
      const hint = didYouMean(key, inherited);
      const problem = `${fieldName(inner)} is null, but there is no such field to remove.`;
      if (hint) throw new PresetError([source.problem(inner, problem + hint)]);
    }
  }
  return merged;
}

/** A part that is removed, or replaced by another type, takes the mappings onto it along. */
function dropMappingsOfLostParts(base: JsonObject, change: JsonObject): JsonObject {
  const objectAt = (value: unknown): JsonObject => (isObject(value) ? value : {});
  const isLost = (name: string): boolean => {
    const part = objectAt(change.parts)[name];
    return part === null || (isObject(part) && replacesWhole(objectAt(objectAt(base.parts)[name]), part));
  };
  const pruned = structuredClone(base);
  const macros = Object.values(objectAt(pruned.macros)).map((macro) => objectAt(macro).targets);
  for (const targets of [...Object.values(objectAt(pruned.controls)), ...macros].map(objectAt)) {
    for (const target of Object.keys(targets)) if (isLost(target.split('.')[0])) delete targets[target];
  }
  return pruned;
}

/** Lays each preset over the one it extends. */
export function mergeChain(chain: readonly PresetSource[]): JsonObject {
  const [base, ...changes] = chain.toReversed();
  let merged = base.data;
  for (const source of changes) {
    merged = merge(dropMappingsOfLostParts(merged, source.data), source.data, source, []) as JsonObject;
  }
  const { extends: _, ...preset } = merged;
  return preset;
}
