import { FileAudio, Play, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { addPart } from '../../shared/changes.js';
import { fieldOf } from '../../shared/fields.js';
import type { Edit, FitOutcome } from '../../shared/protocol.js';
import { playBriefly } from '../audio/playing.js';
import { IconButton, JobButton } from '../controls/buttons.js';
import { keyName, quantity } from '../music.js';
import { Overlay } from '../pictures/overlay.js';
import { Panel } from '../pictures/panel.js';
import { edit, edited } from '../state/history.js';
import { useLongJob, usePicture } from '../state/jobs.js';
import { addRecordings, playRecording, removeRecording, useRecordings } from '../state/recordings.js';
import { getState, report, useStudio } from '../state/store.js';

/** A bare string has nothing to take the recording's colour, so the fit gives it a body. */
function missingBody(): Edit[] {
  const { kinds, data } = getState();
  const bare = data && !Object.values(data.parts).some((part) => fieldOf(kinds, part, 'response'));
  return bare ? addPart(kinds, data, 'body') : [];
}

function Findings({ outcome, index }: { outcome: FitOutcome; index: number }): ReactNode {
  const note = outcome.notes[index];
  const rows: [string, number | undefined, string][] = [
    ['Pitch', note?.pitchHertz, 'Hz'],
    ['Inharmonicity', note?.inharmonicity, ''],
    ['Decay', note?.decaySeconds, 's'],
    ['Played at', note?.position, ''],
  ];
  return (
    <section className="panel findings" aria-label="Result of the fit">
      <dl>
        <div>
          <dt>Timbre distance</dt>
          <dd>{`${outcome.distanceBeforeDecibels.toFixed(1)} → ${outcome.distanceAfterDecibels.toFixed(1)} dB`}</dd>
        </div>
        {rows.map(
          ([label, value, unit]) =>
            value !== undefined && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{unit === 'Hz' ? `${value.toFixed(2)} Hz` : quantity(value, unit)}</dd>
              </div>
            ),
        )}
      </dl>
      {outcome.warnings.map((warning) => (
        <p key={warning}>Note: {warning}.</p>
      ))}
    </section>
  );
}

export function MatchView(): ReactNode {
  const recordings = useRecordings((state) => state.recordings);
  const ready = useStudio(({ playable, work }) => playable === work?.now.text);
  const [chosen, setChosen] = useState('');
  const [fitted, setFitted] = useState<{ outcome: FitOutcome; ids: string[] }>();
  const [hovering, setHovering] = useState(false);
  const shown = recordings.find(({ id }) => id === chosen) ?? recordings[0];
  const picture = usePicture('compare', shown && { recordings: [{ id: shown.id, name: shown.name }] });
  const comparison = shown && picture.result?.[0];
  const job = useLongJob('fit');
  const fit = async (): Promise<void> => {
    const start = getState().work?.now.text;
    const body = missingBody();
    const outcome = await job.run({
      text: edited(body),
      recordings: recordings.map(({ id, name }) => ({ id, name })),
    });
    if (!outcome) return;
    if (start !== getState().work?.now.text)
      return report(new Error('The preset changed during the fit. Fit it again.'));
    edit([...body, ...outcome.edits]);
    setFitted({ outcome, ids: recordings.map(({ id }) => id) });
  };
  const key = comparison?.key;
  const empty = <p className="empty">{shown ? '' : 'Add a recorded note to see it over the model’s.'}</p>;
  return (
    <div className="match">
      <section
        className="panel takes"
        aria-label="Recordings"
        data-hovering={hovering}
        onDragOver={() => setHovering(true)}
        onDragLeave={() => setHovering(false)}
        onDrop={({ dataTransfer }) => {
          setHovering(false);
          void addRecordings([...dataTransfer.files]);
        }}
      >
        <label className="drop">
          <FileAudio size={24} />
          <strong>Drop recorded notes here</strong>
          One note to a file. Several across the range fit best.
          <input
            type="file"
            multiple
            accept="audio/*"
            aria-label="Add recordings"
            onChange={({ target }) => {
              void addRecordings([...(target.files ?? [])]);
              target.value = '';
            }}
          />
        </label>
        <ul>
          {recordings.map((recording) => (
            <li key={recording.id} aria-current={recording === shown}>
              <IconButton
                label={`Play ${recording.name}`}
                icon={Play}
                onClick={() => playRecording(recording)}
              />
              <button type="button" onClick={() => setChosen(recording.id)}>
                {recording.name}
              </button>
              <IconButton
                label={`Remove ${recording.name}`}
                icon={X}
                onClick={() => removeRecording(recording.id)}
              />
            </li>
          ))}
        </ul>
        <JobButton job={job} label="Fit to the recordings" disabled={!shown || !ready} onClick={fit} />
      </section>
      <div className="overlays">
        <Panel
          title="Spectrum"
          note={key !== undefined && `${shown.name}, heard as ${keyName(key)}`}
          tools={
            key !== undefined && (
              <button type="button" className="chip" onClick={() => playBriefly(key)}>
                Play the model
              </button>
            )
          }
          picture={shown && picture}
          help="The start of the recorded note and of the model’s, each against its own loudest partial."
        >
          {comparison ? <Overlay comparison={comparison} of="spectrum" /> : empty}
        </Panel>
        <Panel
          title="Loudness"
          picture={shown && picture}
          help="How the recorded note and the model’s die away."
        >
          {comparison && <Overlay comparison={comparison} of="envelope" />}
        </Panel>
        {fitted && <Findings outcome={fitted.outcome} index={fitted.ids.indexOf(shown?.id)} />}
      </div>
    </div>
  );
}
