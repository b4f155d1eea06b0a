// Pitch and inharmonicity.
import type { Draft } from './draft.js';
import { toScale } from './draft.js';
import { LeastSquares } from './least-squares.js';
import type { Series } from './pitch.js';
import type { Subject } from './subject.js';
import type { Take } from './takes.js';

interface Wish {
  /** Of a key among the draft's. */
  slot: number;
  /** On the parameter's scale. */
  step: number;
  weight: number;
}

/** Less than this cannot be told from 0 in a recording. */
const LEAST_INHARMONICITY = 1e-6;
/** Two partials fix a series, and a third checks it. */
const LEAST_PARTIALS = 3;

/** Moves a parameter to the smooth curve that comes nearest to what each note wishes for. */
export function moveSmoothly(draft: Draft, parts: string[], parameter: string, wishes: Wish[]): void {
  if (wishes.length === 0) return;
  const system = new LeastSquares(draft.keys.length);
  for (const { slot, step, weight } of wishes) system.add({ terms: [[slot, 1]], target: step, weight });
  system.keepSmoothOverKeys(0, draft.keys, draft.scaled(parts[0], parameter), 1);
  draft.move(parts, parameter, system.solve());
}

/** `series` is what the draft plays for each take. */
export function fitTuning(draft: Draft, subject: Subject, notes: { take: Take; series: Series }[]): void {
  const slotOf = ({ key }: Take): number => draft.keys.indexOf(key);
  const detunings = notes.map(({ take, series }) => ({
    slot: slotOf(take),
    step: 1200 * Math.log2(take.series.pitchHertz / series.pitchHertz),
    weight: 1,
  }));
  moveSmoothly(draft, subject.strings, 'detuneCents', detunings);
  if (subject.kind === 'bow') return;

  const stiffenings = notes
    .filter(({ take }) => take.series.found.size >= LEAST_PARTIALS)
    .map(({ take }) => ({
      slot: slotOf(take),
      step:
        Math.log(Math.max(take.series.inharmonicity, LEAST_INHARMONICITY)) -
        toScale('inharmonicity', draft.values(subject.strings[0], take.key).inharmonicity),
      weight:
        take.series.inharmonicity > LEAST_INHARMONICITY ? Math.min(take.series.found.size / 8, 2) : 0.01,
    }));
  moveSmoothly(draft, subject.strings, 'inharmonicity', stiffenings);
}
