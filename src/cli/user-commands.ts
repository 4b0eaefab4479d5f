import { Option } from 'commander';
import type { Command } from 'commander';
import { Role } from '../contracts/identity.ts';
import { JSON_HELP } from './output.ts';

const SHELL_HELP = "let them run commands on the server, and use the server's files";

const load = () => import('./commands/users.ts');
const roleOption = (): Option =>
  new Option('--role <role>', 'what they may do').choices(Role.options);

export function addUsers(program: Command): void {
  const users = program.command('users').description("manage a team's people");
  users
    .command('list', { isDefault: true })
    .description('list everyone')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  users
    .command('owner <email>')
    .description('make the first owner')
    .option('--name <name>', 'as others see them')
    .option('--password-stdin', 'read the password from stdin')
    .option('--json', JSON_HELP)
    .action(async (email, options) => (await load()).owner(email, options));
  users
    .command('invite <email>')
    .description('add a person, and print the link with which they choose a password')
    .addOption(roleOption().makeOptionMandatory())
    .option('--name <name>', 'as others see them')
    .option('--shell', SHELL_HELP)
    .option('--json', JSON_HELP)
    .action(async (email, options) => (await load()).invite(email, options));
  users
    .command('reset <who>')
    .description('print a link with which a person chooses a new password')
    .option('--json', JSON_HELP)
    .action(async (who, options) => (await load()).reset(who, options));
  users
    .command('set <who>')
    .description('change a person, named by address or id')
    .addOption(roleOption())
    .option('--name <name>', 'as others see them')
    .option('--shell', SHELL_HELP)
    .option('--no-shell', 'take that back')
    .option('--json', JSON_HELP)
    .action(async (who, options) => (await load()).set(who, options));
  users
    .command('remove <who>')
    .description('remove a person, and end their keys and sign-ins')
    .option('--json', JSON_HELP)
    .action(async (who, options) => (await load()).remove(who, options));
}
