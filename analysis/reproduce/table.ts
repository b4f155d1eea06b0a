import { formatFigures, rowsOf } from './rows.js';
import type { Result } from './run.js';

const FIGURE_COLUMNS = 12;

function line(verdict: string, figures: string[], name: string): string {
  return `  ${verdict.padEnd(4)}${figures.map((figure) => figure.padStart(FIGURE_COLUMNS)).join('')}  ${name}`;
}

/** The names come last, so that a long one does not break the columns. */
export function formatTable(results: Result[]): string {
  const rows = results.flatMap(rowsOf);
  const sections = results.flatMap((result) => [
    `${result.source}: ${result.citation}`,
    line('', ['expected', 'measured', 'tolerance'], 'case'),
    ...rowsOf(result).map((row) => line(row.ok ? 'ok' : 'FAIL', formatFigures(row), row.case)),
    '',
  ]);
  return [...sections, `${rows.filter(({ ok }) => ok).length} of ${rows.length} cases hold.`].join('\n');
}
