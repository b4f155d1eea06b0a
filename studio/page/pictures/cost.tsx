import type { ReactNode } from 'react';
import type { Portrait } from '../../shared/protocol.js';

/** A core that is fuller than this drops sound whenever anything else needs it. */
const SAFE_SHARE = 0.7;

const percent = (share: number): string =>
  `${(100 * share).toFixed(share < 0.01 ? 2 : share < 0.1 ? 1 : 0)}%`;

export function Cost({ cost: { shared, voice, voices, kernels } }: { cost: Portrait['cost'] }): ReactNode {
  const total = shared + voices * voice;
  const crowded = voices > 0 && total > SAFE_SHARE;
  const fitting = Math.max(Math.floor((SAFE_SHARE - shared) / voice), 0);
  return (
    <div className="cost" data-over={total > SAFE_SHARE}>
      <p>
        <strong>{percent(voices > 0 ? voice : shared)}</strong> {voices > 0 ? 'per voice' : 'in all'}
      </p>
      <div className="budget">
        <i style={{ width: percent(Math.min(shared, 1)) }} />
        <i style={{ width: percent(Math.min(voices * voice, 1)) }} />
      </div>
      <dl>
        <dt>Shared parts</dt>
        <dd>{percent(shared)}</dd>
        {voices > 0 && <dt>{voices === 1 ? 'With its one voice' : `With all ${voices} voices`}</dt>}
        {voices > 0 && <dd>{percent(total)}</dd>}
        <dt>{crowded ? 'Safe in real time' : 'Kernels'}</dt>
        <dd>{crowded ? `${fitting} voices` : kernels}</dd>
      </dl>
    </div>
  );
}
