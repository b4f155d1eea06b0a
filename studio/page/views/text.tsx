import { defaultKeymap } from '@codemirror/commands';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type ReactNode, useEffect, useRef } from 'react';
import { nodeAt } from '../../shared/edit-text.js';
import type { Problem } from '../../shared/protocol.js';
import { change } from '../state/history.js';
import { getState, setState, useStudio, useWork } from '../state/store.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: '#8089a0', fontStyle: 'italic' },
  { tag: tags.string, color: '#9fd8e2' },
  { tag: tags.propertyName, color: '#d5dae3' },
  { tag: [tags.number, tags.bool, tags.null], color: '#f0b45a' },
]);

function createEditor(parent: HTMLElement): EditorView {
  return new EditorView({
    parent,
    doc: getState().work?.now.text,
    extensions: [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      bracketMatching(),
      EditorView.lineWrapping,
      keymap.of(defaultKeymap),
      // JSON with comments is an expression of JavaScript.
      javascriptLanguage.configure({ top: 'SingleExpression' }),
      syntaxHighlighting(COLOURS),
      EditorView.theme({}, { dark: true }),
      EditorView.contentAttributes.of({ 'aria-label': 'Preset text' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) change({ text: state.doc.toString() }, 'text');
      }),
    ],
  });
}

/** Replaces only what differs, which keeps the cursor and the scroll. */
function showText(editor: EditorView, text: string): void {
  const old = editor.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  editor.dispatch({
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
  });
}

function spanOf({ state: { doc } }: EditorView, problem: Problem): { from: number; to: number } {
  const line = doc.line(problem.file ? 1 : Math.min(problem.line, doc.lines));
  return { from: Math.min(line.from + (problem.file ? 0 : problem.column - 1), line.to), to: line.to };
}

function goTo(editor: EditorView, anchor: number): void {
  editor.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
  editor.focus();
}

export function TextView(): ReactNode {
  const { text } = useWork().now;
  const problems = useStudio(({ checked }) => checked.problems);
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  useEffect(() => {
    const view = createEditor(parent.current as HTMLElement);
    editor.current = view;
    const { sought = [] } = getState();
    const nodes = sought.map((_, steps) => nodeAt(view.state.doc.toString(), sought.slice(0, steps + 1)));
    const nearest = nodes.findLast((node) => node);
    if (nearest) goTo(view, nearest.offset);
    setState({ sought: undefined });
    return () => view.destroy();
  }, []);
  useEffect(() => editor.current && showText(editor.current, text), [text]);
  useEffect(() => {
    const view = editor.current as EditorView;
    const marks = problems.map(
      (problem): Diagnostic => ({ ...spanOf(view, problem), severity: 'error', message: problem.message }),
    );
    view.dispatch(setDiagnostics(view.state, marks));
  }, [problems]);
  return (
    <section className="panel text" aria-label="Text">
      <div ref={parent} />
      <ul aria-label="Problems" aria-live="polite">
        {problems.length === 0 && <li className="sound-text">No problems. Edits are heard as you type.</li>}
        {problems.map((problem) => (
          <li key={problem.message}>
            <button
              type="button"
              onClick={() => editor.current && goTo(editor.current, spanOf(editor.current, problem).from)}
            >
              <b>{problem.file ? `${problem.file}, line ${problem.line}` : `Line ${problem.line}`}</b>{' '}
              {problem.message}
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
