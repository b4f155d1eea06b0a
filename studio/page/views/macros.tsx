import type { ReactNode } from 'react';
import { FIRST_MACRO_CONTROLLER, MACRO_SLOTS } from '../../../engine/instrument/macros.js';
import { MACRO_MIDDLE } from '../../shared/changes.js';
import { labelOf } from '../../shared/fields.js';
import { assign } from '../audio/incoming.js';
import { Knob } from '../controls/knob.js';
import { keepMacroPositions, setMacro } from '../state/history.js';
import { helping, macrosMoved, setState, useStudio, useWork } from '../state/store.js';

function Macro({ index }: { index: number }): ReactNode {
  const slot = MACRO_SLOTS[index];
  const macro = useStudio(({ data }) => data?.macros?.[slot]);
  const value = useStudio(({ work }) => work?.now.macros[index] ?? MACRO_MIDDLE);
  const learning = useStudio((state) => state.learning === slot);
  const learnt = useStudio(({ assignments }) =>
    Object.keys(assignments).find((number) => assignments[number] === slot),
  );
  if (!macro) {
    return (
      <div
        className="knob large unused"
        {...helping(
          `The ${slot} macro moves nothing yet. Under Parts, choose a knob and add it to “Moved by”.`,
        )}
      >
        <i />
        <span className="label">{labelOf(slot)}</span>
      </div>
    );
  }
  const percent = Math.round((100 * (value - MACRO_MIDDLE)) / (value > MACRO_MIDDLE ? 63 : 64));
  const learn = (): void => {
    if (learnt) assign(slot, undefined);
    else setState({ learning: learning ? undefined : slot });
  };
  return (
    <Knob
      large
      label={macro.label || labelOf(slot)}
      help={`${macro.label}: moves ${Object.keys(macro.targets).join(', ')}. Controller ${learnt ?? FIRST_MACRO_CONTROLLER + index}.`}
      share={value / 127}
      origin={MACRO_MIDDLE / 127}
      leastStep={1 / 127}
      text={`${percent > 0 ? '+' : percent < 0 ? '−' : ''}${Math.abs(percent)}%`}
      marks={
        <button
          type="button"
          className="learn"
          aria-label={`${learnt ? 'Forget the' : 'Learn a'} controller for ${slot}`}
          aria-pressed={learning}
          data-learnt={!!learnt}
          onClick={learn}
        >
          {learnt ? `CC ${learnt}` : 'Learn'}
        </button>
      }
      onTurn={(share) => setMacro(index, Math.round(127 * share))}
      onReset={() => setMacro(index, MACRO_MIDDLE)}
    />
  );
}

export function Macros(): ReactNode {
  const moved = macrosMoved(useWork().now);
  return (
    <section className="panel macros" aria-label="Macros">
      {MACRO_SLOTS.map((slot, index) => (
        <Macro key={slot} index={index} />
      ))}
      <button
        type="button"
        className="chip"
        disabled={!moved}
        onClick={keepMacroPositions}
        {...helping('Makes this sound the macros’ new middle. Saving does so too.')}
      >
        Keep
      </button>
    </section>
  );
}
