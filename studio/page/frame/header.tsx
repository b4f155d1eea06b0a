import { ArrowLeftRight, CopyPlus, Pencil, Redo2, RotateCcw, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons.js';
import iconUrl from '../icon.svg';
import { copyToOtherSide, redo, switchSide, undo } from '../state/history.js';
import { rename, revert, save, saveCopy } from '../state/presets.js';
import { helping, isEdited, report, useWork } from '../state/store.js';

const SOURCES = { factory: 'Factory', user: 'Yours', new: 'Not saved' };

export function Header(): ReactNode {
  const work = useWork();
  const { file, side, past, future } = work;
  const edited = isEdited(work);
  return (
    <header>
      <div className="brand">
        <img src={iconUrl} alt="" />
        Tautline <span>Studio</span>
      </div>
      <div className="title">
        <h1>{file.name}</h1>
        <span className="tag">{SOURCES[file.source]}</span>
        {edited && <span className="tag warm">Edited</span>}
      </div>
      <div className="group">
        <IconButton label="Undo" icon={Undo2} disabled={past.length === 0} onClick={undo} />
        <IconButton label="Redo" icon={Redo2} disabled={future.length === 0} onClick={redo} />
      </div>
      <div className="group" {...helping('Two versions to compare. B starts as the preset was last saved.')}>
        <div className="segments">
          {(['A', 'B'] as const).map((other) => (
            <button
              key={other}
              type="button"
              aria-label={`Version ${other}`}
              aria-pressed={other === side}
              onClick={() => switchSide(other)}
            >
              {other}
            </button>
          ))}
        </div>
        <IconButton
          label={side === 'A' ? 'Copy A to B' : 'Copy B to A'}
          icon={ArrowLeftRight}
          onClick={copyToOtherSide}
        />
      </div>
      <div className="group">
        <IconButton
          label="Revert"
          icon={RotateCcw}
          disabled={!edited}
          onClick={() => revert().catch(report)}
        />
        <IconButton label="Rename" icon={Pencil} disabled={file.source !== 'user'} onClick={rename} />
        <IconButton label="Duplicate" icon={CopyPlus} onClick={saveCopy} />
        <button
          type="button"
          className={edited ? 'button primary' : 'button'}
          onClick={() => save().catch(report)}
        >
          Save
        </button>
      </div>
    </header>
  );
}
