import { z } from 'zod';
import { presetSchema } from '../engine/instrument/schema.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema & { unit?: string };

/** The schema of a complete preset, as an author writes it. */
export function strictJsonSchema(): JsonSchema {
  return z.toJSONSchema(presetSchema, { io: 'input', target: 'draft-7' });
}

function mapValues(record: object, change: (value: JsonSchema) => object): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** A preset that extends another may leave any field out, or remove it with null. */
function partial(schema: JsonSchema): object {
  const { required: _, oneOf, properties, additionalProperties, unit, ...rest } = schema;
  const removable = (field: JsonSchema): object => {
    const { description, default: initial, ...shape } = partial(field) as JsonSchema;
    return { description, default: initial, anyOf: [shape, { type: 'null' }] };
  };
  const isSchema = typeof additionalProperties === 'object';
  return {
    ...rest,
    ...(unit && { description: `${rest.description} In ${unit}.` }),
    ...(oneOf && { anyOf: oneOf.map(partial) }),
    ...(properties && { properties: mapValues(properties, removable) }),
    additionalProperties: isSchema ? removable(additionalProperties) : additionalProperties,
  };
}

/** Moves the "or a curve over the keys" half of every parameter into a few shared definitions. */
function shareCurves(schema: object): object {
  const definitions: Record<string, unknown> = {};
  const text = JSON.stringify(schema, (_, value) => {
    const range = value?.properties?.byKey?.additionalProperties;
    if (!range) return value;
    const name = `curve_${range.minimum}_${range.maximum}`;
    definitions[name] = value;
    return { $ref: `#/definitions/${name}` };
  });
  return { ...JSON.parse(text), definitions };
}

/** What editors are given: presets/preset.schema.json. */
export function editorSchemaText(): string {
  const schema = partial(strictJsonSchema()) as JsonSchema;
  const parent = { type: 'string', description: 'The name or path of the preset that this one changes.' };
  const whole = {
    ...schema,
    title: 'Tautline preset',
    allowComments: true,
    allowTrailingCommas: true,
    properties: { extends: parent, ...schema.properties },
  };
  return `${JSON.stringify(shareCurves(whole))}\n`;
}
