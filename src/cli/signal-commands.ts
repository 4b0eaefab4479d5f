import type { Command } from 'commander';
import { JSON_HELP } from './output.ts';

function addPairing(program: Command): void {
  const load = () => import('./commands/pairing.ts');
  const pairing = program.command('pairing').description('choose who may write to you on Signal');
  pairing
    .command('list', { isDefault: true })
    .description('list the senders that wait, are paired or were denied')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  pairing
    .command('approve <code>')
    .description('pair the sender who was given this code')
    .option('--me', 'it is your own phone, which may then answer your tasks')
    .option('--json', JSON_HELP)
    .action(async (code, options) => (await load()).answer('approved', code, options));
  pairing
    .command('deny <code>')
    .description('ignore that sender from now on')
    .option('--json', JSON_HELP)
    .action(async (code, options) => (await load()).answer('rejected', code, options));
  pairing
    .command('revoke <number>')
    .description('forget a sender, who must then pair again')
    .option('--json', JSON_HELP)
    .action(async (number, options) => (await load()).revoke(number, options));
}

export function addSignalCommands(program: Command): void {
  addPairing(program);
  const load = () => import('./commands/signal.ts');
  const signal = program.command('signal').description('set up the Signal gateway');
  signal
    .command('status', { isDefault: true })
    .description('show the connection, and the agents that have a key')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).status(options));
  signal
    .command('setup <account>')
    .description("name the gateway's number")
    .option('--url <url>', "signal-cli's HTTP daemon", 'http://127.0.0.1:8080')
    .option('--no-replies', 'only store messages; the agent does not answer them')
    .action(async (account, options) => (await load()).setUp({ account, ...options }));
  signal
    .command('add-agent <name>')
    .description('make a key to the Signal tools, and print it once')
    .option('--json', JSON_HELP)
    .action(async (name, options) => (await load()).add(name, options));
  signal
    .command('remove-agent <name>')
    .description("revoke an agent's key")
    .action(async (name) => (await load()).remove(name));
  signal
    .command('mcp')
    .description('serve the Signal tools on stdin and stdout, with GOOSEFACTORY_SIGNAL_KEY')
    .action(async () => (await load()).mcp());
}
