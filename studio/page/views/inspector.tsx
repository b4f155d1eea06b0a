import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { mappingTables, removePart, resonators } from '../../shared/changes.js';
import type { Field } from '../../shared/fields.js';
import type { PresetData } from '../../shared/protocol.js';
import { IconButton } from '../controls/buttons.js';
import { FieldControl, isKnob } from '../controls/field-control.js';
import { edit } from '../state/history.js';
import { useStudio } from '../state/store.js';
import { ParameterDetail, ResponseDetail } from './detail.js';

const LINKED_TYPES: Record<string, string[]> = { bridge: ['body', 'soundboard'], strings: ['unison'] };

export function Inspector({ name }: { name: string }): ReactNode {
  const kinds = useStudio((state) => state.kinds);
  const data = useStudio((state) => state.data) as PresetData;
  const part = data.parts[name];
  const { label, help, role, fields } = kinds[part.type];
  const parameters = fields.filter(({ kind }) => kind === 'parameter');
  const [detail, setDetail] = useState<Field | undefined>(
    fields.find(({ kind }) => kind === 'response') ?? parameters[0],
  );
  const mapped = mappingTables(data).flatMap(({ targets }) => Object.keys(targets));
  const linksOf = (link: string): string[] => {
    if (link in LINKED_TYPES)
      return Object.keys(data.parts).filter((other) => LINKED_TYPES[link].includes(data.parts[other].type));
    if (link === 'from' || part.type === 'input') return resonators(kinds, data);
    return resonators(kinds, data, link === 'to').filter((other) => link !== 'against' || other !== part.on);
  };
  const control = (field: Field, ...within: string[]): ReactNode => (
    <FieldControl
      key={field.name}
      field={field}
      path={['parts', name, ...within, field.name]}
      links={field.kind === 'link' ? linksOf(field.name) : undefined}
      mapped={mapped.includes(`${name}.${field.name}`)}
      selected={field === detail}
      onSelect={['parameter', 'response'].includes(field.kind) ? () => setDetail(field) : undefined}
    />
  );
  const shelf = (title: string, members: Field[], ...within: string[]): ReactNode =>
    members.length > 0 && (
      <section key={title}>
        <h3>{title}</h3>
        <div className="knobs">{members.map((field) => control(field, ...within))}</div>
      </section>
    );
  return (
    <div className="inspector" data-role={role}>
      <section className="panel" aria-label={`Settings of ${name}`}>
        <div className="heading">
          <h2>{name}</h2>
          <small title={help}>{`${label}. ${help}`}</small>
          <IconButton label={`Remove ${name}`} icon={Trash2} onClick={() => edit(removePart(data, name))} />
        </div>
        <div className="scroll">
          <div className="chips">
            {fields
              .filter((field) => !isKnob(field) && !['group', 'fixed'].includes(field.kind))
              .map((field) => control(field))}
          </div>
          <div className="knobs">{parameters.map((field) => control(field))}</div>
          {shelf(
            'Build',
            fields.filter((field) => isKnob(field) && field.kind !== 'parameter'),
          )}
          {fields.map((group) => shelf(group.label, group.fields, group.name))}
        </div>
      </section>
      {detail?.kind === 'parameter' && <ParameterDetail key={detail.name} part={name} field={detail} />}
      {detail?.kind === 'response' && <ResponseDetail part={name} field={detail} />}
    </div>
  );
}
