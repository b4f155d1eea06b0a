import { PART_TYPES } from '../../engine/families/part-types.js';
import type { KeyCurve } from '../../engine/instrument/parameter-spec.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { clamp } from './numbers.js';
import type { Edit } from './types.js';
import { usualValues, type Values, writtenValue } from './usual-note.js';

/** These change by offsets. All else that is fitted changes by ratios. */
const ADDITIVE = new Set(['detuneCents', 'gainDecibels', 'hardness']);
/** Lets a ratio move a value that starts at 0. */
const TRACE = 1e-7;

/** A parameter on the scale where the fit moves it, and where its curve is smooth. */
export function toScale(parameter: string, value: number): number {
  return ADDITIVE.has(parameter) ? value : Math.log(Math.max(value, TRACE));
}

export function fromScale(parameter: string, scaled: number): number {
  return ADDITIVE.has(parameter) ? scaled : Math.exp(scaled);
}

/** The start preset with edits laid on it, which leaves the original as it was. */
export function applyEdits(start: Preset, edits: Edit[]): Preset {
  const preset = structuredClone(start);
  for (const { path, value } of edits) {
    let holder = preset as unknown as Record<string | number, unknown>;
    for (const step of path.slice(0, -1)) holder = holder[step] as typeof holder;
    holder[path[path.length - 1]] = structuredClone(value);
  }
  return preset;
}

/** The preset as the fit has it so far. */
export class Draft {
  preset: Preset;
  private changes = new Map<string, Edit>();

  constructor(
    readonly start: Preset,
    /** The recorded keys, rising. */
    readonly keys: number[],
  ) {
    this.preset = start;
  }

  get edits(): Edit[] {
    return [...this.changes.values()];
  }

  set(path: string[], value: unknown): void {
    this.changes.set(path.join('.'), { path, value });
    this.preset = applyEdits(this.preset, [{ path, value }]);
  }

  /** Goes back to what `edits` gave earlier. */
  revert(edits: Edit[]): void {
    this.changes = new Map(edits.map((edit) => [edit.path.join('.'), edit]));
    this.preset = applyEdits(this.start, edits);
  }

  values(part: string, key: number): Values {
    return usualValues(this.preset, part, key);
  }

  /** At each recorded key, on the parameter's scale. */
  scaled(part: string, parameter: string, preset: Preset = this.preset): number[] {
    return this.keys.map((key) => toScale(parameter, usualValues(preset, part, key)[parameter]));
  }

  /** Curves stay level outside the range, so it must take in every recorded key. */
  widenRange(strings: string[]): void {
    const { start, keys } = this;
    const ends = [Math.min(start.range[0], ...keys), Math.max(start.range[1], ...keys)];
    if (ends.every((key, end) => key === start.range[end])) return;
    this.set(['range'], ends);
    // Outside the range the engine changed the length with the key. The curve has to do that now.
    for (const part of strings) {
      const inner = [...start.range, ...this.writtenKeys(part, 'lengthMetres')];
      const points = [...ends, ...inner].map((key): [number, number] => {
        const octaves = (clamp(key, ...start.range) - key) / 12;
        return [key, Math.log(usualValues(start, part, key).lengthMetres * 2 ** octaves)];
      });
      this.write(part, 'lengthMetres', new Map(points));
    }
  }

  /** Moves a parameter by one step for each recorded key. Parts move together, so a course keeps its spread. */
  move(parts: string[], parameter: string, steps: number[]): void {
    const { keys, start } = this;
    for (const part of parts) {
      const now = this.scaled(part, parameter).map((value, index) => value + steps[index]);
      const points = new Map(keys.map((key, index) => [key, now[index]]));
      // Beyond the recordings, the start's own curve goes on from the nearest of them.
      const before = this.scaled(part, parameter, start);
      for (const key of this.writtenKeys(part, parameter)) {
        if (key >= keys[0] && key <= keys[keys.length - 1]) continue;
        const end = key < keys[0] ? 0 : keys.length - 1;
        const own = toScale(parameter, usualValues(start, part, key)[parameter]);
        points.set(key, own + now[end] - before[end]);
      }
      this.write(part, parameter, points);
    }
  }

  private writtenKeys(part: string, parameter: string): number[] {
    const written = (this.start.parts[part] as unknown as Record<string, number | KeyCurve>)[parameter];
    return typeof written === 'number' ? [] : Object.keys(written.byKey).map(Number);
  }

  private write(part: string, parameter: string, points: Map<number, number>): void {
    const byKey = [...points].map(([key, scaled]) => [key, this.toWritten(part, parameter, scaled)]);
    const level = byKey.every(([, value]) => value === byKey[0][1]);
    this.set(['parts', part, parameter], level ? byKey[0][1] : { byKey: Object.fromEntries(byKey) });
  }

  private toWritten(part: string, parameter: string, scaled: number): number {
    const { min, max } = PART_TYPES[this.start.parts[part].type].parameters[parameter];
    const value = writtenValue(this.start, part, parameter, fromScale(parameter, scaled));
    return clamp(Number(ADDITIVE.has(parameter) ? value.toFixed(3) : value.toPrecision(4)), min, max);
  }
}
