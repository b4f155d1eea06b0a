import { lazy, type ReactNode, Suspense, useEffect } from 'react';
import { Boundary } from './frame/boundary.js';
import { Dialog } from './frame/dialog.js';
import { Header } from './frame/header.js';
import { Keyboard } from './frame/keyboard.js';
import { Library } from './frame/library.js';
import { Banners, StatusBar } from './frame/status.js';
import { listenForShortcuts } from './shortcuts.js';
import { setState, useStudio, type View } from './state/store.js';
import { AnalyseView } from './views/analyse.js';
import { BowingView } from './views/bowing.js';
import { MatchView } from './views/match.js';
import { PartsView } from './views/parts.js';
import { SoundView } from './views/sound.js';

const TextView = lazy(async () => ({ default: (await import('./views/text.js')).TextView }));
const VIEWS = {
  Sound: SoundView,
  Parts: PartsView,
  Bowing: BowingView,
  Analyse: AnalyseView,
  Match: MatchView,
  Text: TextView,
};

function Workspace(): ReactNode {
  const name = useStudio(({ work }) => work?.file.name);
  const chosen = useStudio(({ view }) => view);
  const bowed = useStudio(({ data }) => Object.values(data?.parts ?? {}).some(({ type }) => type === 'bow'));
  const hasData = useStudio(({ data }) => data !== undefined);
  const unreadable = useStudio(({ checked }) => checked.text !== undefined && checked.data === undefined);
  const views = (Object.keys(VIEWS) as View[]).filter((view) => view !== 'Bowing' || bowed);
  const view = views.includes(chosen) ? chosen : 'Sound';
  const Shown = VIEWS[view];
  return (
    <main>
      <nav className="tabs" aria-label="Views">
        {views.map((other) => (
          <button
            key={other}
            type="button"
            aria-pressed={other === view}
            onClick={() => setState({ view: other })}
          >
            {other}
          </button>
        ))}
        <Description />
      </nav>
      <Banners />
      <div className="view" inert={unreadable && view !== 'Text'}>
        <Boundary key={`${name} ${view}`}>
          <Suspense>{(hasData || view === 'Text') && <Shown />}</Suspense>
        </Boundary>
      </div>
    </main>
  );
}

function Description(): ReactNode {
  return <p className="description">{useStudio(({ data }) => String(data?.description ?? ''))}</p>;
}

export function App(): ReactNode {
  const ready = useStudio(({ work }) => work !== undefined);
  const replaced = useStudio(({ link }) => link === 'replaced');
  useEffect(() => (replaced ? undefined : listenForShortcuts()), [replaced]);
  // Two tabs that edit would overwrite each other's unsaved work.
  if (replaced)
    return (
      <div className="elsewhere">
        <p>The studio is now open in another tab.</p>
        <button type="button" className="button primary" onClick={() => location.reload()}>
          Use it here
        </button>
      </div>
    );
  return (
    <div className="studio">
      {ready && (
        <>
          <Header />
          <Library />
          <Workspace />
          <Keyboard />
        </>
      )}
      <StatusBar />
      <Dialog />
    </div>
  );
}
