// What the page and the server say to each other.

export type Path = readonly (string | number)[];
export type Fields = Record<string, unknown>;

export interface Edit {
  path: Path;
  /** Undefined removes the field. */
  value: unknown;
}

export interface LibraryRow {
  name: string;
  source: 'factory' | 'user';
  description: string;
  /** How it is played, or `broken`. */
  exciter: string;
}

export interface OpenedPreset {
  name: string;
  source: 'factory' | 'user' | 'new';
  text: string;
  /** Of the file, as it was read. */
  revision: string;
}

export interface Draft {
  name: string;
  text: string;
}

export interface Problem {
  /** Set where the problem lies in a preset that the draft extends. */
  file?: string;
  line: number;
  column: number;
  field: string;
  message: string;
}

export interface Part extends Fields {
  type: string;
}
export type Mapping = { times?: number[]; plus?: number[] };
export type Targets = Record<string, Mapping>;

/** A preset with `extends` merged, and no defaults filled in. */
export interface PresetData extends Fields {
  range?: [number, number];
  parts: Record<string, Part>;
  controls?: Record<string, Targets>;
  macros?: Record<string, { label: string; targets: Targets }>;
}

export interface CheckedDraft {
  /** Present if every field is sound, even though the parts may not yet be joined up. */
  data?: PresetData;
  /** What the draft extends, merged. */
  inherited: Fields;
  problems: Problem[];
}

export interface Meters {
  voices: number;
  peak: number;
  /** The engine's share of real time. */
  load: number;
}

export type ServerMessage =
  | { type: 'output'; device?: string }
  | { type: 'meters'; meters: Meters }
  /** `controller` is the number that the keyboard sent, before any learning. */
  | { type: 'midi'; bytes: number[]; controller?: number }
  | { type: 'notice'; text: string };

export type PageMessage =
  | { type: 'midi'; bytes: number[] }
  /** Macro slots by controller number. */
  | { type: 'assign'; macros: Record<string, string> }
  /** From the page's audio thread: frames played so far, and whether sound came too late. */
  | { type: 'played'; frames: number; late: boolean };

/** Closes the socket of a page when another takes its place. */
export const REPLACED_CODE = 4000;
/** Of the sound in the browser, of recordings and of pictures. */
export const RATE_HERTZ = 48000;
export const MAX_RECORDING_SECONDS = 12;
export const MAX_RECORDINGS = 24;

export interface NoteRequest {
  key: number;
  velocity: number;
  /** Controller values, in the order of the slots. */
  macros: number[];
}

export interface HeardPartial {
  hertz: number;
  decibels: number;
  decaySeconds: number;
}

/** Bytes in base 64, column by column from the lowest frequency, at equal ratios; 255 is the loudest. */
export interface Spectrogram {
  columns: number;
  rows: number;
  lowHertz: number;
  highHertz: number;
  seconds: number;
  levels: string;
}

export interface Portrait {
  spectrogram: Spectrogram;
  partials: HeardPartial[];
  releaseSeconds: number;
  /** At equal steps over the spectrogram's time. */
  energy: { part: string; joules: number[] }[];
  peakDecibels: number;
  /** As shares of one core. An effect has no voices, and its figure includes the note played into it. */
  cost: { shared: number; voice: number; voices: number; kernels: string };
}

/** Frames of `columns` by `lines` points, as 16-bit integers in base 64; `FULL_SWING` is `peakMetres`. */
export interface Film {
  part: string;
  columns: number;
  lines: number;
  round: boolean;
  frameSeconds: number;
  startSeconds: number;
  peakMetres: number;
  points: string;
  /** Where other parts touch it. */
  touches: { position: number; across: number }[];
}

export const FULL_SWING = 32767;

/** Decibels from the sound's own loudest point. */
export interface Outline {
  spectrum: number[];
  envelope: number[];
}

export interface Comparison {
  key?: number;
  recording?: Outline;
  model?: Outline;
  /** In place of the others. */
  problem?: string;
}
export const OUTLINE = { lowHertz: 50, highHertz: 12000, seconds: 3, steps: 100 };

export interface FitOutcome {
  edits: Edit[];
  notes: {
    name: string;
    key: number;
    pitchHertz: number;
    inharmonicity?: number;
    decaySeconds?: number;
    position?: number;
    distanceAfterDecibels: number;
  }[];
  warnings: string[];
  distanceBeforeDecibels: number;
  distanceAfterDecibels: number;
}

export interface MapCell {
  regime: 'helmholtz' | 'multiple-slip' | 'raucous' | 'silent';
  settlePeriods?: number;
}

export interface MapAxes {
  scale: 'logarithmic' | 'linear';
  xLabel: string;
  yLabel: string;
  x: number[];
  y: number[];
  presetPoint: { x: number; y: number };
}

export interface StudyOutline {
  name: string;
  description: string;
  options: { name: string; description: string; kind: string; choices?: string[]; usual?: unknown }[];
}

export interface StudyOutcome {
  summary: string[];
  plots: { title: string; svg: string }[];
  csv: string;
  stopped?: string;
}

export interface Jobs {
  portrait: { request: NoteRequest; result: Portrait };
  film: { request: NoteRequest & { part: string; startSeconds: number }; result: Film };
  compare: { request: { recordings: { id: string; name: string }[] }; result: Comparison[] };
  fit: { request: { recordings: { id: string; name: string }[] }; result: FitOutcome };
  map: {
    request: { map: 'schelleng' | 'guettler'; key: number; columns: number; rows: number };
    result: MapAxes;
  };
  study: {
    /** Options are given as they were typed. */
    request: { study: string; part?: string; key: number; options: Record<string, string> };
    result: StudyOutcome;
  };
}

/** A job answers with one of these on each line. */
export interface JobNews<Result = unknown> {
  share?: number;
  stage?: string;
  axes?: MapAxes;
  cell?: MapCell & { column: number; row: number };
  result?: Result;
  error?: string;
}
