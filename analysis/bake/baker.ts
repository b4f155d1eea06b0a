import type { JsonObject } from '../../host-bridge/presets/source.js';

export interface Baked {
  stored: object;
  /** One line for the user. */
  summary: string;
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
}
