// Edits a preset's text in place. jsonc-parser's own `modify` reflows the line and drops comments beside
// a removed field.
import { createScanner, findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import type { Edit, Fields, Path } from './protocol.js';

const INDENT = '  ';
const LINE_WIDTH = 100;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce(
    (holder, step) =>
      typeof holder === 'object' && holder !== null && Object.hasOwn(holder, step)
        ? (holder as Fields)[step]
        : undefined,
    data,
  );
}

function format(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = indent + INDENT;
  const list = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => (list ? '' : `${JSON.stringify(name)}: `) + format(item, inner));
  const line = list ? `[${items.join(', ')}]` : items.length > 0 ? `{ ${items.join(', ')} }` : '{}';
  if (indent.length + line.length <= LINE_WIDTH && !line.includes('\n')) return line;
  return `${list ? '[' : '{'}\n${items.map((item) => inner + item).join(',\n')}\n${indent}${list ? ']' : '}'}`;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}

/** Where the comma after `offset` is, past any comments, or -1. */
function commaAfter(text: string, offset: number): number {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : -1;
}

const endOf = (node: Node): number => node.offset + node.length;

export function nodeAt(text: string, path: Path): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, [...path]);
}

function withValue(text: string, path: Path, value: unknown): string {
  const old = nodeAt(text, path);
  if (old)
    return text.slice(0, old.offset) + format(value, indentAt(text, old.offset)) + text.slice(endOf(old));
  const name = path[path.length - 1];
  const holder = nodeAt(text, path.slice(0, -1));
  const last = holder?.children?.at(-1);
  if (holder?.type !== 'object' || (!last && !text.slice(holder.offset, endOf(holder)).includes('/'))) {
    return withValue(text, path.slice(0, -1), { [name]: value });
  }
  const lastEnd = last ? endOf(last) : holder.offset + 1;
  const gap = text.slice(lastEnd, endOf(holder) - 1).trimEnd();
  const rest = text.slice(lastEnd + gap.length);
  const indent = last ? indentAt(text, last.offset) : indentAt(text, holder.offset) + INDENT;
  const field = `${JSON.stringify(name)}: ${format(value, indent)}`;
  const column = lastEnd - text.lastIndexOf('\n', lastEnd);
  const sharesLine = !text.slice(holder.offset, lastEnd).includes('\n');
  const wraps = /^[ \t]*\n/.test(rest) || column + field.length > LINE_WIDTH;
  const before = wraps ? `\n${indent}${last && sharesLine ? INDENT : ''}` : ' ';
  const comma = last && commaAfter(text, lastEnd) < 0 ? ',' : '';
  return `${text.slice(0, lastEnd)}${comma}${gap}${before}${field}${rest}`;
}

function without(text: string, path: Path): string {
  const property = nodeAt(text, path)?.parent;
  if (property?.type !== 'property') return text;
  const siblings = property.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(property) - 1];
  const comma = commaAfter(text, endOf(property));
  let head = text.slice(0, property.offset).replace(/[ \t]*$/, '');
  let tail = text.slice(endOf(property));
  if (comma >= 0) tail = text.slice(endOf(property), comma) + text.slice(comma + 1);
  else if (previous) {
    const spare = commaAfter(text, endOf(previous));
    head = head.slice(0, spare) + head.slice(spare + 1);
  }
  if (!head.endsWith('\n')) return head + tail;
  return (
    head +
    (/^[ \t]*\n/.test(tail)
      ? tail.replace(/^[ \t]*\n/, '')
      : indentAt(text, property.offset) + tail.trimStart())
  );
}

/** Arrays and curves replace an inherited one whole, so an edit inside one must write all of it. */
function wholeEdit({ path, value }: Edit, data: unknown): Edit {
  const cut = path.findIndex((step) => typeof step === 'number' || step === 'byKey');
  if (cut < 0) return { path, value };
  const whole = structuredClone(valueAt(data, path.slice(0, cut)));
  const holder = valueAt(whole, path.slice(cut, -1));
  if (typeof holder !== 'object' || holder === null) return { path, value };
  (holder as Fields)[path[path.length - 1]] = value;
  return { path: path.slice(0, cut), value: whole };
}

/** `data` is the merged preset, and `inherited` what the text extends: such a field is removed by null. */
export function applyEdits(text: string, edits: readonly Edit[], data: unknown, inherited: Fields): string {
  return edits.reduce((current, edit) => {
    const { path, value } = nodeAt(current, edit.path) ? edit : wholeEdit(edit, data);
    if (value !== undefined) return withValue(current, path, value);
    return valueAt(inherited, path) === undefined ? without(current, path) : withValue(current, path, null);
  }, text);
}
