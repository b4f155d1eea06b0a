import { create } from 'zustand';
import { MACRO_SLOTS } from '../../../engine/instrument/macros.js';
import { MACRO_MIDDLE } from '../../shared/changes.js';
import type { Field, Kinds } from '../../shared/fields.js';
import type {
  CheckedDraft,
  LibraryRow,
  Meters,
  OpenedPreset,
  Path,
  PresetData,
} from '../../shared/protocol.js';

/** All that makes a sound, and so all that undo and A/B exchange. */
export interface Version {
  text: string;
  macros: number[];
}

/** One preset under the editor. */
export interface Work {
  file: OpenedPreset;
  now: Version;
  past: Version[];
  future: Version[];
  side: 'A' | 'B';
  otherSide?: Pick<Work, 'now' | 'past' | 'future'>;
}

export type View = 'Sound' | 'Parts' | 'Bowing' | 'Analyse' | 'Match' | 'Text';

export interface Question {
  title: string;
  text?: string;
  /** Asks for a name, starting from this one. */
  name?: string;
  /** A choice that throws leaves the question open, with the reason. The last is the default. */
  choices: { label: string; act(name: string): unknown }[];
}

interface State {
  kinds: Kinds;
  voiceFields: Field[];
  library: LibraryRow[];
  work?: Work;
  /** The presets that have unsaved work put aside. */
  unsaved: string[];
  changedOnDisk: boolean;
  checked: CheckedDraft & { text?: string };
  /** From the latest text whose fields were sound. */
  data?: PresetData;
  /** The latest text with no problem, which is what sounds. */
  playable?: string;
  view: View;
  /** The field that the text view should show. */
  sought?: Path;
  selectedPart?: string;
  /** The note that pictures and per-key values are shown for. */
  key: number;
  velocity: number;
  /** The note of the computer key A. */
  firstTypedKey: number;
  held: number[];
  replays: boolean;
  link: 'opening' | 'open' | 'lost' | 'replaced';
  device?: string;
  meters: Meters;
  /** A macro slot or a "part.parameter" that waits for a controller to move. */
  learning?: string;
  assignments: Record<string, string>;
  help: string;
  notice?: { text: string; bad: boolean };
  question?: Question;
}

export const MACROS_AT_REST: number[] = MACRO_SLOTS.map(() => MACRO_MIDDLE);

export const useStudio = create<State>(() => ({
  kinds: {},
  voiceFields: [],
  library: [],
  unsaved: [],
  changedOnDisk: false,
  checked: { inherited: {}, problems: [] },
  view: 'Sound',
  key: 57,
  velocity: 96,
  firstTypedKey: 48,
  held: [],
  replays: true,
  link: 'opening',
  meters: { voices: 0, peak: 0, load: 0 },
  assignments: {},
  help: '',
}));

export const { getState, setState } = useStudio;

/** For components that are only drawn once a preset is open. */
export const useWork = (): Work => useStudio(({ work }) => work as Work);

export const macrosMoved = ({ macros }: Version): boolean => macros.some((value) => value !== MACRO_MIDDLE);
export const isEdited = ({ file, now }: Work): boolean => now.text !== file.text || macrosMoved(now);
export const rangeOf = (data: PresetData | undefined): [number, number] => data?.range ?? [36, 96];

export function notify(text: string): void {
  setState({ notice: { text, bad: false } });
}

export function report(error: unknown): void {
  setState({ notice: { text: (error as Error).message, bad: true } });
}

/** Spread on a control to show a line of help while it is pointed at or focused. */
export function helping(help: string): Record<'onPointerEnter' | 'onFocus' | 'onPointerLeave', () => void> {
  const show = (): void => setState({ help });
  return { onPointerEnter: show, onFocus: show, onPointerLeave: () => setState({ help: '' }) };
}
