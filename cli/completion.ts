// Shell completion. The scripts only pass the typed words to `tautline completion --words`, and never
// evaluate them or its answer; where it has none, the shell offers files.
import { type Command, Option } from 'commander';
import { addStudies } from './analyse.js';
import { printResult } from './messages.js';
import { addExamples } from './options.js';

const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_tautline() {
  mapfile -t COMPREPLY < <(tautline completion --words -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o filenames -o default -F _tautline tautline`,
  zsh: `_tautline() {
  local -a found=(\${(f)"$(tautline completion --words -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
compdef _tautline tautline`,
  fish: `function __tautline_words
  set -l last (commandline -ct)
  tautline completion --words -- (commandline -opc)[2..] "$last" 2>/dev/null; or __fish_complete_path "$last"
end
complete -c tautline -f -a '(__tautline_words)'`,
};

/** How the help names a value that may be a preset. */
const PRESET_PLACEHOLDER = /(name|preset)\|file/;

async function valuesOf(placeholder: string, choices: readonly string[] = []): Promise<readonly string[]> {
  if (!PRESET_PLACEHOLDER.test(placeholder)) return choices;
  return (await import('../host-bridge/presets/catalogue.js')).listPresets().map(({ name }) => name);
}

/** What may follow `words`, of which the last is still being typed. */
async function candidates(program: Command, words: readonly string[]): Promise<readonly string[]> {
  let command = program;
  let awaiting: Option | undefined;
  let argumentCount = 0;
  for (const word of words.slice(0, -1)) {
    const inner = command.commands.find((known) => [known.name(), known.alias()].includes(word));
    if (awaiting) {
      // Bash splits --flag=value into three words.
      if (word !== '=') awaiting = undefined;
    } else if (inner) {
      command = inner;
      if (command.name() === 'analyse') await addStudies(command);
    } else if (word.startsWith('-')) {
      awaiting = command.options.find(
        ({ long, short, required }) => [long, short].includes(word) && required,
      );
    } else {
      argumentCount++;
    }
  }
  if (awaiting) return valuesOf(awaiting.flags, awaiting.argChoices);
  const help = command.createHelp();
  if (words.at(-1)?.startsWith('-')) return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
  const argument = command.registeredArguments[argumentCount];
  if (argument) return valuesOf(argument.name(), argument.argChoices);
  return help.visibleCommands(command).map((inner) => inner.name());
}

export function addCompletionCommand(program: Command): void {
  const command = program
    .command('completion')
    .description('print a script that makes Tab complete commands, flags and presets')
    .argument('[shell]', 'bash, zsh or fish')
    .addOption(new Option('--words').hideHelp())
    .allowExcessArguments()
    .action(async (shell: string | undefined, { words }: { words?: boolean }, { args }: Command) => {
      if (words) {
        const typed = args.at(-1) ?? '';
        const found = (await candidates(program, args)).filter((word) => word.startsWith(typed));
        if (found.length > 0) printResult(found.join('\n'));
        else process.exitCode = 1;
      } else if (shell && Object.hasOwn(SCRIPTS, shell)) printResult(SCRIPTS[shell]);
      else command.error('error: name the shell: bash, zsh or fish');
    });
  addExamples(command, [
    'source <(tautline completion bash)    # in ~/.bashrc',
    'source <(tautline completion zsh)     # in ~/.zshrc, after compinit',
    'tautline completion fish | source     # in config.fish',
  ]);
}
