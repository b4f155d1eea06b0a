import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { printable } from '../files/printable.js';
import { decodeTextFile } from '../files/text.js';
import { PresetError, type PresetProblem } from './preset-error.js';

export type FieldPath = readonly (string | number)[];
export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const DEPTH_LIMIT = 32;
const EXCERPT_LENGTH = 60;
const SYNTAX_ADVICE: Readonly<Record<string, string>> = {
  InvalidSymbol: 'names and text need straight double quotes, and numbers are written like 0.5',
  InvalidNumberFormat: 'numbers are written like 0.5',
  UnexpectedEndOfNumber: 'numbers are written like 0.5',
  PropertyNameExpected: 'expected a field name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma before this',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'expected nothing after the closing }',
  UnexpectedEndOfComment: 'this comment has no closing */',
  UnexpectedEndOfString: 'this text has no closing quote',
  InvalidCharacter: 'text may not hold a tab or other control character',
};
const ENCODING_ADVICE = 'The file is not UTF-8, and was read as Windows-1252; save it as UTF-8.';
const ESCAPE_ADVICE = 'a backslash in text is written \\\\';

function excerpt(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return printable(line.length > EXCERPT_LENGTH ? `${line.slice(0, EXCERPT_LENGTH)}...` : line);
}

export function fieldName(field: FieldPath): string {
  const steps = field.map((step) => (typeof step === 'number' ? `[${step}]` : `.${excerpt(step)}`));
  return steps.join('').replace(/^\./, '');
}

/** One preset or structure file: its data, and where each value stands in the text. */
export class PresetSource {
  readonly data: JsonObject;
  /** Set if letters beyond ASCII may have been misread. */
  readonly encodingWarning: string | undefined;
  private readonly text: string;
  private readonly root: Node;

  /** `draft` stands in for the file, which need not exist. */
  constructor(
    readonly path: string,
    draft?: string,
    what = 'preset',
  ) {
    const { text, guessed } =
      draft === undefined ? decodeTextFile(path, what) : { text: draft, guessed: false };
    this.text = text;
    this.encodingWarning = guessed ? ENCODING_ADVICE : undefined;
    this.root = this.parse();
    this.data = this.toValue(this.root, []) as JsonObject;
  }

  has(field: FieldPath): boolean {
    return this.nodeAt(field) !== undefined;
  }

  /** The value as the author wrote it, shortened to fit a message. */
  quote(field: FieldPath): string {
    const { offset, length } = this.nodeAt(field) ?? this.root;
    return excerpt(this.text.slice(offset, offset + length));
  }

  /** A problem placed at a field's name or, if the file lacks the field, at what should hold it. */
  problem(field: FieldPath, message: string): PresetProblem {
    let known = field;
    while (!this.has(known)) known = known.slice(0, -1);
    const node = this.nodeAt(known) ?? this.root;
    return this.problemAt((node.parent?.type === 'property' ? node.parent : node).offset, field, message);
  }

  private nodeAt(field: FieldPath): Node | undefined {
    return findNodeAtLocation(this.root, [...field]);
  }

  private problemAt(offset: number, field: FieldPath, message: string): PresetProblem {
    const lines = this.text.slice(0, offset).split('\n');
    const column = lines[lines.length - 1].length + 1;
    return { file: this.path, line: lines.length, column, field: fieldName(field), message };
  }

  private errorAt(offset: number, message: string, field: FieldPath = []): PresetError {
    return new PresetError([this.problemAt(offset, field, message)]);
  }

  private parse(): Node {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      // Web pages indent with no-break spaces, which JSON does not count as white space.
      const text = this.text.replace(/^[ \t\u00a0]+/gm, (indent) => ' '.repeat(indent.length));
      root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      throw error instanceof RangeError ? this.errorAt(0, 'values are nested too deeply.') : error;
    }
    if (errors.length > 0) {
      const [{ error, offset, length }] = errors;
      const found = length > 0 ? excerpt(this.text.slice(offset, offset + length)) : 'the end of the file';
      const advice = SYNTAX_ADVICE[printParseErrorCode(error)] ?? ESCAPE_ADVICE;
      // In East Asian code pages, half of a character can be the byte of a backslash.
      const cause = this.encodingWarning ? ` ${this.encodingWarning}` : '';
      throw this.errorAt(offset, `not valid JSON at ${found}: ${advice}.${cause}`);
    }
    if (!root) throw this.errorAt(0, 'the file is empty.');
    if (root.type !== 'object') throw this.errorAt(root.offset, 'the file must be a JSON object, in { }.');
    return root;
  }

  private toValue(node: Node, field: FieldPath): unknown {
    if (field.length > DEPTH_LIMIT) throw this.errorAt(node.offset, 'values are nested too deeply.');
    const children = node.children ?? [];
    if (node.type === 'array') return children.map((child, index) => this.toValue(child, [...field, index]));
    if (node.type !== 'object') return node.value;
    const object: JsonObject = {};
    for (const property of children) {
      const [{ value: key }, value] = property.children as [Node, Node];
      const inner = [...field, key];
      if (key === '__proto__')
        throw this.errorAt(property.offset, `${fieldName(inner)} is a reserved name.`, inner);
      if (Object.hasOwn(object, key)) {
        const { line } = this.problem(inner, '');
        throw this.errorAt(
          property.offset,
          `${fieldName(inner)} is given twice, first on line ${line}.`,
          inner,
        );
      }
      object[key] = this.toValue(value, inner);
    }
    return object;
  }
}
