// A study's options as the command line, the studio and the library need them.
import type { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { printable } from '../../host-bridge/files/printable.js';
import { describeRules, type Rule, rulesAt, rulesOf } from '../../host-bridge/presets/field-rules.js';
import { didYouMean } from '../../host-bridge/presets/suggest.js';
import type { Study } from './study.js';

export interface OptionField {
  name: string;
  description: string;
  kind: 'number' | 'numbers' | 'boolean' | 'word';
  choices?: string[];
  usual?: unknown;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const KINDS: Record<string, OptionField['kind']> = {
  number: 'number',
  integer: 'number',
  array: 'numbers',
  boolean: 'boolean',
};

export function optionFields({ options }: Study): OptionField[] {
  const fields: Record<string, Rule & { default?: unknown }> = rulesOf(options).properties ?? {};
  return Object.entries(fields).map(([name, rule]) => ({
    name,
    description: rule.description ?? '',
    kind: KINDS[rule.type ?? ''] ?? 'word',
    choices: rule.enum?.map(String),
    usual: rule.default,
  }));
}

/** What is no number stays text, for `checkOptions` to refuse. */
export function valueFromText({ kind }: OptionField, text: string): unknown {
  const numberFrom = (word: string): unknown => (NUMBER.test(word) ? Number(word) : word);
  if (kind === 'boolean') return text === 'true';
  if (kind === 'numbers')
    return text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(numberFrom);
  return kind === 'number' ? numberFrom(text.trim()) : text;
}

/** Fills in the defaults. `spell` gives an option's name as the user knows it. Throws `InputError`. */
export function checkOptions(
  { options }: Study,
  given: Record<string, unknown>,
  spell: (name: string) => string,
): z.output<Study['options']> {
  const names = Object.keys(options.shape);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown)
    throw new InputError(printable(`${spell(unknown)} is not known.${didYouMean(unknown, names)}`));
  const { data, error } = options.safeParse(given);
  if (!error) return data;
  const [{ path, code, message }] = error.issues;
  const subject = path.length > 0 ? spell(String(path[0])) : 'the options';
  if (code === 'custom') throw new InputError(printable(`${subject} ${message}`));
  const allowed = describeRules(rulesAt(rulesOf(options), given, path as string[]));
  const value = JSON.stringify(given[String(path[0])]) ?? 'missing';
  throw new InputError(
    printable(`${subject} is ${value}, but ${path.length > 1 ? 'each ' : ''}must be ${allowed}`),
  );
}
