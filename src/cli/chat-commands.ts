// The shape of `run` and `session`, with Goose's flags.
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { JSON_HELP } from './output.ts';
import { addRecipeOptions } from './recipe-commands.ts';
import { collect } from './repeated.ts';

export function parseCount(text: string): number {
  if (/^\d{1,9}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

function addNaming(command: Command): Command {
  const id = new Option('--session-id <id>', "the chat's id, or the one that it had in Goose");
  return command
    .option('-n, --name <name>', "the chat's name")
    .addOption(id.conflicts('name'))
    .addOption(new Option('--id <id>').hideHelp().conflicts('name'))
    .addOption(new Option('--path <file>').hideHelp().conflicts(['name', 'sessionId']));
}

function addChatting(command: Command): Command {
  return addNaming(command)
    .option('-r, --resume', 'go on with that chat, or with the latest')
    .option('--system <text>', 'add to the system text')
    .option('--provider <provider>', 'in place of the configured one')
    .option('--model <model>', 'in place of the configured one')
    .option('--max-turns <number>', 'model calls without a word from you', parseCount)
    .option('--max-tool-repetitions <number>', 'identical tool calls in a row', parseCount)
    .option('--with-builtin <names>', 'add built-ins, such as developer,memory', collect)
    .option('--with-extension <command>', "add a local one: '[name:]KEY=value cmd args'", collect)
    .option('--with-streamable-http-extension <url>', 'add a remote one', collect)
    .option('--no-profile', 'leave out the configured extensions')
    .option('--accept <profile>', 'verify the work against a profile, by name or file')
    .option('--test-command <command>', 'with --accept: a command that must pass')
    .addOption(
      new Option('--risk <risk>', 'with --accept: above low, a person reviews the work').choices([
        'low',
        'medium',
        'high',
      ]),
    )
    .option('--evidence <dir>', "with --accept: where to write the run's record")
    .option('--debug', 'show the whole output of tools')
    .addOption(new Option('--container <id>').hideHelp());
}

function addRun(program: Command): void {
  const formats = ['text', 'json', 'stream-json'];
  const run = program
    .command('run')
    .description('give the agent one task, and exit when it is done')
    .addOption(new Option('-t, --text <text>', 'the task').conflicts(['instructions', 'recipe']))
    .addOption(
      new Option(
        '-i, --instructions <file>',
        'read the task from a file, or - for stdin',
      ).conflicts('recipe'),
    );
  addChatting(addRecipeOptions(run))
    .option('-s, --interactive', 'go on chatting afterwards')
    .addOption(new Option('--no-session', 'keep no chat').conflicts(['resume', 'name', 'path']))
    .option('--wait', 'wait for the answer to a question in the queue, and do not exit 1')
    .option('-q, --quiet', "print only the model's words")
    .option('--stats', 'print the time and the tokens at the end')
    .addOption(new Option('--output-format <format>').choices(formats).default('text'))
    .addOption(new Option('--json', JSON_HELP).implies({ outputFormat: 'json' }))
    .action(async (options) => (await import('./commands/run.ts')).run(options));
}

function addSession(program: Command): void {
  const load = () => import('./commands/sessions.ts');
  const session = program.command('session').alias('s').description('chat in the terminal');
  addChatting(session)
    .enablePositionalOptions()
    .option('--fork', 'with --resume: go on in a copy')
    .option('--history', 'with --resume: show the earlier messages')
    .action(async (options) => (await import('./commands/run.ts')).session(options));
  const asJson = (): Option => new Option('--json', JSON_HELP).implies({ format: 'json' });
  session
    .command('list')
    .description('list the chats, latest first')
    .addOption(new Option('-f, --format <format>').choices(['text', 'json']).default('text'))
    .option('--ascending', 'oldest first')
    .option('-w, --working_dir <dir>', 'only those whose folder has this in its path')
    .option('-l, --limit <number>', 'at most this many', parseCount)
    .addOption(asJson())
    .action(async (options) => (await load()).list(options));
  const formats = ['markdown', 'json', 'yaml'];
  addNaming(session.command('export').description('print a chat'))
    .addOption(new Option('--format <format>').choices(formats).default('markdown'))
    .option('-o, --output <file>', 'write it to a file')
    .addOption(asJson())
    .action(async (options) => (await load()).exportSession(options));
  session
    .command('import <file>')
    .description("make a chat of an export, ours or Goose's, or of a JSONL file of Goose's")
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await load()).importSession(file, options));
  addNaming(session.command('remove').description('delete chats'))
    .option('-r, --regex <regex>', 'those whose id or name matches')
    .option('-y, --yes', 'do not ask')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).remove(options));
}

function addRuns(program: Command): void {
  const load = () => import('./commands/runs.ts');
  const runs = program.command('runs').description('see the runs that were verified');
  runs
    .command('list', { isDefault: true })
    .description('list the runs, latest first')
    .option('-l, --limit <number>', 'at most this many', parseCount, 20)
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  runs
    .command('profiles')
    .description('list the profiles that --accept takes in this folder')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).profiles(options));
  runs
    .command('report')
    .description('sum the runs up, and write an HTML report')
    .option('--out-dir <dir>', 'where to write it')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).report(options));
  runs
    .command('score')
    .description('score evidence folders against golden cases, and exit 1 if one fails')
    .requiredOption('--cases-dir <dir>', 'a YAML or JSON file for each case')
    .option('--source-runs-dir <dir>', 'the folder of the evidence folders')
    .option('--out-dir <dir>', 'where to write the scores')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).score(options));
}

export function addChatCommands(program: Command): void {
  addRun(program);
  addSession(program);
  addRuns(program);
}
