import type { PartDescription, PartOf } from './part-schema.js';
import type { Preset } from './schema.js';

export type ResonatorDescription = Extract<PartDescription, { shared: boolean }>;
type ExciterDescription = PartOf<'pluck' | 'hammer' | 'bow' | 'action'>;
export type InteractionDescription = Extract<PartDescription, { on: string }> & { against?: string };

export function isResonator(part: PartDescription): part is ResonatorDescription {
  return 'shared' in part;
}

export function isInteraction(part: PartDescription): part is InteractionDescription {
  return 'on' in part;
}

export function isExciter(part: PartDescription): part is ExciterDescription {
  return part.type === 'pluck' || part.type === 'hammer' || part.type === 'action' || part.type === 'bow';
}

export function isPickup(part: PartDescription): part is PartOf<'pickup'> {
  return part.type === 'pickup';
}

export function isInput(part: PartDescription): part is PartOf<'input'> {
  return part.type === 'input';
}

export function isOpenStrings(part: PartDescription): part is PartOf<'openStrings'> {
  return part.type === 'openStrings';
}

export function isRoom(part: PartDescription): part is PartOf<'room'> {
  return part.type === 'room';
}

/** The parts in one role, with their names, in the preset's order. */
export function partsWhere<Role extends PartDescription>(
  preset: Preset,
  inRole: (part: PartDescription) => part is Role,
): [string, Role][] {
  return Object.entries(preset.parts).filter((entry): entry is [string, Role] => inRole(entry[1]));
}

/** The shared resonators, each after all that feed it. Those in or behind a loop are left out. */
export function sharedInSignalOrder(preset: Preset): [string, ResonatorDescription][] {
  const pickups = partsWhere(preset, isPickup).map(([, pickup]) => pickup);
  const waiting = new Map(partsWhere(preset, isResonator).filter(([, part]) => part.shared));
  const ordered: [string, ResonatorDescription][] = [];
  for (let round = waiting.size; round > 0; round--) {
    for (const [name, part] of waiting) {
      if (pickups.some(({ from, to }) => to === name && waiting.has(from))) continue;
      ordered.push([name, part]);
      waiting.delete(name);
    }
  }
  return ordered;
}
