// `npm run reproduce`: recomputes the papers' results.
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { packageRoot } from '../../host-bridge/package-root.js';
import { writeValidationPage } from './page.js';
import { rowsOf } from './rows.js';
import { findSources, runSources } from './run.js';
import { formatTable } from './table.js';

const BAD_USAGE = 2;
const sources = findSources();

const { json, only, slow, docs } = new Command('npm run reproduce --')
  .description('Recomputes published results with Tautline’s own code. Exits with 1 if any does not hold.')
  .option('--json', 'print the rows as JSON')
  .option('--slow', 'add the cases that take long')
  .addOption(new Option('--only <source>', 'run one paper').choices(sources))
  .addOption(
    new Option('--docs [folder]', 'write validation.md and its plots (default: docs)').conflicts('only'),
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : BAD_USAGE))
  .parse()
  .opts<{ json?: true; only?: string; slow?: true; docs?: string | true }>();

const results = await runSources(only ? [only] : sources, slow ?? false, (source, seconds) => {
  if (process.stderr.isTTY) console.error(`${source} took ${seconds.toFixed(1)} s`);
});
const rows = results.flatMap(rowsOf);
console.log(json ? JSON.stringify(rows, undefined, 2) : formatTable(results));
if (docs)
  console.error(`Wrote ${writeValidationPage(results, docs === true ? join(packageRoot, 'docs') : docs)}`);
if (!rows.every(({ ok }) => ok)) process.exitCode = 1;
