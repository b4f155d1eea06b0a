import {
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
  useRef,
  useState,
} from 'react';
import type { Points } from '../../shared/fields.js';
import { clamp, type Scale } from '../music.js';
import { helping } from '../state/store.js';
import { drag } from './drag.js';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM, RIGHT] = [300, 132, 10, 18, 18, 10];
const STEPS = 60;
const KEY_STEP = 0.02;
const HELP =
  'Drag a point, or use the arrows. Double-click or Enter adds a point; on a point, double-click or Delete removes it.';

export interface Axis extends Scale {
  tidy(value: number): number;
  text(value: number): string;
}

interface Props {
  label: string;
  points: Points;
  x: Axis;
  y: Axis;
  ticks: number[];
  /** A line is drawn at this input. */
  marker?: number;
  valueAt(points: Points, input: number): number;
  onChange(points: Points): void;
}

/** The part of the scale that shows the points with room to move them. */
function windowOf(points: Points, y: Scale): [number, number] {
  const shares = points.map(([, value]) => y.shareOf(value));
  const margin = Math.max(0.1, (Math.max(...shares) - Math.min(...shares)) / 4);
  return [Math.max(Math.min(...shares) - margin, 0), Math.min(Math.max(...shares) + margin, 1)];
}

export function CurveEditor({ label, points, x, y, ticks, marker, valueAt, onChange }: Props): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const [frozen, setFrozen] = useState<[number, number]>();
  const [active, setActive] = useState<number>();
  const [low, high] = frozen ?? windowOf(points, y);
  const left = (input: number): number => LEFT + x.shareOf(input) * (WIDTH - LEFT - RIGHT);
  const top = (value: number): number =>
    TOP + ((high - y.shareOf(value)) / (high - low)) * (HEIGHT - TOP - BOTTOM);
  const pointAt = ({ clientX, clientY }: { clientX: number; clientY: number }): [number, number] => {
    const at = new DOMPoint(clientX, clientY).matrixTransform(svg.current?.getScreenCTM()?.inverse());
    const share = high - ((at.y - TOP) / (HEIGHT - TOP - BOTTOM)) * (high - low);
    return [x.tidy(x.valueAt((at.x - LEFT) / (WIDTH - LEFT - RIGHT))), y.tidy(y.valueAt(share))];
  };
  const move = (index: number, [input, value]: [number, number]): void => {
    const [before, after] = [points[index - 1]?.[0] ?? -Infinity, points[index + 1]?.[0] ?? Infinity];
    onChange(points.with(index, [clamp(input, before + 1, after - 1), value]));
  };
  const add = (point: [number, number]): void => {
    if (points.every(([input]) => input !== point[0])) onChange([...points, point].sort(([a], [b]) => a - b));
  };
  const remove = (index: number, event: MouseEvent | KeyboardEvent): void => {
    event.stopPropagation();
    if (points.length > 1) onChange(points.toSpliced(index, 1));
  };
  const grab = (index: number, event: PointerEvent): void => {
    setFrozen([low, high]);
    drag(
      event,
      (moved) => move(index, pointAt(moved)),
      () => setFrozen(undefined),
    );
  };
  const keyDown = (index: number, event: KeyboardEvent): void => {
    const [input, value] = points[index];
    const up = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const along = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const between = x.tidy(
      x.valueAt((x.shareOf(input) + (points[index + 1] ? x.shareOf(points[index + 1][0]) : 1)) / 2),
    );
    if (up) move(index, [input, y.tidy(y.valueAt(y.shareOf(value) + (up * KEY_STEP) / 2))]);
    else if (along) move(index, [x.tidy(x.valueAt(x.shareOf(input) + along * KEY_STEP) + along / 2), value]);
    else if (event.key === 'Enter') add([between, y.tidy(valueAt(points, between))]);
    else if (event.key === 'Delete' || event.key === 'Backspace') remove(index, event);
    else return;
    event.preventDefault();
  };
  const inputs = [
    ...Array.from({ length: STEPS + 1 }, (_, step) => x.valueAt(step / STEPS)),
    ...points.map(([input]) => input),
  ];
  const line = inputs
    .sort((a, b) => a - b)
    .map((input) => `${left(input)},${top(valueAt(points, input))}`)
    .join(' ');
  const shown = points[active ?? -1] ?? (marker !== undefined && [marker, valueAt(points, marker)]);
  const floor = HEIGHT - BOTTOM;
  return (
    <svg
      ref={svg}
      className="curve"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      aria-label={label}
      onDoubleClick={(event) => add(pointAt(event))}
      {...helping(HELP)}
    >
      {ticks.map((tick) => (
        <g key={tick}>
          <line x1={left(tick)} x2={left(tick)} y1={TOP} y2={floor} />
          <text x={left(tick)} y={HEIGHT - 5} textAnchor="middle">
            {x.text(tick)}
          </text>
        </g>
      ))}
      {marker !== undefined && (
        <line className="marker" x1={left(marker)} x2={left(marker)} y1={TOP} y2={floor} />
      )}
      <polygon points={`${LEFT},${floor} ${line} ${WIDTH - RIGHT},${floor}`} />
      <polyline points={line} />
      {shown && (
        <text
          className="reading"
          x={WIDTH - RIGHT}
          y={13}
          textAnchor="end"
        >{`${x.text(shown[0])}: ${y.text(shown[1])}`}</text>
      )}
      {[...points.entries()].map(([index, [input, value]]) => (
        <circle
          key={index}
          role="slider"
          tabIndex={0}
          aria-label={`${label}, point ${index + 1}`}
          aria-valuenow={value}
          aria-valuetext={`${y.text(value)} at ${x.text(input)}`}
          cx={left(input)}
          cy={top(value)}
          r={5}
          onPointerDown={(event) => grab(index, event)}
          onDoubleClick={(event) => remove(index, event)}
          onKeyDown={(event) => keyDown(index, event)}
          onFocus={() => setActive(index)}
          onBlur={() => setActive(undefined)}
        />
      ))}
    </svg>
  );
}
