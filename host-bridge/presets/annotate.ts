import { presetSchema } from '../../engine/instrument/schema.js';
import { printable } from '../files/printable.js';
import { describeRules, narrow, rulesAt, rulesOf } from './field-rules.js';
import { type FieldPath, isObject, type JsonObject } from './source.js';

const LINE_WIDTH = 100;
const INDENT = '  ';
const presetRules = rulesOf(presetSchema);

function commentLines(text: string, indent: string): string[] {
  const width = LINE_WIDTH - indent.length - '// '.length;
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => `${indent}// ${line}`);
}

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isObject(value)) return printable(JSON.stringify(value));
  const fields = Object.entries(value).map(([key, inner]) => `${oneLine(key)}: ${oneLine(inner)}`);
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

function fieldComment(preset: JsonObject, field: FieldPath, value: unknown): string {
  const rules = narrow(rulesAt(presetRules, preset, field), value);
  const limited = rules.filter((rule) => rule.enum || rule.type === 'number' || rule.type === 'integer');
  const allowed = describeRules(limited);
  return [rules[0]?.description, allowed && `Allowed: ${allowed}.`].filter(Boolean).join(' ');
}

function format(preset: JsonObject, field: FieldPath, value: unknown): string {
  const outer = INDENT.repeat(field.length);
  const indent = outer + INDENT;
  if (Array.isArray(value) && value.some((item) => typeof item === 'object')) {
    return `[\n${value.map((item) => indent + oneLine(item)).join(',\n')}\n${outer}]`;
  }
  if (!isObject(value) || 'byKey' in value || Object.keys(value).length === 0) return oneLine(value);
  const fields = Object.entries(value).filter(([, inner]) => inner !== undefined);
  const blocks = fields.map(([key, inner]) => {
    const comment = commentLines(fieldComment(preset, [...field, key], inner), indent);
    return [...comment, `${indent}${oneLine(key)}: ${format(preset, [...field, key], inner)}`].join('\n');
  });
  return `{\n${blocks.join(',\n')}\n${outer}}`;
}

/** A preset as text, with the schema's description and range above each field. */
export function annotate(preset: JsonObject, introduction: string): string {
  return `${commentLines(introduction, '').join('\n')}\n${format(preset, [], preset)}\n`;
}
