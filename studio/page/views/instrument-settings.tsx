import type { ReactNode } from 'react';
import { labelOf } from '../../shared/fields.js';
import type { PresetData } from '../../shared/protocol.js';
import { Entry } from '../controls/entry.js';
import { FieldControl, isKnob } from '../controls/field-control.js';
import { keyName } from '../music.js';
import { edit } from '../state/history.js';
import { rangeOf, useStudio } from '../state/store.js';

const KEYS = Array.from({ length: 128 }, (_, key) => key);

export function InstrumentSettings(): ReactNode {
  const data = useStudio((state) => state.data) as PresetData;
  const fields = useStudio((state) => state.voiceFields);
  const range = rangeOf(data);
  const controls = (knobs: boolean): ReactNode =>
    fields
      .filter((field) => isKnob(field) === knobs)
      .map((field) => <FieldControl key={field.name} field={field} path={['voices', field.name]} />);
  return (
    <div className="inspector" data-role="output">
      <section className="panel" aria-label="Settings of the instrument">
        <div className="heading">
          <h2>Instrument</h2>
          <small>Its description, its range and its voices.</small>
        </div>
        <div className="scroll">
          <Entry
            className="wide"
            label="Description"
            maxLength={500}
            value={String(data.description ?? '')}
            onEnter={(value) => edit([{ path: ['description'], value }])}
          />
          <div className="chips">
            {['Lowest key', 'Highest key'].map((label, end) => (
              <label key={label} className="chip">
                {label}
                <select
                  aria-label={label}
                  value={range[end]}
                  onChange={({ target }) =>
                    edit([{ path: ['range'], value: range.with(end, Number(target.value)) }])
                  }
                >
                  {KEYS.filter((key) => (end === 0 ? key <= range[1] : key >= range[0])).map((key) => (
                    <option key={key} value={key}>
                      {keyName(key)}
                    </option>
                  ))}
                </select>
              </label>
            ))}
            {controls(false)}
          </div>
          <div className="knobs">{controls(true)}</div>
        </div>
      </section>
      <section className="panel detail" aria-label="Macro names">
        <div className="heading">
          <h2>Macro names</h2>
        </div>
        <div className="scroll">
          {Object.entries(data.macros ?? {}).map(([slot, { label }]) => (
            <div key={slot} className="mapping">
              <span>{labelOf(slot)}</span>
              <Entry
                label={`Name of the ${slot} macro`}
                maxLength={40}
                value={label}
                onEnter={(value) => edit([{ path: ['macros', slot, 'label'], value }])}
              />
            </div>
          ))}
        </div>
      </section>
    </div>
  );
}
