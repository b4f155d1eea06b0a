// Sets one field in a preset file, leaving every other byte as the author wrote it.
import { createScanner, findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { isObject } from '../../host-bridge/presets/source.js';

const INDENT = '  ';
const LINE_WIDTH = 110;

/** Fills lines with the items of a list that is too long for one. */
function formatList(items: unknown[], indent: string, column: number): string {
  const words = items.map((item) => JSON.stringify(item));
  const whole = `[${words.join(', ')}]`;
  if (column + whole.length < LINE_WIDTH) return whole;
  const width = LINE_WIDTH - indent.length - INDENT.length;
  const lines =
    words.join(', ').match(new RegExp(`\\S.{0,${Math.max(width - 1, 0)}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return `[\n${lines.map((line) => indent + INDENT + line).join('\n')}\n${indent}]`;
}

function formatField(name: string, value: unknown, indent: string): string {
  const label = `${JSON.stringify(name)}: `;
  if (Array.isArray(value)) return label + formatList(value, indent, indent.length + label.length);
  if (!isObject(value)) return label + JSON.stringify(value);
  const inner = indent + INDENT;
  const fields = Object.entries(value).map(([key, field]) => inner + formatField(key, field, inner));
  return `${label}{\n${fields.join(',\n')}\n${indent}}`;
}

function withField(text: string, path: string[], value: unknown): string {
  // The structure is all ASCII, so blanking the rest keeps every offset and suits any code page.
  const plain = text.replace(/[^\n\r -~]/g, ' ');
  const root = parseTree(plain, [], { allowTrailingComma: true }) as Node;
  const lineEnd = text.match(/\r*\n|\r/)?.[0] ?? '\n';
  const name = path[path.length - 1];
  const holder = findNodeAtLocation(root, path.slice(0, -1));
  if (holder?.type !== 'object') return withField(text, path.slice(0, -1), { [name]: value });
  const indent = INDENT.repeat(path.length);
  const field = formatField(name, value, indent).replaceAll('\n', lineEnd);
  const old = findNodeAtLocation(root, path)?.parent;
  if (old) return text.slice(0, old.offset) + field + text.slice(old.offset + old.length);

  const last = holder.children?.at(-1);
  const lastEnd = last ? last.offset + last.length : holder.offset + 1;
  const closing = holder.offset + holder.length - 1;
  const gap = createScanner(plain.slice(lastEnd, closing), true);
  gap.scan();
  const comma = last && plain[lastEnd + gap.getTokenOffset()] !== ',' ? ',' : '';
  const comments = text.slice(lastEnd, closing).replace(/[ \t\r\n]+$/, '');
  const added = lineEnd + indent + field + lineEnd + indent.slice(INDENT.length);
  return text.slice(0, lastEnd) + comma + comments + added + text.slice(closing);
}

/** `bytes` must hold a JSON object, with or without comments, in UTF-16 or an encoding that extends ASCII. */
export function setField(bytes: Buffer, path: string[], value: unknown): Buffer {
  const bigEndian = bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff);
  const wide = bigEndian || bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe);
  if (!wide) return Buffer.from(withField(bytes.toString('latin1'), path, value), 'latin1');
  const ordered = (pairs: Buffer): Buffer => (bigEndian ? pairs.swap16() : pairs);
  const text = ordered(Buffer.from(bytes.subarray(0, bytes.length & ~1))).toString('utf16le');
  return ordered(Buffer.from(withField(text, path, value), 'utf16le'));
}
