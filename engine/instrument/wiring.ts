// Checks that the parts of a preset refer to each other in a way that can be built and heard.

import { interactionType, PART_TYPES, resonatorType } from '../families/part-types.js';
import { MAX_PORTS } from '../kernels/layout.js';
import {
  type InteractionDescription,
  isExciter,
  isInput,
  isInteraction,
  isOpenStrings,
  isPickup,
  isResonator,
  isRoom,
  partsWhere,
  sharedInSignalOrder,
} from './roles.js';
import type { Preset } from './schema.js';
import { NAMED_SOURCES, sourceSlot } from './sources.js';

interface WiringProblem {
  path: (string | number)[];
  message: string;
  value?: unknown;
  /** The names that would have been right. */
  choices?: string[];
}

type Problems = Generator<WiringProblem>;

const MAX_PARTS = 64;
const MAX_RESONATORS = 16;

export function* findWiringProblems(preset: Preset): Problems {
  if (
    Object.keys(preset.parts).length > MAX_PARTS ||
    partsWhere(preset, isResonator).length > MAX_RESONATORS
  ) {
    yield {
      path: ['parts'],
      message: `may hold ${MAX_PARTS} parts at most, ${MAX_RESONATORS} of them resonators`,
    };
    return;
  }
  const broken = [...references(preset)];
  yield* broken;
  yield* resonators(preset);
  yield* mappings(preset);
  if (broken.length === 0) yield* signalPath(preset);
}

function* oneOf(path: string[], value: string | undefined, choices: string[], what: string): Problems {
  if (value !== undefined && !choices.includes(value))
    yield { path, message: `must name ${what}`, value, choices };
}

function* references(preset: Preset): Problems {
  const all = partsWhere(preset, isResonator);
  const names = (entries: typeof all): string[] => entries.map(([name]) => name);
  const shared = names(all.filter(([, part]) => part.shared));
  const perVoice = names(all.filter(([, part]) => !part.shared));
  const bodies = names(all.filter(([, part]) => part.type === 'body' || part.type === 'soundboard'));
  const unisons = names(all.filter(([, part]) => part.type === 'unison'));
  for (const [name, part] of Object.entries(preset.parts)) {
    if (isInteraction(part)) {
      const { on, against }: InteractionDescription = part;
      const others = perVoice.filter((other) => other !== on);
      yield* oneOf(['parts', name, 'on'], on, perVoice, 'a resonator that is not shared');
      yield* oneOf(['parts', name, 'against'], against, others, 'another resonator that is not shared');
    }
    if ('bridge' in part)
      yield* oneOf(['parts', name, 'bridge'], part.bridge, bodies, 'a body or a soundboard');
    if (isOpenStrings(part)) yield* oneOf(['parts', name, 'strings'], part.strings, unisons, 'a unison');
    if (isInput(part)) yield* oneOf(['parts', name, 'to'], part.to, names(all), 'a resonator');
    if (isPickup(part)) {
      yield* oneOf(['parts', name, 'from'], part.from, names(all), 'a resonator');
      yield* oneOf(['parts', name, 'to'], part.to, shared, 'a shared resonator');
    }
  }
}

function* resonators(preset: Preset): Problems {
  const interactions = partsWhere<InteractionDescription>(preset, isInteraction).map(([, part]) => part);
  for (const [name, part] of partsWhere(preset, isResonator)) {
    const path = ['parts', name];
    const touching = interactions.filter(({ on, against }) => on === name || against === name);
    const inputs = part.shared ? 0 : partsWhere(preset, isInput).filter(([, { to }]) => to === name).length;
    const ports = touching.reduce((sum, other) => sum + interactionType(other).ports(other), inputs);
    if (ports > MAX_PORTS) yield { path, message: `is touched at ${ports} points; the most is ${MAX_PORTS}` };
    if (touching.filter(({ type }) => type === 'damper').length > 1)
      yield { path, message: 'can take only one damper' };
    if (part.shared && resonatorType(part).pitched(part)) {
      yield { path, message: 'is shared and cannot follow the keys, so it needs "pitchHertz"' };
    }
  }
  for (const [name] of partsWhere(preset, isRoom).slice(1)) {
    yield { path: ['parts', name], message: 'is a second room; an instrument has one at most' };
  }
}

function* mappings(preset: Preset): Problems {
  const parameters = Object.entries(preset.parts).flatMap(([name, { type }]) =>
    Object.keys(PART_TYPES[type].parameters).map((parameter) => `${name}.${parameter}`),
  );
  function* check(path: string[], targets: object): Problems {
    for (const target of Object.keys(targets)) {
      yield* oneOf([...path, target], target, parameters, 'a parameter, as "part.parameter"');
    }
  }
  for (const [source, targets] of Object.entries(preset.controls)) {
    if (sourceSlot(source) === undefined) {
      yield* oneOf(['controls', source], source, Object.keys(NAMED_SOURCES), 'a controller, or cc0 to cc119');
    }
    yield* check(['controls', source], targets);
  }
  for (const [slot, { targets }] of Object.entries(preset.macros))
    yield* check(['macros', slot, 'targets'], targets);
}

function* signalPath(preset: Preset): Problems {
  const ordered = sharedInSignalOrder(preset).map(([name]) => name);
  const looped = partsWhere(preset, isResonator).find(
    ([name, part]) => part.shared && !ordered.includes(name),
  );
  if (looped) {
    yield { path: ['parts', looped[0]], message: 'is fed by a loop of pickups' };
    return;
  }
  const pickups = partsWhere(preset, isPickup).map(([, pickup]) => pickup);
  const heard = new Set<string | undefined>([undefined]);
  const leadsOut = (name: string): boolean => pickups.some(({ from, to }) => from === name && heard.has(to));
  for (const name of ordered.reverse()) if (leadsOut(name)) heard.add(name);
  // A resonator is also heard through any that it is joined to.
  const links = partsWhere<InteractionDescription>(preset, isInteraction).map(([, part]) => part);
  const reached = new Set(partsWhere(preset, isExciter).map(([, { on }]) => on));
  for (const [, { to }] of partsWhere(preset, isInput)) {
    if (to === undefined) return;
    reached.add(to);
  }
  for (const name of reached) {
    for (const { on, against } of links)
      if (against && (on === name || against === name)) reached.add(on).add(against);
  }
  if (reached.size === 0) yield { path: ['parts'], message: 'needs a pluck, a hammer, a bow or an input' };
  else if (![...reached].some(leadsOut)) {
    yield {
      path: ['parts'],
      message: 'makes no sound: no pickups lead from a played resonator to the output',
    };
  }
}
