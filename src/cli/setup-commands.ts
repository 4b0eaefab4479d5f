// The shape of the commands that set GooseFactory up.
import { Argument } from 'commander';
import type { Command } from 'commander';
import { JSON_HELP } from './output.ts';

const SOURCES = ['goose', 'claude', 'cursor', 'vscode'];
const SHELLS = ['bash', 'elvish', 'fish', 'powershell', 'nu', 'zsh'] as const;
export type Shell = (typeof SHELLS)[number];

export function addSetupCommands(program: Command): void {
  const completion = () => import('./commands/completion.ts');
  program
    .command('import')
    .description("bring over all of Goose, or another program's MCP servers")
    .addArgument(new Argument('<source>').choices(SOURCES))
    .option('--dry-run', 'only show what would come')
    .option('--from <path>', 'a folder or a file, in place of the usual ones')
    .option('-y, --yes', 'do not ask first')
    .option('--json', JSON_HELP)
    .action(async (source, options) =>
      (await import('./commands/import.ts')).move(source, options),
    );
  program
    .command('configure')
    .description('choose the model, the extensions and the permissions')
    .action(async () => (await import('./commands/configure.ts')).configure());
  program
    .command('info')
    .description('show the version and the folders')
    .option('-v, --verbose', 'and the settings')
    .option('--check', 'and whether the provider answers')
    .option('--json', JSON_HELP)
    .action(async (options) => (await import('./commands/info.ts')).info(options));
  program
    .command('completion')
    .description('print a script that completes commands in a shell')
    .addArgument(new Argument('<shell>').choices(SHELLS))
    .option('--bin-name <name>', 'the name that you type', 'goosefactory')
    .action(async (shell, options) => (await completion()).printScript(shell, options));
  program
    .command('__complete [words...]', { hidden: true })
    .action(async (words) => (await completion()).printChoices(program, words));
}
