// Reads the preset's JSON Schema as a list of controls.

import type { PartDescription } from '../../engine/instrument/part-schema.js';
import { isExciter } from '../../engine/instrument/roles.js';
import { isFields } from './edit-text.js';
import type { Part } from './protocol.js';

export interface Schema {
  type?: string;
  const?: unknown;
  description?: string;
  unit?: string;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  enum?: (string | number)[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema;
}

export interface Field {
  name: string;
  label: string;
  help: string;
  unit: string;
  /** A parameter may follow the keys and controllers. A link names another part. */
  kind:
    | 'parameter'
    | 'number'
    | 'integer'
    | 'switch'
    | 'choice'
    | 'link'
    | 'group'
    | 'response'
    | 'data'
    | 'fixed';
  min: number;
  max: number;
  initial: unknown;
  choices: (string | number)[];
  fields: Field[];
}

export interface PartKind {
  type: string;
  label: string;
  help: string;
  role: 'resonator' | 'exciter' | 'contact' | 'route' | 'room';
  /** Only `tautline bake` can make one. */
  baked: boolean;
  fields: Field[];
}

export type Kinds = Record<string, PartKind>;

const UNIT_WORDS =
  /(?<=.)(MetresPerSecond|NewtonsPerMetre|SecondsPerMetre|PerSecond|Metres|Seconds|Hertz|Newtons|Cents|Decibels|Degrees|Kilograms|Gigapascals|Semitones)$/;
const PLAIN_LABELS: Record<string, string> = {
  kilograms: 'Mass',
  kilogramsPerMetre: 'Weight',
  kilogramsPerSquareMetre: 'Weight',
  kilogramsPerCubicMetre: 'Density',
  metresPerSecond: 'Speed',
  hairKilograms: 'Hair mass',
  youngsGigapascals: 'Stiffness',
  maxHertz: 'Highest mode',
  fromHertz: 'Lowest',
  toHertz: 'Highest',
};

/** The unit is shown beside the value, so the name drops it. */
export function labelOf(name: string): string {
  if (Object.hasOwn(PLAIN_LABELS, name)) return PLAIN_LABELS[name];
  const words = name
    .replace(UNIT_WORDS, '')
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words[0].toUpperCase() + words.slice(1);
}

function kindOf(name: string, schema: Schema): Field['kind'] {
  if (schema.anyOf?.some((form) => form.properties?.byKey)) return 'parameter';
  if (schema.const !== undefined) return 'fixed';
  if (schema.enum) return 'choice';
  if (schema.type === 'number' || schema.type === 'integer') return schema.type;
  if (schema.type === 'boolean') return 'switch';
  if (schema.type === 'string') return 'link';
  // An object with no default holds a plan or stored results, which are edited as text.
  if (schema.type === 'object' && schema.default !== undefined) return 'group';
  return name === 'response' ? 'response' : 'data';
}

export function fieldsOf({ properties = {} }: Schema): Field[] {
  return Object.entries(properties)
    .filter(([name]) => name !== 'type')
    .map(([name, schema]) => {
      const kind = kindOf(name, schema);
      const { minimum = 0, maximum = 1 } = schema.anyOf?.[0] ?? schema;
      return {
        name,
        label: labelOf(name),
        help: (schema.description ?? '').replaceAll('`', ''),
        unit: schema.unit ?? '',
        kind,
        min: minimum,
        max: maximum,
        initial: schema.default,
        choices: schema.enum ?? [],
        fields: kind === 'group' ? fieldsOf(schema) : [],
      };
    });
}

function roleOf(type: string, properties: Schema['properties'] = {}): PartKind['role'] {
  if (properties.shared) return 'resonator';
  if (type === 'input' || isExciter({ type } as PartDescription)) return 'exciter';
  if (properties.on) return 'contact';
  return type === 'room' ? 'room' : 'route';
}

export function partKinds(preset: Schema): Kinds {
  const kinds = (preset.properties?.parts.additionalProperties?.oneOf ?? []).map((schema): PartKind => {
    const type = String(schema.properties?.type.const);
    const help = (schema.description ?? '').replaceAll('`', '');
    return {
      type,
      label: labelOf(type),
      help,
      role: roleOf(type, schema.properties),
      baked: schema.required?.includes('structure') ?? false,
      fields: fieldsOf(schema),
    };
  });
  return Object.fromEntries(kinds.map((kind) => [kind.type, kind]));
}

export function fieldOf(kinds: Kinds, part: Part | undefined, name: string): Field | undefined {
  return part && kinds[part.type].fields.find((field) => field.name === name);
}

export function isShared(kinds: Kinds, part: Part): boolean {
  return Boolean(part.shared ?? fieldOf(kinds, part, 'shared')?.initial);
}

export type Points = [number, number][];

/** The points of a curve over the keys, or undefined for a plain number. */
export function curveOf(value: unknown): Points | undefined {
  if (!isFields(value)) return undefined;
  return Object.entries(value.byKey as Record<string, number>).map(([key, at]) => [Number(key), at]);
}

/** As the engine reads a curve: by equal ratios between positive values, and level beyond the ends. */
export function interpolate(points: Points, at: number, geometric: boolean): number {
  const upper = points.findIndex(([input]) => input >= at);
  if (upper <= 0) return points[upper < 0 ? points.length - 1 : 0][1];
  const [[start, from], [end, to]] = [points[upper - 1], points[upper]];
  const share = (at - start) / (end - start);
  return geometric && from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share;
}

export function valueAtKey(field: Field, value: unknown, key: number): number {
  const points = curveOf(value);
  return points ? interpolate(points, key, field.min >= 0) : (value as number);
}

/** Within the field's range, and no longer than an author would write it. */
export function tidy(field: Field, value: number): number {
  const short = field.kind === 'integer' ? Math.round(value) : Number(value.toPrecision(4));
  return Math.min(Math.max(short, field.min), field.max);
}

export function curveValue(points: Points): { byKey: Record<string, number> } {
  return { byKey: Object.fromEntries(points) };
}

/** Changes a number, or every point of a curve. */
export function mapValue(field: Field, value: unknown, change: (value: number) => number): unknown {
  const points = curveOf(value);
  if (!points) return tidy(field, change(value as number));
  return curveValue(points.map(([key, at]) => [key, tidy(field, change(at))]));
}
