import { type JsonSchema, strictJsonSchema } from './json-schema.js';

const HEAD = `# Preset reference

Every field of a preset, generated from the schema by \`npm run generate\`. [Presets](presets.md) explains how they fit together. A field marked ~ is a parameter: it may be a curve over the keys, and controllers and macros can move it.
`;

function figure(value: unknown): string {
  if (typeof value !== 'number') return JSON.stringify(value);
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential().replace('+', '') : `${value}`;
}

function isParameter(field: JsonSchema): boolean {
  return field.anyOf?.some((option) => option.properties?.byKey) ?? false;
}

function allowed(field: JsonSchema): string {
  const {
    type,
    minimum,
    maximum,
    enum: choices,
  } = isParameter(field) ? (field.anyOf as JsonSchema[])[0] : field;
  if (choices) return choices.map((choice) => `\`${choice}\``).join(', ');
  if (minimum === undefined || maximum === undefined)
    return field.const === undefined ? `${type ?? ''}` : figure(field.const);
  return `${figure(minimum)} to ${figure(maximum)} ${field.unit ?? ''}`.trim();
}

function rows(schema: JsonSchema, prefix: string): string[] {
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).flatMap(([name, field]) => {
    if (name === 'type') return [];
    const absent = schema.required?.includes(name) ? 'required' : '';
    const initial = field.default === undefined || field.properties ? absent : figure(field.default);
    const mark = isParameter(field) ? ' ~' : '';
    const row = `| \`${prefix}${name}\`${mark} | ${initial} | ${allowed(field)} | ${field.description ?? ''} |`;
    return [
      row,
      ...rows(field, `${prefix}${name}.`),
      ...rows((field.items ?? {}) as JsonSchema, `${prefix}${name}[].`),
    ];
  });
}

function section(title: string, schema: JsonSchema): string {
  const table = ['| Field | Default | Allowed | Meaning |', '|---|---|---|---|', ...rows(schema, '')].join(
    '\n',
  );
  return [`## ${title}`, schema.description, table].filter(Boolean).join('\n\n');
}

/** docs/preset-reference.md. */
export function presetReferenceText(): string {
  const preset = strictJsonSchema();
  const parts =
    ((preset.properties as Record<string, JsonSchema>).parts.additionalProperties as JsonSchema).oneOf ?? [];
  const typeOf = (part: JsonSchema): string =>
    `${(part.properties as Record<string, JsonSchema>).type.const}`;
  const sections = parts
    .toSorted((a, b) => (typeOf(a) < typeOf(b) ? -1 : 1))
    .map((part) => section(typeOf(part), part));
  return `${HEAD}\n${[section('The preset', preset), ...sections].join('\n\n')}\n`;
}
