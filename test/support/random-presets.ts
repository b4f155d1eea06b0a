// Draws presets from the schema itself, so a new part or field is covered as soon as it exists.
import { Random } from '../../engine/random.js';
import { type JsonSchema, strictJsonSchema } from '../../tools/json-schema.js';
import { BAKED_PARTS, NOT_DRAWN } from './baked-parts.js';

type Fields = Record<string, JsonSchema>;

const fieldsOf = (schema: JsonSchema) => (schema.properties ?? {}) as Fields;
const PARTS = (fieldsOf(strictJsonSchema()).parts.additionalProperties as JsonSchema).oneOf as JsonSchema[];
const typeOf = (part: JsonSchema) => fieldsOf(part).type.const as string;
const ofType = (...types: string[]) => PARTS.filter((part) => types.includes(typeOf(part)));
const RESONATORS = PARTS.filter((part) => 'shared' in fieldsOf(part));
const INTERACTIONS = PARTS.filter((part) => 'on' in fieldsOf(part));
const EXCITERS = INTERACTIONS.filter((part) => ['pluck', 'hammer', 'bow', 'action'].includes(typeOf(part)));
const isParameter = (field: JsonSchema) => field.anyOf?.some((option) => fieldsOf(option).byKey);

export const PART_TYPE_NAMES = PARTS.map(typeOf);
export const MAPPED_CONTROLLER = 20;

export class Dice {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  share() {
    this.random.draw();
    return (this.random.value + 1) / 2;
  }

  below(count: number) {
    return Math.floor(this.share() * count);
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }
}

/** Often one end of the range; otherwise spread over its orders of magnitude. */
function drawNumber(dice: Dice, { minimum = 0, maximum = 1, type }: JsonSchema) {
  const low = minimum === 0 && maximum > 10 ? maximum * 1e-4 : minimum;
  const between =
    low > 0 ? low * (maximum / low) ** dice.share() : minimum + (maximum - minimum) * dice.share();
  const value = dice.pick([minimum, maximum, between, between, between]);
  return type === 'integer' ? Math.round(value) : value;
}

function drawValue(dice: Dice, schema: JsonSchema, wildness: number): unknown {
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return drawValue(dice, dice.pick(options), wildness);
  if (schema.const !== undefined) return schema.const;
  if (schema.enum) return dice.pick(schema.enum);
  if (schema.type === 'boolean') return dice.share() < 0.5;
  if (schema.type === 'number' || schema.type === 'integer') return drawNumber(dice, schema);
  if (schema.type === 'array') {
    const items = Array.isArray(schema.items)
      ? schema.items
      : Array((schema.minItems ?? 1) + dice.below(3)).fill(schema.items);
    const values = items.map((item) => drawValue(dice, item, wildness));
    // Most lists of numbers or points have to rise.
    return Array.isArray(schema.items)
      ? values
      : values.sort((a, b) => Number([a].flat()[0]) - Number([b].flat()[0]));
  }
  if (schema.type !== 'object') return undefined;
  if (!schema.properties) {
    return Object.fromEntries(
      [0, 1].map(() => [
        dice.below(128),
        drawValue(dice, schema.additionalProperties as JsonSchema, wildness),
      ]),
    );
  }
  const chosen = Object.entries(fieldsOf(schema)).filter(
    ([name]) => schema.required?.includes(name) || dice.share() < wildness,
  );
  return Object.fromEntries(chosen.map(([name, field]) => [name, drawValue(dice, field, wildness)]));
}

/** Any exciter on any resonator, with further parts, and a controller that throws parameters about. */
export function drawPreset(dice: Dice) {
  const wildness = dice.pick([0.1, 0.3, 0.7]);
  const parts: Record<string, Record<string, unknown>> = {};
  const parameters: string[] = [];
  const add = (name: string, choices: JsonSchema[], wiring: Record<string, unknown>) => {
    const schema = dice.pick(choices);
    const wires = Object.entries(wiring).filter(([field]) => field in fieldsOf(schema));
    parts[name] = { ...(drawValue(dice, schema, wildness) as object), ...Object.fromEntries(wires) };
    if (parts[name].structure) {
      const baked = dice.pick(BAKED_PARTS.filter(({ type }) => type === typeOf(schema)));
      parts[name] = {
        ...parts[name],
        ...NOT_DRAWN,
        ...baked,
        ...(parts[name].pitchHertz ? { naturalKey: undefined } : {}),
      };
    }
    for (const [field, rule] of Object.entries(fieldsOf(schema)))
      if (isParameter(rule)) parameters.push(`${name}.${field}`);
  };
  const pickup = ofType('pickup');
  const box = dice.share() < 0.4 ? 'box' : undefined;
  const second = dice.share() < 0.4 ? 'second' : undefined;
  if (box) {
    add(box, RESONATORS, { shared: true, pitchHertz: 30 + dice.below(900), tensionNewtons: undefined });
    add('microphone', pickup, { from: box });
  }
  // Open strings stand for the keys of a unison.
  const open = parts.box?.type === 'openStrings';
  if (open) parts.box.strings = 'first';
  const firsts = open ? ofType('unison') : RESONATORS;
  add('first', firsts, { shared: false, bridge: parts.box?.type === 'body' ? box : undefined });
  if (second) add(second, RESONATORS, { shared: false });
  add('exciter', EXCITERS, { on: 'first' });
  for (let extra = dice.below(4); extra > 0; extra--)
    add(`extra${extra}`, INTERACTIONS, { on: 'first', against: second });
  add('out', pickup, { from: 'first', to: box });
  if (dice.share() < 0.2) add('room', ofType('room'), {});
  if (box && dice.share() < 0.3) add('input', ofType('input'), { to: box });
  const swings = Array.from({ length: 4 }, () => [dice.pick(parameters), { times: [1e-3, 1, 1e3] }]);
  return {
    formatVersion: 1,
    range: [dice.below(60), 60 + dice.below(68)],
    voices: {
      count: 1,
      mode: dice.pick(['poly', 'mono', 'legato']),
      bendRangeSemitones: dice.pick([2, 24, 96]),
    },
    parts,
    controls: { [`cc${MAPPED_CONTROLLER}`]: Object.fromEntries(swings) },
  };
}
