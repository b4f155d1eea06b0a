// A subcommand of `analyse` for each study, with a flag for each of its options.
import { type Command, Option } from 'commander';
import { STUDIES } from '../analysis/studies/catalogue.js';
import { checkOptions, type OptionField, optionFields, valueFromText } from '../analysis/studies/options.js';
import type { Study } from '../analysis/studies/study.js';
import { InputError } from '../engine/input-error.js';
import { addExamples, integerIn } from './options.js';
import { runAnalyse } from './run-analyse.js';

const PLACEHOLDERS = { number: ' <n>', numbers: ' <a,b,c>', word: ' <word>', boolean: '' };

function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A description in the manner of every other command's help. */
function helpText(description: string): string {
  return description
    .replace(/\. Left out: (.*)\.$/, ' (default: $1)')
    .replace(/(^|\. )[A-Z]/g, (start) => start.toLowerCase().replace('.', ';'))
    .replace(/\.$/, '');
}

function optionFor(field: OptionField): Option {
  const { name, kind, description, choices, usual } = field;
  if (kind === 'boolean' && usual === true) {
    return new Option(
      flagOf(name).replace('--', '--no-'),
      helpText(description.replace(/^(\w+)s /, (_, verb) => `does not ${verb.toLowerCase()} `)),
    );
  }
  const shown = kind === 'boolean' ? '' : String(usual ?? '');
  const option = new Option(
    flagOf(name) + PLACEHOLDERS[kind],
    helpText(description) + (shown && ` (default: ${shown})`),
  );
  if (choices && kind === 'word') return option.choices(choices);
  return kind === 'boolean' ? option : option.argParser((text) => valueFromText(field, text));
}

function addStudyCommand(analyse: Command, name: string, study: Study): void {
  const command = analyse
    .command(name)
    .description(helpText(study.description))
    .argument('<preset|file>', 'a preset, or a structure file')
    .option('--part <name>', 'the preset’s part (default: the one that is played)')
    .option('--key <n>', 'the MIDI key that tunes it (default: mid-range)', integerIn(0, 127));
  for (const field of optionFields(study)) command.addOption(optionFor(field));
  command
    .option('--out <name>', `writes <name>.csv and <name>.svg (default: NAME-${name})`)
    .option('--json', 'prints the summary and the rows as JSON')
    .action((source: string, { part, key, out, json, ...given }) => {
      let options: Record<string, unknown>;
      try {
        options = checkOptions(study, given, flagOf);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return command.error(`error: ${error.message}`);
      }
      return runAnalyse({ study: name, source, choice: { part, key }, options }, { out, json });
    });
  addExamples(command, study.examples);
}

export function addStudyCommands(analyse: Command): void {
  for (const [name, study] of Object.entries(STUDIES)) addStudyCommand(analyse, name, study);
}
