import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../../host-bridge/files/atomic-file.js';
import type { Plot } from '../plots/plot.js';
import { drawPlot } from '../plots/svg.js';
import { formatFigures, rowsOf } from './rows.js';
import type { Result } from './run.js';

const INTRODUCTION = `# Validation

Published results, recomputed by Tautline’s own code. A case holds when the measured value lies within the
tolerance of the expected one. \`npm run reproduce\` prints these tables; after \`--\`, \`--only NAME\` runs one
paper, \`--json\` prints the rows as JSON, \`--slow\` adds the finer flow meshes, and \`--docs\` writes this page, so do not edit it by hand.
`;

function fileOf(source: string, { name }: Plot): string {
  return `${source}-${name.toLowerCase().replace(/[^a-z0-9]+/g, '-')}.svg`;
}

function tableRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replace(/[|*<]/g, '\\$&')).join(' | ')} |`;
}

function section(result: Result): string {
  const { source, citation, method, plots } = result;
  return [
    `## ${citation}\n`,
    `\`${source}\`. ${method}\n`,
    tableRow(['Case', 'Expected', 'Measured', 'Tolerance', 'Holds']),
    '|---|--:|--:|--:|---|',
    ...rowsOf(result).map((row) => tableRow([row.case, ...formatFigures(row), row.ok ? 'yes' : 'NO'])),
    ...plots.map(
      (plot) => `\n![${plot.title.replace(/[[\]]/g, '\\$&')}](validation/${fileOf(source, plot)})`,
    ),
    '',
  ].join('\n');
}

/** Writes the page and its plots, removes those plots that its papers no longer draw, and gives its path. */
export function writeValidationPage(results: Result[], folder: string): string {
  const plotFolder = join(folder, 'validation');
  const pictures = new Map(
    results.flatMap(({ source, plots }) =>
      plots.map((plot) => [fileOf(source, plot), drawPlot(plot)] as const),
    ),
  );
  mkdirSync(plotFolder, { recursive: true });
  for (const [file, svg] of pictures) writeFileAtomically(join(plotFolder, file), svg);
  for (const file of readdirSync(plotFolder)) {
    const ours = file.endsWith('.svg') && results.some(({ source }) => file.startsWith(`${source}-`));
    if (ours && !pictures.has(file)) rmSync(join(plotFolder, file));
  }
  const path = join(folder, 'validation.md');
  writeFileAtomically(path, [INTRODUCTION, ...results.map(section)].join('\n'));
  return path;
}
