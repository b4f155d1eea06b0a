// The control for any field of the schema.
import type { ReactNode } from 'react';
import { valueAt } from '../../shared/edit-text.js';
import { curveOf, type Field, mapValue, tidy, valueAtKey } from '../../shared/fields.js';
import type { Path } from '../../shared/protocol.js';
import { keyName, parseQuantity, quantity, type Scale, scaleOf } from '../music.js';
import { edit } from '../state/history.js';
import { getState, helping, report, setState, useStudio } from '../state/store.js';
import { Knob } from './knob.js';
import { usePending } from './use-pending.js';

interface Props {
  field: Field;
  path: Path;
  /** For a link: the parts that it may name. */
  links?: string[];
  mapped?: boolean;
  selected?: boolean;
  onSelect?(): void;
}

export function scaleOfField({ min, max, initial, kind }: Field): Scale {
  return scaleOf(min, max, kind !== 'integer' && typeof initial === 'number' ? initial : 0);
}

export function rangeText({ min, max, unit }: Field): string {
  return `${quantity(min, unit)} to ${quantity(max, unit)}`;
}

export function useField({ initial }: Field, path: Path): [unknown, (value: unknown) => void] {
  const [value, show] = usePending(useStudio(({ data }) => valueAt(data, path)) ?? initial);
  return [
    value,
    (next) => {
      edit([{ path, value: next }], path.join());
      show(next ?? initial);
    },
  ];
}

function NumberControl({ field, path, mapped, selected, onSelect }: Props): ReactNode {
  const [value, set] = useField(field, path);
  const points = curveOf(value);
  const key = useStudio((state) => (points ? state.key : 0));
  const scale = scaleOfField(field);
  const here = valueAtKey(field, value, key) as number | undefined;
  // A curve keeps its shape: its value at the shown key goes where the knob is turned.
  const moveTo = (next: number): void => {
    if (!points || here === undefined) set(tidy(field, next));
    else if (field.min >= 0 && here > 0 && next > 0) set(mapValue(field, value, (at) => (at * next) / here));
    else set(mapValue(field, value, (at) => at + next - here));
  };
  const type = (text: string): void => {
    const typed = parseQuantity(text, field.unit);
    if (typed < field.min || typed > field.max || Number.isNaN(typed)) {
      report(new Error(`${field.label} must be a number from ${rangeText(field)}.`));
    } else if (points || field.kind === 'integer') moveTo(typed);
    else set(typed);
  };
  const share = here === undefined ? 0 : scale.shareOf(here);
  const inherited = (): unknown => valueAt(getState().checked.inherited, path);
  return (
    <Knob
      label={field.label}
      name={path.length > 3 ? `${String(path[2])} ${field.label}` : field.label}
      help={`${field.label}${points ? ` at ${keyName(key)}` : ''}: ${field.help} From ${rangeText(field)}.`}
      share={share}
      origin={field.min === -field.max ? 0.5 : 0}
      text={
        here === undefined ? 'Not set' : field.kind === 'integer' ? String(here) : quantity(here, field.unit)
      }
      leastStep={
        field.kind === 'integer' && here !== undefined
          ? Math.max(scale.shareOf(here + 1) - share, share - scale.shareOf(here - 1))
          : 0
      }
      selected={selected}
      marks={
        <span className="marks">
          {points && <i className="curved" title="Varies over the keys" />}
          {mapped && <i className="mapped" title="Moved by a controller or macro" />}
        </span>
      }
      onTurn={(turned) => moveTo(scale.valueAt(turned))}
      onReset={() => set(inherited())}
      onType={type}
      onSelect={onSelect}
    />
  );
}

function sizeOf(value: unknown): string {
  if (value === undefined) return 'None';
  return Array.isArray(value) ? `${value.length} listed` : 'Stored';
}

function ChipControl({ field, path, links = [], selected, onSelect }: Props): ReactNode {
  const [value, set] = useField(field, path);
  const { kind, label, help } = field;
  const chip = { className: 'chip', type: 'button', ...helping(`${label}: ${help}`) } as const;
  if (kind === 'switch')
    return (
      <button {...chip} aria-pressed={Boolean(value)} onClick={() => set(!value)}>
        {label}
      </button>
    );
  if (kind === 'response')
    return (
      <button {...chip} aria-pressed={selected} onClick={onSelect}>
        {label} curve
      </button>
    );
  if (kind === 'data') {
    return (
      <button {...chip} title="Edit in the text" onClick={() => setState({ view: 'Text', sought: path })}>
        {label} <b>{sizeOf(value)}</b>
      </button>
    );
  }
  const optional = kind === 'link' && !['on', 'from', 'strings'].includes(field.name);
  const choices = kind === 'link' ? links : field.choices;
  return (
    <label className="chip" {...helping(`${label}: ${help}`)}>
      {label}
      <select
        aria-label={label}
        value={String(value ?? '')}
        onChange={({ target }) => set(choices.find((choice) => String(choice) === target.value))}
      >
        {(optional || !choices.includes(value as string)) && (
          <option value="">{field.name === 'to' ? 'output' : 'none'}</option>
        )}
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    </label>
  );
}

export const isKnob = ({ kind }: Field): boolean => ['parameter', 'number', 'integer'].includes(kind);

export function FieldControl(props: Props): ReactNode {
  return isKnob(props.field) ? <NumberControl {...props} /> : <ChipControl {...props} />;
}
