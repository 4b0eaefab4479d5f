// The command line's shape. Each command's code loads only when it runs.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { foreseen } from '../backend/base/errors.ts';
import { VERSION } from '../backend/base/product.ts';
import { redact } from '../backend/base/redaction.ts';
import { Role } from '../contracts/identity.ts';
import { DEFAULT_ADDRESS } from './address.ts';
import { addChatCommands } from './chat-commands.ts';
import { collect } from './repeated.ts';
import { allowClosedOutput, exitWhenFlushed, JSON_HELP, printNote } from './output.ts';
import { addRecipe, addSchedule } from './recipe-commands.ts';
import { addSetupCommands } from './setup-commands.ts';
import { addSignalCommands } from './signal-commands.ts';
import { addStoreCommands } from './store-commands.ts';
import { addUsers } from './user-commands.ts';

const BAD_USAGE = 2;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

function drainOption(): Option {
  const help = 'how long running work may go on after SIGTERM (25 on a team server, else 0)';
  return new Option('--drain-seconds <seconds>', help).argParser((text) => {
    if (/^\d{1,5}$/.test(text)) return Number(text);
    throw new InvalidArgumentError('It takes a whole number of seconds.');
  });
}

function builtInOption(): Option {
  const help = 'turn these built-ins on in each ACP session, as a,b';
  return new Option('--with-builtin <names>', help).argParser(collect);
}

function addServe(program: Command): void {
  program
    .command('serve')
    .description('run the API, ACP at /acp, schedules, and the window for a browser')
    .option('--host <host>', 'the address to listen on', DEFAULT_ADDRESS.host)
    .option('--port <port>', 'the port, or 0 for any free one', parsePort, DEFAULT_ADDRESS.port)
    .addOption(new Option('--tls').default(true).hideHelp())
    .option('--no-tls', 'serve plain HTTP')
    .option('--tls-cert-path <file>', 'a certificate in PEM, in place of the self-signed one')
    .option('--tls-key-path <file>', 'its key')
    .option('--behind-proxy', 'a proxy in front ends TLS and checks the host name')
    .addOption(drainOption())
    .option('--open', 'open a browser, signed in')
    .option('--json', 'print the address as a line of JSON')
    .addOption(builtInOption())
    .option('--allowed-origin <origin>', 'a page that may use /acp; repeat it', collect)
    .addOption(new Option('--enable-scheduler').hideHelp())
    .addOption(new Option('--platform <platform>').choices(['cli', 'desktop']).hideHelp())
    .addOption(new Option('--dangerously-unauthenticated').hideHelp())
    .addOption(new Option('--desktop').hideHelp())
    .action(async (options) => (await import('./commands/serve.ts')).serve(options));
}

function addQueue(program: Command): void {
  const load = () => import('./commands/queue.ts');
  const queue = program.command('queue').description('see and answer what waits for you');
  queue
    .command('list', { isDefault: true })
    .description('list the open tasks')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  queue
    .command('show <id>')
    .description('show all of a task')
    .option('--json', JSON_HELP)
    .action(async (id, options) => (await load()).show(id, options));
  queue
    .command('approve <id>')
    .description('approve a task')
    .option('--arguments <json>', 'run the tool call with these arguments instead')
    .option('--content <json>', "the values of an extension's form")
    .option('--secret <names...>', 'give an install these secrets, from the environment')
    .option('--always', 'also approve later calls like it in this folder')
    .option('--json', JSON_HELP)
    .action(async (id, options) => (await load()).approve(id, options));
  queue
    .command('reject <id>')
    .description('reject a task')
    .option('--reason <text>', 'why; the model reads it')
    .option('--json', JSON_HELP)
    .action(async (id, options) => (await load()).reject(id, options));
}

function addKeys(program: Command): void {
  const role = new Option('--role <role>', 'what the key may do').choices(Role.options);
  program
    .command('keys')
    .description('manage API keys')
    .command('create')
    .description('make a new actor, and print its key once')
    .addOption(role.makeOptionMandatory())
    .option('--name <name>', 'its name in the audit trail')
    .option('--json', JSON_HELP)
    .action(async (options) => (await import('./commands/keys.ts')).create(options));
}

function addBuild(program: Command): void {
  const tools = new Option('--tools <which>', 'all makes each operation a tool, whatever it costs');
  program
    .command('build')
    .description('turn an API description into an MCP server')
    .argument('<spec>', 'a file or URL: OpenAPI, GraphQL, Postman or n8n')
    .requiredOption('--out <dir>', "the project's folder")
    .addOption(tools.choices(['auto', 'all']).default('auto'))
    .option('--overlay <file>', 'in place of overlay.yaml in that folder')
    .option('--base-url <url>', "in place of the description's server")
    .option('--json', JSON_HELP)
    .action(async (spec, options) => (await import('./commands/build.ts')).build(spec, options));
}

function addPipeline(program: Command): void {
  const load = () => import('./commands/pipeline.ts');
  const pipeline = program.command('pipeline').description("run the factory's pipelines");
  pipeline
    .command('create')
    .description('start a pipeline')
    .argument('[spec]', 'a file or URL, or example:bookshop')
    .option('--spec <spec>', 'the same as the argument')
    .option('--name <name>', "by default the file's name")
    .option('--platform <platform>', 'by default its name')
    .option('--template <template>', 'mcp-server-standard, -minimal or -enterprise')
    .option('--priority <priority>', 'critical, high, medium or low')
    .option('--base-url <url>', "in place of the description's server")
    .option('--existing <server>', 'audit this server instead: its URL or command line')
    .option('--wait', 'run the work here, up to the first gate')
    .option('--json', JSON_HELP)
    .action(async (spec, options) => (await load()).create({ spec, ...options }));
  pipeline
    .command('list', { isDefault: true })
    .description('list the pipelines that are not archived')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  pipeline
    .command('show <id>')
    .description('show a pipeline, by its id or slug')
    .option('--json', JSON_HELP)
    .action(async (id, options) => (await load()).show(id, options));
}

function createProgram(): Command {
  const program = new Command('goosefactory')
    .description('Agents do the work and you decide. With no command, it opens the app.')
    .version(VERSION)
    .showHelpAfterError('Add --help for the usage.')
    .enablePositionalOptions()
    .exitOverride();
  addServe(program);
  program
    .command('acp')
    .description('be an ACP agent on stdin and stdout, for an editor')
    .addOption(builtInOption())
    .option('--enable-scheduler', 'also run the schedules')
    .action(async (options) => (await import('./commands/acp.ts')).acp(options));
  addRecipe(program);
  addSchedule(program);
  addChatCommands(program);
  addQueue(program);
  program
    .command('link <url>')
    .description('open a goosefactory:// or goose:// link; an install then waits in the queue')
    .option('--dry-run', 'print what it would do, and save and start nothing')
    .option('--json', JSON_HELP)
    .action(async (url, options) => (await import('./commands/link.ts')).link(url, options));
  addSetupCommands(program);
  addStoreCommands(program);
  addUsers(program);
  addKeys(program);
  addSignalCommands(program);
  addBuild(program);
  addPipeline(program);
  program
    .command('mcp <name>')
    .description('serve a built-in, such as factory, over MCP on stdin and stdout')
    .option('--host-confirms', 'the host asks the person before each call, so do not ask again')
    .action(async (name, options) => (await import('./commands/mcp.ts')).mcp(name, options));
  program
    .command('worker')
    .description('run jobs and turns, with no API')
    .addOption(drainOption())
    .action(async (options) => (await import('./commands/worker.ts')).worker(options));
  return program;
}

let made: Command | undefined;

export function theProgram(): Command {
  return (made ??= createProgram());
}

function report(error: unknown): number {
  // Commander has printed its own.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  const known = foreseen(error);
  printNote(redact(known ? `error: ${known.message}` : String((error as Error).stack ?? error)));
  return 1;
}

export async function runProgram(argv: string[]): Promise<void> {
  allowClosedOutput();
  try {
    if (argv.length > 2) await theProgram().parseAsync(argv);
    else await (await import('./commands/open.ts')).open();
  } catch (error) {
    process.exitCode = report(error);
  }
  await exitWhenFlushed();
}
