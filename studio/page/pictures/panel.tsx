import type { ReactNode } from 'react';
import type { Picture } from '../state/jobs.js';
import { helping } from '../state/store.js';

interface Props {
  title: string;
  help: string;
  area?: string;
  note?: ReactNode;
  tools?: ReactNode;
  picture?: Picture<unknown>;
  children: ReactNode;
}

export function Panel({ title, help, area, note, tools, picture, children }: Props): ReactNode {
  return (
    <section
      className="panel picture"
      style={{ gridArea: area }}
      aria-label={title}
      aria-busy={picture?.stale}
      {...helping(help)}
    >
      <div className="heading">
        <h2>{title}</h2>
        <small>{note}</small>
        {tools}
      </div>
      <div className="body">{picture?.error ? <p className="empty">{picture.error}</p> : children}</div>
    </section>
  );
}
