import { type ReactNode, useEffect, useState } from 'react';
import { fieldOf } from '../../shared/fields.js';
import type { StudyOutcome, StudyOutline } from '../../shared/protocol.js';
import { ask } from '../api.js';
import { JobButton, Segments } from '../controls/buttons.js';
import { keyName } from '../music.js';
import { Panel } from '../pictures/panel.js';
import { useLongJob } from '../state/jobs.js';
import { helping, report, useStudio } from '../state/store.js';

interface Shown extends StudyOutcome {
  study: string;
  key: number;
  playable?: string;
}

function inWords(name: string): string {
  return (
    name[0].toUpperCase() + name.slice(1).replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

function OptionEntry(props: {
  option: StudyOutline['options'][number];
  text: string;
  onChange(text: string): void;
}): ReactNode {
  const { name, description, kind, usual } = props.option;
  const choices = kind === 'boolean' ? ['false', 'true'] : props.option.choices;
  const entry = {
    id: `option-${name}`,
    value: props.text,
    onChange: ({ target }: { target: { value: string } }) => props.onChange(target.value),
  };
  return (
    <div {...helping(description)}>
      <label htmlFor={entry.id}>{inWords(name)}</label>
      {choices ? (
        <select {...entry}>
          <option value="">{String(usual ?? 'automatic')}</option>
          {choices.map((choice) => choice !== String(usual) && <option key={choice}>{choice}</option>)}
        </select>
      ) : (
        <input {...entry} spellCheck={false} placeholder={String(usual ?? 'automatic')} />
      )}
    </div>
  );
}

function Findings({ shown }: { shown: Shown }): ReactNode {
  return (
    <div className="scroll">
      {shown.stopped && <p role="alert">Stopped early: {shown.stopped}</p>}
      <pre>{shown.summary.join('\n')}</pre>
      {shown.plots.map(({ title, svg }) => (
        <img key={title} alt={title} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />
      ))}
    </div>
  );
}

export function AnalyseView(): ReactNode {
  const key = useStudio((state) => state.key);
  const playable = useStudio((state) => state.playable);
  const kinds = useStudio((state) => state.kinds);
  const parts = useStudio(({ data }) => data?.parts);
  const [studies, setStudies] = useState<StudyOutline[]>([]);
  const [chosen, setChosen] = useState('backbone');
  const [part, setPart] = useState('');
  const [typed, setTyped] = useState<Record<string, Record<string, string>>>({});
  const [shown, setShown] = useState<Shown>();
  const job = useLongJob('study');
  useEffect(() => void ask<StudyOutline[]>('studies').then(setStudies, report), []);
  const study = studies.find(({ name }) => name === chosen);
  const options = typed[chosen] ?? {};
  const resonators = Object.entries(parts ?? {}).filter(([, own]) => fieldOf(kinds, own, 'shared'));
  const start = async (): Promise<void> => {
    const outcome = await job.run({ study: chosen, part: part || undefined, key, options });
    if (outcome) setShown({ ...outcome, study: chosen, key, playable });
  };
  return (
    <div className="analyse">
      <section className="panel" aria-label="What to analyse">
        <Segments<string>
          options={studies.map(({ name }) => [name, inWords(name)])}
          value={chosen}
          onChange={setChosen}
        />
        <p>{study && inWords(study.description)}</p>
        <div className="options">
          <div {...helping('The part to analyse, tuned to the last key that you played.')}>
            <label htmlFor="analysed-part">Part</label>
            <select id="analysed-part" value={part} onChange={({ target }) => setPart(target.value)}>
              <option value="">the one played</option>
              {resonators.map(([name]) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </div>
          {study?.options.map((option) => (
            <OptionEntry
              key={option.name}
              option={option}
              text={options[option.name] ?? ''}
              onChange={(text) => setTyped({ ...typed, [chosen]: { ...options, [option.name]: text } })}
            />
          ))}
        </div>
        <JobButton job={job} label={`Analyse ${keyName(key)}`} disabled={!study} onClick={start} />
      </section>
      <Panel
        title={shown ? inWords(shown.study) : 'Result'}
        note={shown && `${keyName(shown.key)}${shown.playable === playable ? '' : ', before your last edit'}`}
        tools={
          shown && (
            <a
              className="chip"
              download={`${shown.study}.csv`}
              href={`data:text/csv,${encodeURIComponent(shown.csv)}`}
            >
              Save CSV
            </a>
          )
        }
        help="What “tautline analyse” prints and draws. Dashed branches are unstable."
      >
        {shown ? (
          <Findings shown={shown} />
        ) : (
          <p className="empty">Play the note you want to know about, then press Analyse.</p>
        )}
      </Panel>
    </div>
  );
}
