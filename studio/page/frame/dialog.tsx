import { type ReactNode, useEffect, useRef, useState } from 'react';
import { getState, type Question, setState, useStudio } from '../state/store.js';

function Asking({ question }: { question: Question }): ReactNode {
  const { title, text, choices } = question;
  const [name, setName] = useState(question.name ?? '');
  const [refusal, setRefusal] = useState('');
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector('input')?.select();
  }, []);
  const close = (): void => {
    if (getState().question !== question) return;
    dialog.current?.close();
    setState({ question: undefined });
  };
  const choose = async ({ act }: Question['choices'][number]): Promise<void> => {
    try {
      await act(name.trim());
      close();
    } catch (error) {
      setRefusal((error as Error).message);
    }
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void choose(choices[choices.length - 1]);
        }}
      >
        <h2>{title}</h2>
        {text && <p>{text}</p>}
        {question.name !== undefined && (
          <input
            aria-label="Name"
            value={name}
            spellCheck={false}
            onChange={({ target }) => setName(target.value)}
          />
        )}
        {refusal && <p role="alert">{refusal}</p>}
        <div>
          <button type="button" className="button" onClick={close}>
            Cancel
          </button>
          {choices.slice(0, -1).map((choice) => (
            <button key={choice.label} type="button" className="button" onClick={() => choose(choice)}>
              {choice.label}
            </button>
          ))}
          <button type="submit" className="button primary">
            {choices[choices.length - 1].label}
          </button>
        </div>
      </form>
    </dialog>
  );
}

export function Dialog(): ReactNode {
  const question = useStudio((state) => state.question);
  return question && <Asking key={question.title} question={question} />;
}
