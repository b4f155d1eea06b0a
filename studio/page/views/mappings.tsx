import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { MACRO_SLOTS } from '../../../engine/instrument/macros.js';
import { NAMED_SOURCES } from '../../../engine/instrument/sources.js';
import { mappingTables, mapSource, unmap } from '../../shared/changes.js';
import { labelOf } from '../../shared/fields.js';
import type { Path, PresetData } from '../../shared/protocol.js';
import { IconButton } from '../controls/buttons.js';
import { Entry } from '../controls/entry.js';
import { edit } from '../state/history.js';
import { helping, report, setState, useStudio } from '../state/store.js';

const SIGNS = { times: '×', plus: '+' } as const;

function setSpread(path: Path, text: string): void {
  const values = text
    .trim()
    .replaceAll('−', '-')
    .split(/[\s,]+/)
    .map(Number);
  const least = path.at(-1) === 'times' ? 0 : -1e6;
  if (values.length >= 2 && values.length <= 32 && values.every((value) => value >= least && value <= 1e6))
    edit([{ path, value: values }]);
  else
    report(
      new Error(
        'Give two or more numbers, from the control’s lowest position to its highest. Factors cannot be negative.',
      ),
    );
}

/** The controllers and macros that move one "part.parameter". */
export function Mappings({ target }: { target: string }): ReactNode {
  const kinds = useStudio((state) => state.kinds);
  const data = useStudio((state) => state.data) as PresetData;
  const learning = useStudio((state) => state.learning === target);
  const tables = mappingTables(data).filter(({ targets }) => target in targets);
  const nameOf = (source: string): string =>
    data.macros?.[source]?.label || labelOf(source).replace(/^Cc/, 'CC ');
  const options = (sources: readonly string[]): ReactNode =>
    sources
      .filter((source) => !tables.some((table) => table.source === source))
      .map((source) => (
        <option key={source} value={source}>
          {nameOf(source)}
        </option>
      ));
  return (
    <div className="mappings">
      <div className="heading">
        <h3>Moved by</h3>
        <label className="chip">
          <select
            aria-label="Add a controller or macro"
            value=""
            onChange={(event) => edit(mapSource(kinds, data, event.target.value, target))}
          >
            <option value="">Add</option>
            <optgroup label="Macros">{options(MACRO_SLOTS)}</optgroup>
            <optgroup label="Playing">{options(Object.keys(NAMED_SOURCES))}</optgroup>
          </select>
        </label>
        <button
          type="button"
          className="chip"
          aria-pressed={learning}
          onClick={() => setState({ learning: learning ? undefined : target })}
          {...helping('Gives this to the next MIDI control that you move.')}
        >
          Learn
        </button>
      </div>
      {tables.map(({ source, path, targets }) => (
        <div
          className="mapping"
          key={source}
          {...helping(
            'Factors (×) or offsets (+), spread evenly from the control’s lowest position to its highest.',
          )}
        >
          <span>{nameOf(source)}</span>
          {(['times', 'plus'] as const).map(
            (kind) =>
              targets[target][kind] && (
                <span key={kind} className="spread">
                  {SIGNS[kind]}
                  <Entry
                    label={`${nameOf(source)} ${kind}`}
                    value={targets[target][kind].join(', ')}
                    onEnter={(text) => setSpread([...path, target, kind], text)}
                  />
                </span>
              ),
          )}
          <IconButton
            label={`Unmap ${nameOf(source)}`}
            icon={X}
            onClick={() => edit(unmap(data, (other, by) => other === target && by === source))}
          />
        </div>
      ))}
    </div>
  );
}
