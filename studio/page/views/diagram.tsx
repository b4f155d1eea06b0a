import { Volume2 } from 'lucide-react';
import { type PointerEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { join, OUTPUT } from '../../shared/changes.js';
import type { PresetData } from '../../shared/protocol.js';
import { drag } from '../controls/drag.js';
import { edit } from '../state/history.js';
import { helping, setState, useStudio } from '../state/store.js';
import { layOut, NODE } from './diagram-layout.js';
import { iconOf } from './part-icons.js';

type Point = { x: number; y: number };

/** The diagram shrinks this far before it scrolls. */
const LEAST_ZOOM = 0.7;

/** A long wire keeps to the lower of its ends, under the parts that it passes. */
function curve(from: Point, to: Point): string {
  const bend = Math.min(Math.abs(to.x - from.x), 60);
  const passes = to.x - from.x > 1.5 * NODE.width;
  if (!passes)
    return `M${from.x} ${from.y}C${from.x + bend / 2} ${from.y} ${to.x - bend / 2} ${to.y} ${to.x} ${to.y}`;
  const low = Math.max(from.y, to.y) + 12;
  return `M${from.x} ${from.y}C${from.x + 14} ${from.y} ${from.x + 10} ${low} ${from.x + 34} ${low}H${to.x - 34}C${to.x - 10} ${low} ${to.x - 14} ${to.y} ${to.x} ${to.y}`;
}

export function Diagram({ selected }: { selected: string }): ReactNode {
  const kinds = useStudio((state) => state.kinds);
  const data = useStudio((state) => state.data) as PresetData;
  const problems = useStudio(({ checked }) => checked.problems);
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: 900, height: 180 });
  const [pulled, setPulled] = useState<{ from: string } & Point>();
  useLayoutEffect(() => {
    const element = frame.current as HTMLDivElement;
    const observer = new ResizeObserver(() =>
      setRoom({ width: element.offsetWidth - 2, height: element.offsetHeight - 2 }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const whole = layOut(kinds, data, room);
  const zoom = Math.max(Math.min(room.width / whole.width, room.height / whole.height), LEAST_ZOOM);
  const { wires, places, width, height } = layOut(kinds, data, {
    width: room.width / zoom,
    height: room.height / zoom,
  });
  const socket = (name: string, side: 0 | 1): Point => {
    const { x, y } = places.get(name) as Point;
    return { x: x + side * NODE.width, y: y + NODE.height / 2 };
  };
  const pull = (from: string, start: PointerEvent): void =>
    drag(
      start,
      ({ clientX, clientY }) => {
        const { left, top } = (sheet.current as HTMLDivElement).getBoundingClientRect();
        setPulled({ from, x: (clientX - left) / zoom, y: (clientY - top) / zoom });
      },
      ({ clientX, clientY }) => {
        setPulled(undefined);
        const to = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-part]')
          ?.dataset.part;
        if (to) edit(join(kinds, data, from, to));
      },
    );
  return (
    <div className="diagram" ref={frame}>
      <div ref={sheet} style={{ width, height, zoom }}>
        <svg width={width} height={height} aria-hidden="true">
          {wires.map(({ from, to, kind }) => (
            <path
              key={`${from} ${to} ${kind}`}
              className={kind}
              data-lit={[from, to].includes(selected)}
              d={curve(socket(from, 1), socket(to, 0))}
            />
          ))}
          {pulled && <path className="pulled" d={curve(socket(pulled.from, 1), pulled)} />}
        </svg>
        {[...places].map(([name, { x, y }]) => {
          const kind = name === OUTPUT ? undefined : kinds[data.parts[name].type];
          const Icon = kind ? iconOf(kind.type) : Volume2;
          return (
            <button
              key={name}
              type="button"
              className="node"
              style={{ left: x, top: y, ...NODE }}
              data-part={name}
              data-role={kind?.role ?? 'output'}
              data-faulty={problems.some(({ field }) => `${field}.`.startsWith(`parts.${name}.`))}
              data-refuses={
                pulled && pulled.from !== name && join(kinds, data, pulled.from, name).length === 0
              }
              aria-label={kind ? `Part ${name}` : 'Output'}
              aria-pressed={name === selected}
              onClick={() => setState({ selectedPart: name })}
              {...helping(
                kind
                  ? `${kind.help} Drag its dot to another part to join them.`
                  : 'The instrument as a whole: its description, range and voices.',
              )}
            >
              <Icon size={16} />
              <span>
                {kind ? name : 'Output'}
                <small>{kind?.label ?? 'Instrument'}</small>
              </span>
              {kind && kind.role !== 'room' && <i onPointerDown={(event) => pull(name, event)} />}
            </button>
          );
        })}
      </div>
    </div>
  );
}
