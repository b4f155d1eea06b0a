// The papers on periodic motion are reproduced through the studies themselves, as a user would run them.
import type { z } from 'zod';
import { structurePlan } from '../../engine/plans/structure-plan.js';
import type { Series } from '../plots/plot.js';
import { linearModes } from '../structures/build.js';
import type { Report, Study } from '../studies/study.js';
import { structureSubject } from '../studies/subject.js';

export type Plan = z.input<typeof structurePlan>;
export type StudyRow = Report['rows'][number];

export const ALUMINIUM = { gigapascals: 70, poissonRatio: 0.3, kilogramsPerCubicMetre: 2778 };

/** A rectangle 1 mm thick, clamped and immovable unless `rest` says otherwise. */
export function rectangle(
  lengthMetres: number,
  widthMetres: number,
  rest: Partial<Extract<Plan, { type: 'plate' }>> = {},
): Plan {
  const outline = { shape: 'rectangle', lengthMetres, widthMetres } as const;
  return { type: 'plate', outline, thicknessMetres: 0.001, material: ALUMINIUM, ...rest };
}

export const radiansOf = (plan: Plan, count: number): number[] =>
  linearModes(structurePlan.parse(plan), count).map(({ hertz }) => 2 * Math.PI * hertz);

/** Without stability, which none of the papers gives, unless it is asked for. Throws if the study stops short. */
export function reportOf<Options extends z.ZodObject>(
  study: Study<Options>,
  plan: Plan,
  options: z.input<Options>,
): Report {
  const report = study.run(
    structureSubject('paper', structurePlan.parse(plan), {}),
    study.options.parse({ stability: false, ...options }),
    { onProgress() {}, cancelled: () => false },
  );
  if (report.stopped) throw new Error(report.stopped);
  return report;
}

export const marked = ({ rows }: Report, event: string): StudyRow[] =>
  rows.filter((row) => row.event === event);

/** The frequency ratio of the listed row with this amplitude in thicknesses, among those that pass a test. */
export function ratioAt(
  report: Report,
  thicknesses: number,
  fits: (row: StudyRow) => boolean = () => true,
): number {
  const near = (row: StudyRow): boolean =>
    Math.abs(Number(row.amplitudeThicknesses) / thicknesses - 1) < 1e-6;
  return Number(marked(report, 'listed').find((row) => near(row) && fits(row))?.frequencyRatio);
}

/** Amplitude in thicknesses against the frequency ratio, with a gap between pieces. */
export function curveOf(label: string, { rows }: Report, style?: Series['style']): Series {
  const column = (name: string): number[] =>
    rows.flatMap((row, at) => [
      ...(at > 0 && row.piece !== rows[at - 1].piece ? [Number.NaN] : []),
      Number(row[name]),
    ]);
  return { label, x: column('frequencyRatio'), y: column('amplitudeThicknesses'), style };
}

export const RATIO_AXES = { xLabel: 'Frequency over the linear one', yLabel: 'Amplitude (thicknesses)' };
