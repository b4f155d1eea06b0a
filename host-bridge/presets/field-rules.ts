import { z } from 'zod';
import { type FieldPath, isObject } from './source.js';

/** The part of JSON Schema that says what a field may hold. */
export interface Rule {
  type?: string;
  description?: string;
  unit?: string;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minItems?: number;
  maxItems?: number;
  maxLength?: number;
  properties?: Record<string, Rule>;
  additionalProperties?: Rule | boolean;
  propertyNames?: Rule;
  items?: Rule | boolean;
  prefixItems?: Rule[];
  anyOf?: Rule[];
  oneOf?: Rule[];
  $ref?: string;
  $defs?: Record<string, Rule>;
}

const knownRules = new WeakMap<z.ZodType, Rule>();

/** The rules of a whole file. Slow the first time, and a valid file loads without them. */
export function rulesOf(schema: z.ZodType): Rule {
  const rules =
    knownRules.get(schema) ?? (z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as Rule);
  knownRules.set(schema, rules);
  return rules;
}

/** Follows references and flattens unions. Each alternative inherits its union's description and unit. */
function alternatives(root: Rule, rule: Rule | boolean | undefined): Rule[] {
  if (typeof rule !== 'object') return [];
  const inner = rule.$ref ? [root.$defs?.[rule.$ref.replace('#/$defs/', '')]] : (rule.anyOf ?? rule.oneOf);
  if (!inner) return [rule];
  return inner
    .flatMap((one) => alternatives(root, one))
    .map((one) => ({
      ...one,
      description: rule.description ?? one.description,
      unit: rule.unit ?? one.unit,
    }));
}

/** Of a union of part types, the one that the value names; all of them if it names none. */
export function narrow(rules: readonly Rule[], value: unknown): readonly Rule[] {
  const named = rules.filter(
    (rule) => isObject(value) && choicesOf([rule.properties?.type ?? {}]).some((type) => type === value.type),
  );
  return named.length > 0 ? named : rules;
}

function childOf(rule: Rule, step: string | number): Rule | boolean | undefined {
  if (typeof step === 'number') return rule.prefixItems?.[step] ?? rule.items;
  return rule.properties && Object.hasOwn(rule.properties, step)
    ? rule.properties[step]
    : rule.additionalProperties;
}

export function valueAt(data: unknown, field: FieldPath): unknown {
  let value = data;
  for (const step of field) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, step)) return undefined;
    value = (value as Record<string | number, unknown>)[step];
  }
  return value;
}

/** The forms that a field of this file may take. */
export function rulesAt(root: Rule, data: unknown, field: FieldPath): Rule[] {
  if (field.length === 0) return alternatives(root, root);
  const parent = field.slice(0, -1);
  const holders = narrow(rulesAt(root, data, parent), valueAt(data, parent));
  return holders.flatMap((rule) => alternatives(root, childOf(rule, field[field.length - 1])));
}

/** The words that a field may hold. */
export function choicesOf(rules: readonly Rule[]): string[] {
  return rules.flatMap((rule) => rule.enum ?? [rule.const]).filter((choice) => typeof choice === 'string');
}

function bounds({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Rule): string {
  // An integer with no limit of its own has that of the number format.
  const [least, most] = [minimum, maximum].map((limit) =>
    Math.abs(limit ?? 0) < Number.MAX_SAFE_INTEGER ? limit : undefined,
  );
  if (least !== undefined && most !== undefined) return ` from ${least} to ${most}`;
  const limits = { 'of at least': least, above: exclusiveMinimum, 'up to': most, below: exclusiveMaximum };
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return given.map(([words, limit]) => ` ${words} ${limit}`).join(' and');
}

function describeList({
  prefixItems,
  minItems = prefixItems?.length ?? 0,
  maxItems = prefixItems?.length,
}: Rule): string {
  if (maxItems === undefined) return minItems > 0 ? `a list of ${minItems} or more items` : 'a list in [ ]';
  return `a list of ${minItems === maxItems ? maxItems : `${minItems} to ${maxItems}`} items`;
}

function describeRule(rule: Rule): string[] {
  if (rule.enum || 'const' in rule)
    return (rule.enum ?? [rule.const]).map((choice) => JSON.stringify(choice));
  switch (rule.type) {
    case 'number':
      return [`a number${bounds(rule)}${rule.unit ? ` ${rule.unit}` : ''}`];
    case 'integer':
      return [`a whole number${bounds(rule)}`];
    case 'boolean':
      return ['true', 'false'];
    case 'string':
      return [rule.maxLength ? `text of up to ${rule.maxLength} characters` : 'text in double quotes'];
    case 'array':
      return [describeList(rule)];
    case 'object':
      return [rule.properties?.byKey ? 'a { "byKey": ... } curve' : 'an object in { }'];
    default:
      return [];
  }
}

export function eitherOf(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('');
}

/** What a field may hold, in words that follow "must be". */
export function describeRules(rules: readonly Rule[]): string {
  return eitherOf([...new Set(rules.flatMap(describeRule))]);
}
