import type { z } from 'zod';
import type { BendingPlan } from '../../engine/families/bent-schema.js';
import type { Preset } from '../../engine/instrument/schema.js';
import type { StructurePlan } from '../../engine/plans/structure-plan.js';
import type { Plot } from '../plots/plot.js';

/** What is analysed: a structure file, or a part of a preset as one key tunes it. */
export interface Subject {
  name: string;
  /** What stands for a preset's part, once `structure` has been asked for. */
  remarks?: string[];
  /** Of a `bent` part: how the mode that sings is found. */
  bending?: BendingPlan;
  /** Throws `InputError` for a part that cannot be put as a structure. */
  structure(): StructurePlan;
  /** Throws `InputError` for a structure file. */
  part(): { preset: Preset; name: string; key: number };
}

export type Cell = number | string | boolean;

export interface Report {
  /** Lines for a musician: hertz, cents, newtons. */
  summary: string[];
  /** The table, with the same keys in every row, named in words with their units. */
  rows: Record<string, Cell>[];
  plots: Plot[];
  /** Why it ended early. The rows hold what was computed until then. */
  stopped?: string;
}

export interface Watcher {
  onProgress(share: number, stage: string): void;
  /** Once this is true, a study returns what it has, with `stopped` set. */
  cancelled(): boolean;
}

/**
 * One kind of analysis. Its options become the command's flags, the library's options and the studio's
 * controls, so each is a described number, boolean, enum or list of numbers.
 */
export interface Study<Options extends z.ZodObject = z.ZodObject> {
  description: string;
  options: Options;
  /** Whole command lines, for `--help`. */
  examples: string[];
  run(subject: Subject, options: z.output<Options>, watcher: Watcher): Report;
}
