import { PART_TYPES } from '../../engine/families/part-types.js';
import type { KeyCurve } from '../../engine/instrument/parameter-spec.js';
import type { Preset } from '../../engine/instrument/schema.js';
import { clamp } from './numbers.js';
import type { Edit } from './types.js';
import { usualValues, type Values, writtenValue } from './usual-note.js';

/** These change by offsets. All else that is fitted changes by ratios. */
const ADDITIVE = new Set(['detuneCents', 'hardness']);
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
  private readonly changes = new Map<string, Edit>();

  constructor(
    readonly start: Preset,
    /** The recorded keys, rising. */
    readonly keys: number[],
  ) {
    this.preset = start;
    const [low, high] = start.range;
    // Curves stay level outside the range.
    const range = [Math.min(low, ...keys), Math.max(high, ...keys)];
    if (range[0] < low || range[1] > high) this.set(['range'], range);
  }

  get edits(): Edit[] {
    return [...this.changes.values()];
  }

  set(path: string[], value: unknown): void {
    this.changes.set(path.join('.'), { path, value });
    this.preset = applyEdits(this.preset, [{ path, value }]);
  }

  values(part: string, key: number): Values {
    return usualValues(this.preset, part, key);
  }

  /** At each recorded key, on the parameter's scale. */
  scaled(part: string, parameter: string, preset: Preset = this.preset): number[] {
    return this.keys.map((key) => toScale(parameter, usualValues(preset, part, key)[parameter]));
  }

  /** Moves a parameter by one step for each recorded key. Parts move together, so a course keeps its spread. */
  move(parts: string[], parameter: string, steps: number[]): void {
    const { keys, start } = this;
    for (const part of parts) {
      const now = this.scaled(part, parameter).map((value, index) => value + steps[index]);
      const points = new Map(keys.map((key, index) => [key, now[index]]));
      // Beyond the recordings, the start's own curve goes on from the nearest of them.
      const before = this.scaled(part, parameter, start);
      const written = (start.parts[part] as unknown as Record<string, number | KeyCurve>)[parameter];
      for (const key of typeof written === 'number' ? [] : Object.keys(written.byKey).map(Number)) {
        if (key >= keys[0] && key <= keys[keys.length - 1]) continue;
        const end = key < keys[0] ? 0 : keys.length - 1;
        const own = toScale(parameter, usualValues(start, part, key)[parameter]);
        points.set(key, own + now[end] - before[end]);
      }
      const byKey = [...points].map(([key, scaled]) => [key, this.toWritten(part, parameter, scaled)]);
      const level = byKey.every(([, value]) => value === byKey[0][1]);
      this.set(['parts', part, parameter], level ? byKey[0][1] : { byKey: Object.fromEntries(byKey) });
    }
  }

  private toWritten(part: string, parameter: string, scaled: number): number {
    const { min, max } = PART_TYPES[this.start.parts[part].type].parameters[parameter];
    const value = writtenValue(this.start, part, parameter, fromScale(parameter, scaled));
    return clamp(Number(ADDITIVE.has(parameter) ? value.toFixed(3) : value.toPrecision(4)), min, max);
  }
}
