import { drawPlot } from '../../../analysis/plots/svg.js';
import { runStudy, STUDIES, studyNamed } from '../../../analysis/studies/catalogue.js';
import { csvText } from '../../../analysis/studies/csv.js';
import { checkOptions, optionFields, valueFromText } from '../../../analysis/studies/options.js';
import type { Watcher } from '../../../analysis/studies/study.js';
import { presetSubject } from '../../../analysis/studies/subject.js';
import type { Preset } from '../../../engine/instrument/schema.js';
import type { Draft, Jobs, StudyOutcome, StudyOutline } from '../../shared/protocol.js';

export function outlineStudies(): StudyOutline[] {
  return Object.entries(STUDIES).map(([name, study]) => ({
    name,
    description: study.description,
    options: optionFields(study),
  }));
}

export function studyPreset(
  preset: Preset,
  request: Jobs['study']['request'] & Draft,
  onProgress: Watcher['onProgress'],
): StudyOutcome {
  const study = studyNamed(request.study);
  const typed = optionFields(study).filter(({ name }) => request.options[name]?.trim());
  const given = typed.map((field) => [field.name, valueFromText(field, request.options[field.name])]);
  const { summary, rows, plots, stopped } = runStudy(
    study,
    presetSubject(request.name, preset, request),
    checkOptions(study, Object.fromEntries(given), (name) => name),
    { onProgress, cancelled: () => false },
  );
  const drawn = plots.map((plot) => ({ title: plot.title, svg: drawPlot(plot) }));
  return { summary, plots: drawn, csv: csvText(rows), stopped };
}
