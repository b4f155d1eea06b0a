import type { ReactNode } from 'react';
import type { Portrait } from '../../shared/protocol.js';

/** A core that is fuller than this drops sound whenever anything else needs it. */
const SAFE_SHARE = 0.7;

const percent = (share: number): string =>
  `${(100 * share).toFixed(share < 0.01 ? 2 : share < 0.1 ? 1 : 0)}%`;

export function Cost({ cost: { shared, voice, voices, kernels } }: { cost: Portrait['cost'] }): ReactNode {
  const total = shared + voices * voice;
  const fitting = Math.max(Math.floor((SAFE_SHARE - shared) / voice), 0);
  return (
    <div className="cost" data-over={total > SAFE_SHARE}>
      <p>
        <strong>{percent(voice)}</strong> of a core per voice
      </p>
      <div className="budget">
        <i style={{ width: percent(Math.min(shared, 1)) }} />
        <i style={{ width: percent(Math.min(voices * voice, 1)) }} />
      </div>
      <dl>
        <dt>Shared parts</dt>
        <dd>{percent(shared)}</dd>
        <dt>{voices === 1 ? 'With its one voice' : `With all ${voices} voices`}</dt>
        <dd>{percent(total)}</dd>
        <dt>{total > SAFE_SHARE ? 'Safe in real time' : 'Kernels'}</dt>
        <dd>{total > SAFE_SHARE ? `${fitting} voices` : kernels}</dd>
      </dl>
    </div>
  );
}
