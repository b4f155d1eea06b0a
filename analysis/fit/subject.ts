// Which parts of a preset a fit may change.

import type { ResonatorSetup } from '../../engine/families/part-type.js';
import { InputError } from '../../engine/input-error.js';
import { describePreset } from '../../engine/instrument/describe.js';
import { isExciter, isInteraction, isPickup, partsWhere } from '../../engine/instrument/roles.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { modesOfBody } from '../../engine/resonators/body-modes.js';

export interface Subject {
  kind: 'pluck' | 'hammer' | 'bow';
  /** The first of each list is the one that is measured, and the others follow it. */
  strings: string[];
  exciters: string[];
  /** Those that hear the strings. */
  pickups: string[];
  /** Those with a `response`. */
  bodies: string[];
  /** Below the bodies' lowest mode, their response changes nothing. */
  lowestHertz: number;
  warnings: string[];
}

function bodiesHearing(preset: Preset, sources: string[]): string[] {
  const pickups = partsWhere(preset, isPickup).filter(([, { from }]) => sources.includes(from));
  const targets = [...new Set(pickups.flatMap(([, { to }]) => to ?? []))];
  const bodies = targets.filter((name) => 'response' in preset.parts[name]);
  return bodies.length > 0 || targets.length === 0 ? bodies : bodiesHearing(preset, targets);
}

export function findSubject(preset: Preset): Subject {
  const refusal = (reason: string): InputError =>
    new InputError(
      `cannot fit this preset: ${reason}. Start from one that plucks, strikes or bows a "string"`,
    );
  if (describePreset(preset).kind === 'effect') throw refusal('it is an effect');
  const all = partsWhere(preset, isExciter);
  const onStrings = all.filter(([, { on }]) => preset.parts[on].type === 'string');
  if (onStrings.length === 0) throw refusal(`it plays a "${preset.parts[all[0][1].on].type}"`);
  const followsKey = (name: string): boolean => {
    const part = preset.parts[name];
    return part.type === 'string' && part.pitchHertz === undefined && part.tensionNewtons === undefined;
  };
  const tuned = onStrings.filter(([, { on }]) => followsKey(on));
  if (tuned.length === 0) throw refusal('its string has a fixed pitch');

  const kind = tuned[0][1].type;
  if (kind === 'action') throw refusal('a piano action cannot be fitted');
  const exciters = tuned.filter(([, { type }]) => type === kind);
  const strings = [...new Set(exciters.map(([, { on }]) => on))];
  const bodies = bodiesHearing(preset, strings);
  const pickups = partsWhere(preset, isPickup)
    .filter(([, { from }]) => strings.includes(from))
    .map(([name]) => name);
  const modes = bodies.flatMap((name) =>
    modesOfBody({ preset, once: (_, make) => make() } as ResonatorSetup, name),
  );
  const lowestHertz = Math.min(...modes.map(({ hertz }) => hertz));
  const warnings: string[] = [];
  if (kind === 'bow') {
    warnings.push('a bow hides the string’s stiffness and decay, so only pitch and body colour are fitted');
  }
  if (bodies.length === 0) warnings.push('the string sounds through no body, so body colour is not fitted');
  const others = partsWhere(preset, isInteraction).filter(
    ([name, { type }]) => type !== 'damper' && type !== 'vibrato' && !exciters.some(([own]) => own === name),
  );
  if (others.length > 0) {
    warnings.push(`not fitted, though they shape the sound: ${others.map(([name]) => name).join(', ')}`);
  }
  return { kind, strings, exciters: exciters.map(([name]) => name), pickups, bodies, lowestHertz, warnings };
}
