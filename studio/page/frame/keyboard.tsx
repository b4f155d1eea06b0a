import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { control, MOD_WHEEL, press, release, SUSTAIN } from '../audio/playing.js';
import { IconButton, stepFocus } from '../controls/buttons.js';
import { isBlack, keyName } from '../music.js';
import { NOTE_ROW_LENGTH, shiftOctave } from '../shortcuts.js';
import { helping, rangeOf, setState, useStudio } from '../state/store.js';

const KEYS = Array.from({ length: 88 }, (_, index) => 21 + index);
const WHITES = KEYS.filter((key) => !isBlack(key));
const BLACK_WIDTH = 0.62;

function placeOf(key: number): { left: string; width: string } {
  const percent = (whites: number): string => `${(100 * whites) / WHITES.length}%`;
  if (!isBlack(key)) return { left: percent(WHITES.indexOf(key)), width: percent(1) };
  return { left: percent(WHITES.indexOf(key + 1) - BLACK_WIDTH / 2), width: percent(BLACK_WIDTH) };
}

function Keys(): ReactNode {
  const held = useStudio((state) => state.held);
  const shown = useStudio((state) => state.key);
  const first = useStudio((state) => state.firstTypedKey);
  const low = useStudio(({ data }) => rangeOf(data)[0]);
  const high = useStudio(({ data }) => rangeOf(data)[1]);
  const down = useRef<number>(undefined);
  const hold = (key: number | undefined): void => {
    if (key === down.current) return;
    if (down.current !== undefined) release(down.current);
    if (key !== undefined) press(key);
    down.current = key;
  };
  const follow = ({ clientX, clientY, buttons }: PointerEvent): void => {
    const key = (document.elementFromPoint(clientX, clientY) as HTMLElement | null)?.dataset.key;
    hold(buttons === 1 && key !== undefined ? Number(key) : undefined);
  };
  const strikes = ({ key }: KeyboardEvent): boolean => key === ' ' || key === 'Enter';
  return (
    <div
      className="keys"
      role="toolbar"
      aria-label="Keyboard"
      onPointerDown={follow}
      onPointerMove={(event) => down.current !== undefined && follow(event)}
      onPointerUp={() => hold(undefined)}
      onPointerLeave={() => hold(undefined)}
      onKeyDown={stepFocus}
    >
      {KEYS.map((key) => (
        <button
          key={key}
          type="button"
          data-key={key}
          data-outside={key < low || key > high}
          data-typed={key >= first && key < first + NOTE_ROW_LENGTH}
          data-shown={key === shown}
          className={isBlack(key) ? 'black' : 'white'}
          style={placeOf(key)}
          aria-label={keyName(key)}
          aria-pressed={held.includes(key)}
          tabIndex={key === (KEYS.includes(shown) ? shown : 60) ? 0 : -1}
          onKeyDown={(event) => strikes(event) && hold(key)}
          onKeyUp={(event) => strikes(event) && hold(undefined)}
          onBlur={() => down.current === key && hold(undefined)}
        >
          {key % 12 === 0 && keyName(key)}
        </button>
      ))}
    </div>
  );
}

export function Keyboard(): ReactNode {
  const velocity = useStudio((state) => state.velocity);
  const first = useStudio((state) => state.firstTypedKey);
  const replays = useStudio((state) => state.replays);
  const [pedal, setPedal] = useState(false);
  const togglePedal = (): void => {
    control(SUSTAIN, pedal ? 0 : 127);
    setPedal(!pedal);
  };
  return (
    <footer className="keyboard">
      <div className="playing">
        <label>
          Velocity
          <input
            type="range"
            min={1}
            max={127}
            value={velocity}
            onChange={({ target }) => setState({ velocity: target.valueAsNumber })}
          />
        </label>
        <label>
          Wheel
          <input
            type="range"
            min={0}
            max={127}
            defaultValue={0}
            onChange={({ target }) => control(MOD_WHEEL, target.valueAsNumber)}
          />
        </label>
        <div>
          <button
            type="button"
            className="chip"
            aria-pressed={pedal}
            onClick={togglePedal}
            {...helping('Holds the sustain pedal down.')}
          >
            Pedal
          </button>
          <button
            type="button"
            className="chip"
            aria-pressed={replays}
            onClick={() => setState({ replays: !replays })}
            {...helping('Plays the last note again after each edit.')}
          >
            Replay
          </button>
          <IconButton label="Octave down" icon={ChevronLeft} onClick={() => shiftOctave(-12)} />
          <span>{keyName(first)}</span>
          <IconButton label="Octave up" icon={ChevronRight} onClick={() => shiftOctave(12)} />
        </div>
      </div>
      <Keys />
    </footer>
  );
}
