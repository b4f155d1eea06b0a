// What the editor's gestures mean, as edits to a preset.
import { MACRO_SLOTS } from '../../engine/instrument/macros.js';
import { fieldOf, interpolate, isShared, type Kinds, mapValue, type Points } from './fields.js';
import type { Edit, Fields, Part, Path, PresetData, Targets } from './protocol.js';

/** Stands for the output where a part's name is expected. No part can have this name. */
export const OUTPUT = '(output)';
export const MACRO_MIDDLE = 64;

/** A body's dense modes start above its listed ones. A new body lists none, and would have no bass. */
const STARTING_FIELDS: Record<string, Fields> = {
  body: { denseModes: { count: 240, fromHertz: 60, irregularity: 0.3 } },
};

const set = (name: string, field: string, value: unknown): Edit => ({ path: ['parts', name, field], value });

export function resonators(kinds: Kinds, data: PresetData, shared?: boolean): string[] {
  return Object.entries(data.parts)
    .filter(([, part]) => kinds[part.type].role === 'resonator')
    .filter(([, part]) => shared === undefined || isShared(kinds, part) === shared)
    .map(([name]) => name);
}

function adding(data: PresetData, parts: [string, Part][]): Edit[] {
  const taken = Object.keys(data.parts);
  return parts.map(([wanted, value]) => {
    taken.push(freeName(taken, wanted));
    return { path: ['parts', taken[taken.length - 1]], value };
  });
}

function freeName(taken: readonly string[], wanted: string): string {
  let name = wanted;
  for (let number = 2; taken.includes(name); number++) name = wanted + number;
  return name;
}

/** A new part, joined where it will be heard. The first edit is the part itself. None if it has no place. */
export function addPart(kinds: Kinds, data: PresetData, type: string, near?: string): Edit[] {
  if (kinds[type].baked) return [];
  const perVoice = resonators(kinds, data, false);
  const parts = Object.values(data.parts);
  const free = perVoice.filter(
    (other) => type !== 'damper' || !parts.some((part) => part.type === type && part.on === other),
  );
  const played = near !== undefined && free.includes(near) ? near : (free[0] ?? '');
  const name = freeName(Object.keys(data.parts), type);
  const part: Part = { type, ...STARTING_FIELDS[type] };
  const anyResonator = near !== undefined && resonators(kinds, data).includes(near) ? near : played;
  if (fieldOf(kinds, part, 'on')) return played ? adding(data, [[name, { type, on: played }]]) : [];
  if (type === 'room' && parts.some((other) => other.type === type)) return [];
  if (type === 'pickup') return adding(data, [[name, { type, from: anyResonator }]]);
  if (type === 'input') return adding(data, [[name, { type, to: anyResonator }]]);
  if (kinds[type].role !== 'resonator') return adding(data, [[name, part]]);

  const pickups = Object.entries(data.parts).filter(
    ([, other]) => other.type === 'pickup' && perVoice.includes(other.from as string),
  );
  if (!isShared(kinds, part)) {
    const pickup = { type: 'pickup', from: name, to: pickups[0]?.[1].to };
    return adding(data, [
      [name, part],
      [`${name}Pickup`, pickup],
    ]);
  }
  if (type === 'openStrings') {
    const strings = perVoice.find((other) => data.parts[other].type === 'unison');
    const carriers = pickups.filter(([, { from }]) => from === strings);
    const onward = { type: 'pickup', from: name, to: carriers[0]?.[1].to };
    const rerouted = carriers.map(([pickup]) => set(pickup, 'to', name));
    return strings
      ? [
          ...adding(data, [
            [name, { type, strings }],
            [`${name}Pickup`, onward],
          ]),
          ...rerouted,
        ]
      : [];
  }
  // A first body goes between the strings and the output. Anything further sounds beside what is there.
  const direct = fieldOf(kinds, part, 'response') ? pickups.filter(([, { to }]) => to === undefined) : [];
  const feeds: [string, Part][] =
    direct.length > 0
      ? []
      : [[`${name}Feed`, { type: 'pickup', from: played || resonators(kinds, data)[0], to: name }]];
  return [
    ...adding(data, [[name, part], [`${name}Pickup`, { type: 'pickup', from: name }], ...feeds]),
    ...direct.map(([pickup]) => set(pickup, 'to', name)),
    ...direct
      .map(([, { from }]) => from as string)
      .filter((from) => fieldOf(kinds, data.parts[from], 'bridge') && !data.parts[from].bridge)
      .map((from) => set(from, 'bridge', name)),
  ];
}

/** Every table of mappings, with the name of its controller or macro slot. */
export function mappingTables(data: PresetData): { source: string; path: Path; targets: Targets }[] {
  return [
    ...Object.entries(data.macros ?? {}).map(([source, { targets }]) => ({
      source,
      path: ['macros', source, 'targets'],
      targets,
    })),
    ...Object.entries(data.controls ?? {}).map(([source, targets]) => ({
      source,
      path: ['controls', source],
      targets,
    })),
  ];
}

/** Removes mappings, and with its last one a macro or controller. */
export function unmap(data: PresetData, isGone: (target: string, source: string) => boolean): Edit[] {
  return mappingTables(data).flatMap(({ source, path, targets }) => {
    const gone = Object.keys(targets).filter((target) => isGone(target, source));
    const all = gone.length > 0 && gone.length === Object.keys(targets).length;
    return (all ? [path.slice(0, 2)] : gone.map((target) => [...path, target])).map((at) => ({
      path: at,
      value: undefined,
    }));
  });
}

/** With it go the parts that act on it or hear it, and the mappings onto them all. */
export function removePart(data: PresetData, name: string): Edit[] {
  const entries = Object.entries(data.parts);
  const gone = [
    name,
    ...entries
      .filter(([, part]) => [part.on, part.from, part.strings].includes(name))
      .map(([other]) => other),
  ];
  const loosened = entries
    .filter(([other]) => !gone.includes(other))
    .flatMap(([other, part]) =>
      ['to', 'bridge', 'against']
        .filter((link) => part[link] === name)
        .map((link) => set(other, link, undefined)),
    );
  return [
    ...unmap(data, (target) => gone.includes(target.split('.')[0])),
    ...loosened,
    ...gone.map((other) => ({ path: ['parts', other], value: undefined })),
  ];
}

/** Drawing a line from one part to another. None if the two cannot be joined. */
export function join(kinds: Kinds, data: PresetData, from: string, to: string): Edit[] {
  const part = data.parts[from];
  const perVoice = resonators(kinds, data, false);
  const isOutput = to === OUTPUT || data.parts[to].type === 'room';
  const takesSound = isOutput || resonators(kinds, data, true).includes(to);
  const target = isOutput ? undefined : to;
  if (from === to) return [];
  if (fieldOf(kinds, part, 'on')) return perVoice.includes(to) ? [set(from, 'on', to)] : [];
  if (part.type === 'input') return takesSound || perVoice.includes(to) ? [set(from, 'to', target)] : [];
  if (part.type === 'pickup') return takesSound ? [set(from, 'to', target)] : [];
  if (kinds[part.type].role !== 'resonator') return [];
  if (takesSound) return adding(data, [['pickup', { type: 'pickup', from, to: target }]]);
  if (data.parts[to].type === 'pickup') return [set(to, 'from', from)];
  const coupled = perVoice.includes(from) && perVoice.includes(to);
  return coupled ? adding(data, [['connection', { type: 'connection', on: from, against: to }]]) : [];
}

/** Lets a controller or macro move a parameter over a range that is plainly heard. */
export function mapSource(kinds: Kinds, data: PresetData, source: string, target: string): Edit[] {
  const [partName, name] = target.split('.');
  const field = fieldOf(kinds, data.parts[partName], name);
  if (!field) return [];
  const value = data.parts[partName][name] ?? field.initial;
  const reach = Math.min((field.max - field.min) / 4, field.unit === 'dB' ? 12 : 100);
  const restsLow = ['aftertouch', 'modWheel', 'sustainPedal', 'softPedal'].includes(source);
  const scales = field.min >= 0 && field.max > 1 && value !== 0;
  const mapping = scales
    ? { times: restsLow ? [1, 4] : [0.25, 4] }
    : { plus: [restsLow ? 0 : -reach, reach] };
  if (!(MACRO_SLOTS as readonly string[]).includes(source)) {
    return [{ path: ['controls', source, target], value: mapping }];
  }
  const label = data.macros?.[source] ? [] : [{ path: ['macros', source, 'label'], value: field.label }];
  return [...label, { path: ['macros', source, 'targets', target], value: mapping }];
}

/** Moves what the macros do into the parameters, so that the sound stays when they return to the middle. */
export function keepMacros(kinds: Kinds, data: PresetData, positions: readonly number[]): Edit[] {
  const moves = new Map<string, { factor: number; offset: number }>();
  const spread = (values: number[]): Points => values.map((value, at) => [at / (values.length - 1), value]);
  MACRO_SLOTS.forEach((slot, index) => {
    const position = positions[index];
    if (position === MACRO_MIDDLE) return;
    const share = position <= MACRO_MIDDLE ? position / 128 : (position - 1) / 126;
    for (const [target, { times, plus }] of Object.entries(data.macros?.[slot]?.targets ?? {})) {
      const move = moves.get(target) ?? { factor: 1, offset: 0 };
      const read = (values: number[], at: number): number =>
        interpolate(spread(values), at, values === times);
      if (times) move.factor *= read(times, share) / (read(times, 0.5) || 1);
      if (plus) move.offset += read(plus, share) - read(plus, 0.5);
      moves.set(target, move);
    }
  });
  return [...moves].flatMap(([target, { factor, offset }]) => {
    const [partName, name] = target.split('.');
    const field = fieldOf(kinds, data.parts[partName], name);
    if (!field) return [];
    const value = data.parts[partName][name] ?? field.initial;
    return [
      set(
        partName,
        name,
        mapValue(field, value, (at) => at * factor + offset),
      ),
    ];
  });
}
