// Places the parts from left to right in the order that the sound passes through them.
import { OUTPUT } from '../../shared/changes.js';
import type { Kinds } from '../../shared/fields.js';
import type { PresetData } from '../../shared/protocol.js';

export const NODE = { width: 124, height: 40 };
const ROW_HEIGHT = 48;
const LEAST_GAP = 24;
const MARGIN = 16;

interface Wire {
  from: string;
  to: string;
  /** A touch is a force between parts. Sound flows one way. */
  kind: 'touch' | 'sound';
}

interface Layout {
  wires: Wire[];
  places: Map<string, { x: number; y: number }>;
  width: number;
  height: number;
}

function wiresOf({ parts }: PresetData): Wire[] {
  const room = Object.keys(parts).find((name) => parts[name].type === 'room');
  const wires = Object.entries(parts).flatMap(([name, part]) => {
    const routes = part.type === 'pickup' || part.type === 'input';
    const sound = routes ? (part.to ?? room ?? OUTPUT) : name === room && OUTPUT;
    return [
      { from: name, to: part.on, kind: 'touch' },
      { from: name, to: part.against, kind: 'touch' },
      { from: part.from, to: name, kind: 'sound' },
      { from: name, to: sound, kind: 'sound' },
    ] as Wire[];
  });
  return wires.filter(
    ({ from, to }) => Object.hasOwn(parts, from) && (Object.hasOwn(parts, to) || to === OUTPUT),
  );
}

export function layOut(kinds: Kinds, data: PresetData, room: { width: number; height: number }): Layout {
  const wires = wiresOf(data);
  const names = Object.keys(data.parts);
  const depths = new Map(
    names.map((name) => [name, kinds[data.parts[name].type].role === 'resonator' ? 1 : 0]),
  );
  // A loop of pickups would go on for ever, so no path may pass a part twice.
  const deepen = (name: string, passed: string[]): void => {
    for (const { to } of wires.filter(({ from, to }) => from === name && !passed.includes(to))) {
      const depth = (depths.get(name) ?? 0) + 1;
      if (depth <= (depths.get(to) ?? 0)) continue;
      depths.set(to, depth);
      deepen(to, [...passed, to]);
    }
  };
  for (const name of names) deepen(name, [name]);
  depths.delete(OUTPUT);
  depths.set(OUTPUT, Math.max(0, ...depths.values()) + 1);
  const columns = [...new Set(depths.values())]
    .sort((a, b) => a - b)
    .map((depth) => [...depths.keys()].filter((name) => depths.get(name) === depth));

  // A wire that passes a column takes a row of it, so that it does not run behind a part.
  const columnOf = (name: string): number => columns.findIndex((column) => column.includes(name));
  const rowsOf = (index: number): number =>
    columns[index].length +
    Number(wires.some(({ from, to }) => columnOf(from) < index && columnOf(to) > index));
  const width = Math.max(room.width, columns.length * (NODE.width + LEAST_GAP) - LEAST_GAP + 2 * MARGIN);
  const height = Math.max(
    room.height,
    Math.max(...columns.map((_, index) => rowsOf(index))) * ROW_HEIGHT + MARGIN,
  );
  const stride = Math.min(
    (width - 2 * MARGIN - NODE.width) / Math.max(columns.length - 1, 1),
    2 * NODE.width,
  );
  const left = (width - NODE.width - stride * (columns.length - 1)) / 2;
  const places: Layout['places'] = new Map();
  columns.forEach((column, index) => {
    const pull = (name: string): number => {
      const heights = wires.filter(({ to }) => to === name).flatMap(({ from }) => places.get(from)?.y ?? []);
      const target = wires.find(({ from }) => from === name)?.to ?? '';
      return heights.length > 0
        ? heights.reduce((sum, y) => sum + y) / heights.length
        : names.indexOf(target);
    };
    const top = (height - rowsOf(index) * ROW_HEIGHT + ROW_HEIGHT - NODE.height) / 2;
    column
      .toSorted((a, b) => pull(a) - pull(b))
      .forEach((name, row) => {
        places.set(name, { x: left + index * stride, y: top + row * ROW_HEIGHT });
      });
  });
  return { wires, places, width, height };
}
