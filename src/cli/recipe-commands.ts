// The shape of `recipe` and `schedule`, and of the recipe flags of `run`.
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { collect } from './repeated.ts';
import { JSON_HELP } from './output.ts';

const RECIPE_HELP = "a recipe's name, or the path of its file";

function addPair(text: string, pairs: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 0) throw new InvalidArgumentError('A parameter is given as KEY=VALUE.');
  return { ...pairs, [text.slice(0, at)]: text.slice(at + 1) };
}

function parameterOption(flags: string): Option {
  return new Option(`${flags} <key=value>`, 'a value for a parameter; repeat it').argParser(
    addPair,
  );
}

function parseLimit(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('A limit is a whole number above 0.');
}

export function addRecipeOptions(run: Command): Command {
  return run
    .addOption(new Option('--recipe <recipe>', RECIPE_HELP).conflicts(['text', 'instructions']))
    .addOption(parameterOption('--params'))
    .option('--sub-recipe <recipe>', 'also offer this recipe to the model; repeat it', collect)
    .option('--explain', 'describe the recipe and its parameters, and run nothing')
    .option('--render-recipe', 'print the recipe with its values filled in, and run nothing');
}

export function addRecipe(program: Command): void {
  const load = () => import('./commands/recipe.ts');
  const recipe = program.command('recipe').description('validate, share and list recipes');
  recipe
    .command('validate')
    .description('say what is wrong with a recipe')
    .argument('<recipe>', RECIPE_HELP)
    .option('--json', JSON_HELP)
    .action(async (name, options) => (await load()).validate(name, options));
  recipe
    .command('deeplink')
    .description('print a link that holds a recipe')
    .argument('<recipe>', RECIPE_HELP)
    .addOption(parameterOption('-p, --param'))
    .option('--json', JSON_HELP)
    .action(async (name, options) => (await load()).deeplink(name, options));
  recipe
    .command('open')
    .description('open a recipe in the desktop app')
    .argument('<recipe>', RECIPE_HELP)
    .addOption(parameterOption('-p, --param'))
    .action(async (name, options) => (await load()).open(name, options));
  recipe
    .command('list')
    .description('list the recipes that can be run here by name')
    .addOption(new Option('--format <format>').choices(['text', 'json']).default('text'))
    .option('-v, --verbose', 'with titles and paths')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
}

export function addSchedule(program: Command): void {
  const load = () => import('./commands/schedule.ts');
  const schedule = program
    .command('schedule')
    .alias('sched')
    .description('run recipes at set times');
  const aboutOne = (name: string, description: string): Command =>
    schedule
      .command(name)
      .description(description)
      .option('--schedule-id <id>', "the schedule's id")
      .addOption(new Option('--id <id>').hideHelp())
      .option('--json', JSON_HELP)
      .hook('preAction', (command) => {
        const id: unknown = command.opts().scheduleId ?? command.opts().id;
        if (id === undefined)
          command.error("error: required option '--schedule-id <id>' not specified");
        command.setOptionValue('id', id);
      });
  aboutOne('add', 'schedule a copy of a recipe, to run in this folder')
    .requiredOption('--cron <expression>', 'when; see cron-help')
    .requiredOption('--recipe-source <recipe>', RECIPE_HELP)
    .addOption(parameterOption('--params'))
    .option('--time-zone <zone>', "such as Europe/Lisbon; by default this computer's")
    .action(async (options) => (await load()).add(options));
  schedule
    .command('list')
    .description('list the schedules')
    .option('--json', JSON_HELP)
    .action(async (options) => (await load()).list(options));
  aboutOne('remove', 'delete a schedule').action(async (options) => (await load()).remove(options));
  aboutOne('pause', 'skip its times until it is resumed').action(async (options) =>
    (await load()).setPaused(options, true),
  );
  aboutOne('resume', 'end a pause').action(async (options) =>
    (await load()).setPaused(options, false),
  );
  aboutOne('sessions', 'list its runs, newest first')
    .option('-l, --limit <count>', 'how many', parseLimit, 50)
    .action(async (options) => (await load()).sessions(options));
  aboutOne('run-now', 'run it here, and wait for the end').action(async (options) =>
    (await load()).runNow(options),
  );
  schedule
    .command('cron-help')
    .description('explain cron expressions')
    .action(async () => (await load()).cronHelp());
  // Goose still has these two, which do nothing there either.
  schedule
    .command('services-status', { hidden: true })
    .alias('services-stop')
    .action(async () => (await load()).servicesStatus());
}
