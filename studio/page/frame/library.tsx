import { Plus, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { LibraryRow } from '../../shared/protocol.js';
import { stepFocus } from '../controls/buttons.js';
import { open, UNTITLED } from '../state/presets.js';
import { helping, report, useStudio } from '../state/store.js';

const PLAYED: Record<string, string> = {
  pluck: 'plucked',
  hammer: 'struck',
  bow: 'bowed',
  input: 'effect',
  broken: 'broken',
};

export function Library(): ReactNode {
  const [search, setSearch] = useState('');
  const library = useStudio((state) => state.library);
  const unsaved = useStudio((state) => state.unsaved);
  const current = useStudio(({ work }) => work?.file.name);
  // Work whose file has gone, or never had one, must stay within reach.
  const homeless = unsaved
    .filter((name) => !library.some((row) => row.name === name))
    .map((name): LibraryRow => ({ name, source: 'user', description: 'Not saved', exciter: '' }));
  const words = search.toLowerCase().split(/\s+/);
  const found = [...homeless, ...library].filter(({ name, description, exciter }) =>
    words.every((word) =>
      `${name} ${description} ${exciter} ${PLAYED[exciter] ?? ''}`.toLowerCase().includes(word),
    ),
  );
  const section = (title: string, rows: LibraryRow[]): ReactNode =>
    rows.length > 0 && (
      <section>
        <h2>{title}</h2>
        {rows.map(({ name, description, exciter }) => (
          <button
            key={name}
            type="button"
            aria-label={name}
            aria-current={name === current}
            tabIndex={name === (found.find((row) => row.name === current) ?? found[0]).name ? 0 : -1}
            onClick={() => open(name).catch(report)}
            {...helping(description)}
          >
            <span>{name}</span>
            {unsaved.includes(name) && <i title="Has unsaved work" />}
            <small>{PLAYED[exciter]}</small>
          </button>
        ))}
      </section>
    );
  return (
    <aside className="library" aria-label="Presets">
      <label className="search">
        <Search size={14} />
        <input
          type="search"
          placeholder="Search presets"
          aria-label="Search presets"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      </label>
      <div
        className="rows"
        role="toolbar"
        aria-label="Preset list"
        aria-orientation="vertical"
        onKeyDown={stepFocus}
      >
        {section(
          'Yours',
          found.filter(({ source }) => source === 'user'),
        )}
        {section(
          'Factory',
          found.filter(({ source }) => source === 'factory'),
        )}
        {found.length === 0 && <p className="empty">No preset matches.</p>}
      </div>
      <button
        type="button"
        className="button"
        onClick={() => open(UNTITLED).catch(report)}
        {...helping('Starts from a plain plucked string.')}
      >
        <Plus size={14} /> Start from a string
      </button>
    </aside>
  );
}
