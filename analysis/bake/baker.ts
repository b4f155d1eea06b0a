import type { JsonObject } from '../../host-bridge/presets/source.js';

export interface Baked {
  stored: object;
  /** One line for the user. */
  summary: string;
}

/** The fields of a new preset, whose baked part is named "structure". */
export interface Starter {
  range: [number, number];
  voiceCount: number;
  /** Besides its type, its description and its results. */
  part: JsonObject;
  /** For the hardest stroke. */
  hammer: JsonObject;
  macros?: JsonObject;
}

/** How one type of part turns a description into stored results. Its schema calls `checkBaked`. */
export interface Baker {
  /** The part's fields that hold the description and the results. */
  source: string;
  target: string;
  /**
   * `description` and the whole `part` are as the file has them: valid, but with no defaults filled in.
   * Throws `InputError` for what cannot be solved.
   */
  bake(description: unknown, onProgress: (share: number) => void, part: JsonObject): Baked;
  /** The types of structure file that become this part, and how it is first voiced. */
  starter?: { structures: readonly string[]; voice(stored: object): Starter };
}
