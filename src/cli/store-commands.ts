// The shape of the commands that look after the store.
import type { Command } from 'commander';
import { JSON_HELP } from './output.ts';

export function addStoreCommands(program: Command): void {
  const backups = () => import('./commands/backup.ts');
  program
    .command('backup [file]')
    .description('copy the store and the config into one file, even while they are in use')
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await backups()).backup(file, options));
  program
    .command('restore <file>')
    .description('go back to a backup, and keep what it replaces')
    .option('--json', JSON_HELP)
    .action(async (file, options) => (await backups()).restore(file, options));
  program
    .command('migrate')
    .description("copy this machine's data to a team's empty PostgreSQL database")
    .requiredOption('--to <url>', "the database's address; GOOSEFACTORY_SECRET_KEY must be set")
    .option('--json', JSON_HELP)
    .action(async (options) => (await import('./commands/migrate.ts')).migrate(options));
  program
    .command('doctor')
    .description('check the store, the config, the model and each extension')
    .option('--json', JSON_HELP)
    .action(async (options) => (await import('./commands/doctor.ts')).doctor(options));
}
