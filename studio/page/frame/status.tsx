import { type ReactNode, useEffect } from 'react';
import { clamp } from '../music.js';
import { undo } from '../state/history.js';
import { revert } from '../state/presets.js';
import { report, setState, useStudio } from '../state/store.js';

const NOTICE_MILLISECONDS = 7000;
const METER_DECIBELS = 60;
const USUAL_HELP =
  'Play with the keys A to P, the keyboard above or any MIDI input. Z and X change the octave, and Esc silences.';

export function Banners(): ReactNode {
  const link = useStudio((state) => state.link);
  const changedOnDisk = useStudio((state) => state.changedOnDisk);
  const problem = useStudio(({ checked, view }) => (view === 'Text' ? undefined : checked.problems[0]));
  const canUndo = useStudio(({ work }) => (work?.past.length ?? 0) > 0);
  const banner = (text: string, ...actions: [string, () => void][]): ReactNode => (
    <div className="banner" role="alert">
      <p>{text}</p>
      {actions.map(([label, act]) => (
        <button key={label} type="button" className="chip" onClick={act}>
          {label}
        </button>
      ))}
    </div>
  );
  const show: [string, () => void] = ['Show the text', () => setState({ view: 'Text' })];
  return (
    <>
      {link === 'lost' &&
        banner('The studio has stopped. Your work is kept; run “tautline studio” again to go on.')}
      {changedOnDisk &&
        banner('This preset has changed on disk.', ['Load from disk', () => revert().catch(report)])}
      {problem &&
        banner(
          `Not heard yet: ${problem.message}`,
          ...(canUndo ? [['Take it back', undo] as typeof show] : []),
          show,
        )}
    </>
  );
}

function Meters(): ReactNode {
  const { voices, peak, load } = useStudio((state) => state.meters);
  const output = useStudio(({ link, device }) =>
    link === 'open' ? (device ?? 'Browser sound') : 'No sound',
  );
  const level = clamp(1 + (20 * Math.log10(peak)) / METER_DECIBELS, 0, 1);
  return (
    <div className="meters">
      <span>{voices === 1 ? '1 voice' : `${voices} voices`}</span>
      <span>{Math.round(100 * load)}% load</span>
      <span className="level">
        <i style={{ clipPath: `inset(0 ${100 - 100 * level}% 0 0)` }} />
      </span>
      <span>{output}</span>
    </div>
  );
}

export function StatusBar(): ReactNode {
  const help = useStudio(({ learning, help }) =>
    learning ? 'Move a knob, slider or pedal on your MIDI controller. Esc gives up.' : help,
  );
  const notice = useStudio((state) => state.notice);
  useEffect(() => {
    const timer = notice && setTimeout(() => setState({ notice: undefined }), NOTICE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div className="status">
      <p>{help || USUAL_HELP}</p>
      <Meters />
      <output className={notice?.bad ? 'toast bad' : 'toast'}>{notice?.text}</output>
    </div>
  );
}
