import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { clamp } from '../music.js';
import { helping } from '../state/store.js';
import { drag } from './drag.js';

const SWEEP_DEGREES = 270;
const DRAG_PIXELS = 220;
const FINE = 0.1;
const KEY_STEPS: Record<string, number> = {
  ArrowUp: 0.01,
  ArrowRight: 0.01,
  ArrowDown: -0.01,
  ArrowLeft: -0.01,
  PageUp: 0.1,
  PageDown: -0.1,
  Home: -1,
  End: 1,
};

interface Props {
  label: string;
  /** What assistive software calls it, where the label alone is not enough. */
  name?: string;
  help: string;
  /** From 0 to 1. */
  share: number;
  /** Where the lit arc starts. */
  origin?: number;
  text: string;
  /** The least move that changes a stepped value. */
  leastStep?: number;
  large?: boolean;
  selected?: boolean;
  marks?: ReactNode;
  onTurn(share: number): void;
  onReset(): void;
  onType?(text: string): void;
  onSelect?(): void;
}

function pointAt(share: number, radius: number): string {
  const radians = (((share - 0.5) * SWEEP_DEGREES) / 180) * Math.PI;
  return `${24 + radius * Math.sin(radians)} ${24 - radius * Math.cos(radians)}`;
}

function arc(from: number, to: number): string {
  const long = (to - from) * SWEEP_DEGREES > 180 ? 1 : 0;
  return `M${pointAt(from, 21)}A21 21 0 ${long} 1 ${pointAt(to, 21)}`;
}

export function Knob(props: Props): ReactNode {
  const { label, name = label, share, origin = 0, text, leastStep = 0, onTurn, onType } = props;
  const [typing, setTyping] = useState(false);
  const dial = useRef<HTMLDivElement>(null);
  const grab = (start: PointerEvent): void => {
    let [turned, lastY] = [share, start.clientY];
    drag(start, ({ clientY, shiftKey }) => {
      if (clientY === lastY) return;
      turned = clamp(turned + ((lastY - clientY) / DRAG_PIXELS) * (shiftKey ? FINE : 1), 0, 1);
      lastY = clientY;
      onTurn(turned);
    });
  };
  const keyDown = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key] * (event.shiftKey ? FINE : 1);
    if (step) onTurn(clamp(share + Math.sign(step) * Math.max(Math.abs(step), leastStep), 0, 1));
    else if (event.key === 'Enter' && onType) setTyping(true);
    else if (event.key === 'Delete' || event.key === 'Backspace') props.onReset();
    else return;
    event.preventDefault();
  };
  const finishTyping = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key === 'Escape') event.currentTarget.value = text;
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    dial.current?.focus();
  };
  return (
    <div
      className={props.large ? 'knob large' : 'knob'}
      data-selected={props.selected}
      {...helping(props.help)}
    >
      <div
        ref={dial}
        role="slider"
        tabIndex={0}
        aria-label={name}
        aria-description={props.help}
        aria-valuenow={Math.round(100 * share)}
        aria-valuetext={text}
        onPointerDown={grab}
        onKeyDown={keyDown}
        onFocus={props.onSelect}
        onDoubleClick={props.onReset}
      >
        <svg viewBox="0 0 48 44" aria-hidden="true">
          <path className="track" d={arc(0, 1)} />
          <path className="lit" d={arc(Math.min(origin, share), Math.max(origin, share))} />
          <circle cx={24} cy={24} r={15.5} />
          <path className="pointer" d={`M${pointAt(share, 7)}L${pointAt(share, 13)}`} />
        </svg>
      </div>
      <span className="label">{label}</span>
      {typing ? (
        <input
          ref={(input) => {
            if (input && input !== document.activeElement) input.select();
          }}
          aria-label={`${name} value`}
          defaultValue={text}
          onKeyDown={finishTyping}
          onBlur={({ target }) => {
            setTyping(false);
            if (target.value !== text) onType?.(target.value);
          }}
        />
      ) : (
        <button
          type="button"
          className="value"
          tabIndex={-1}
          disabled={!onType}
          onClick={() => setTyping(true)}
        >
          {text}
        </button>
      )}
      {props.marks}
    </div>
  );
}
