import { Plus } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { addPart, OUTPUT, resonators } from '../../shared/changes.js';
import type { PartKind } from '../../shared/fields.js';
import type { PresetData } from '../../shared/protocol.js';
import { edit } from '../state/history.js';
import { helping, setState, useStudio } from '../state/store.js';
import { Diagram } from './diagram.js';
import { Inspector } from './inspector.js';
import { InstrumentSettings } from './instrument-settings.js';
import { iconOf } from './part-icons.js';

const SHELVES: [string, PartKind['role'][]][] = [
  ['Vibrates', ['resonator']],
  ['Plays it', ['exciter']],
  ['Touches it', ['contact']],
  ['Carries the sound', ['route', 'room']],
];

export function PartsView(): ReactNode {
  const kinds = useStudio((state) => state.kinds);
  const data = useStudio((state) => state.data) as PresetData;
  const chosen = useStudio((state) => state.selectedPart) ?? '';
  const selected =
    chosen === OUTPUT || Object.hasOwn(data.parts, chosen) ? chosen : (resonators(kinds, data)[0] ?? OUTPUT);
  const menu = useRef<HTMLDivElement>(null);

  const add = (type: string): void => {
    const edits = addPart(kinds, data, type, selected);
    menu.current?.hidePopover();
    edit(edits);
    setState({ selectedPart: String(edits[0].path[1]) });
  };
  return (
    <div className="parts">
      <section className="panel" aria-label="Parts and connections">
        <Diagram selected={selected} />
        <button type="button" className="button add" popoverTarget="part-menu">
          <Plus size={14} /> Add a part
        </button>
        <div id="part-menu" ref={menu} popover="auto">
          {SHELVES.map(([title, roles]) => (
            <section key={title}>
              <h2>{title}</h2>
              {Object.values(kinds)
                .filter(({ role, baked }) => roles.includes(role) && !baked)
                .map(({ type, label, help, role }) => {
                  const Icon = iconOf(type);
                  return (
                    <button
                      key={type}
                      type="button"
                      data-role={role}
                      title={help}
                      disabled={addPart(kinds, data, type, selected).length === 0}
                      onClick={() => add(type)}
                      {...helping(help)}
                    >
                      <Icon size={16} /> {label}
                    </button>
                  );
                })}
            </section>
          ))}
        </div>
      </section>
      {selected === OUTPUT ? (
        <InstrumentSettings />
      ) : (
        <Inspector key={`${selected} ${data.parts[selected].type}`} name={selected} />
      )}
    </div>
  );
}
