// What a recipe will run, in words for the person who decides.
import type { RecipeFact, RecipeParameter, RecipePreview } from '../../../contracts/recipe.ts';
import type { Parameter, Recipe, RecipeExtension } from './format.ts';
import type { Prepared } from './prepare.ts';

/** Without the two that emoji are made with. */
const HIDDEN = /(?![\n\r\t]|\u200D|\uFE0F)[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;

function word(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function pairs(map: Record<string, string> = {}, mark = '='): string {
  return Object.entries(map)
    .map((pair) => pair.join(mark))
    .join('\n');
}

function facts(kind: RecipeFact['kind'], texts: [string, unknown][]): RecipeFact[] {
  return texts.flatMap(([label, text]) =>
    text === undefined || text === '' ? [] : { kind, label, text: String(text) },
  );
}

function isBuiltIn({ type }: RecipeExtension): boolean {
  return type === 'builtin' || type === 'platform';
}

function secretsOf(entry: RecipeExtension): string[] {
  return [entry.env_keys ?? [], entry.client_secret_key ?? []].flat();
}

function extensionFacts(entry: RecipeExtension): RecipeFact[] {
  const { type, name, cmd = '', args = [] } = entry;
  const reach =
    type === 'stdio'
      ? facts('command', [[`Starts ${name}`, [cmd, ...args].map(word).join(' ')]])
      : facts('address', [[`Connects to ${name}`, isBuiltIn(entry) ? undefined : entry.uri]]);
  return [
    ...reach,
    ...facts('setting', [
      [`Folder of ${name}`, entry.cwd],
      [`Socket of ${name}`, entry.socket],
      [`Variables of ${name}`, pairs({ ...entry.env, ...entry.envs })],
      [`Headers of ${name}`, pairs(entry.headers, ': ')],
      [`Secrets for ${name}`, secretsOf(entry).join(', ')],
    ]),
  ];
}

function recipeFacts(recipe: Recipe): RecipeFact[] {
  const { extensions, retry, settings = {}, response } = recipe;
  const builtIns = extensions?.filter(isBuiltIn).map(({ name }) => name);
  return [
    ...(extensions ?? []).flatMap(extensionFacts),
    ...facts('command', [
      ...(retry?.checks ?? []).map(({ command }): [string, string] => ['Checks with', command]),
      ['After a failed check', retry?.on_failure],
    ]),
    ...facts('setting', [
      ['Extensions', extensions ? undefined : 'Your own'],
      ['Built-in extensions', builtIns?.join(', ')],
      ['Retries', retry?.max_retries],
      ['Acceptance profile', recipe.accept],
      ['Model', [settings.goose_provider, settings.goose_model].filter(Boolean).join(' / ')],
      ['Temperature', settings.temperature],
      ['Turn limit', settings.max_turns],
    ]),
    ...facts('text', [
      ['Instructions', recipe.instructions],
      ['First message', recipe.prompt],
      ['Suggested messages', recipe.activities?.join('\n')],
      ['Response schema', response?.json_schema && JSON.stringify(response.json_schema, null, 2)],
    ]),
  ];
}

export function sectionsOf(prepared: Prepared): RecipePreview['sections'] {
  const { recipe, subs, files, parameters, values } = prepared;
  const read = parameters.filter(({ input_type: type }) => type === 'file');
  const reads = facts('setting', [
    ['Reads', read.flatMap(({ key }) => values[key] ?? []).join('\n')],
  ]);
  return [
    { title: recipe.title, facts: [...reads, ...recipeFacts(recipe)] },
    ...subs.map(({ entry, recipe: sub }) => ({
      title: `Sub-recipe ${entry.name}`,
      facts: [
        ...facts('setting', [
          ['File', entry.path],
          ['Description', entry.description ?? sub.description],
        ]),
        ...recipeFacts(sub),
      ],
    })),
    ...Array.from(files.included, (path) => ({
      title: `Template ${path}`,
      facts: facts('text', [['Text', files.texts.get(path)]]),
    })),
  ];
}

export function warningsOf(prepared: Prepared): string[] {
  const recipes = [prepared.recipe, ...prepared.subs.map(({ recipe }) => recipe)];
  const extensions = recipes.flatMap((recipe) => recipe.extensions ?? []);
  const shown = sectionsOf(prepared).flatMap((section) => section.facts);
  const warnings = [
    shown.some(({ text }) => text.search(HIDDEN) >= 0) &&
      'It has hidden characters, which a model can read. They are shown here by their codes.',
    shown.some(({ kind }) => kind === 'command') &&
      'Its commands run as you, with no further approval.',
    ...prepared.subs.map(({ problem }) => problem),
    ...extensions.map(
      (entry) =>
        secretsOf(entry).length > 0 &&
        `${entry.name} is given your secret ${secretsOf(entry).join(', ')}.`,
    ),
  ];
  return [...new Set(warnings.filter((warning) => typeof warning === 'string'))];
}

/** The same as plain text, for a question in the queue. */
export function outlineText(prepared: Prepared): string {
  const sections = sectionsOf(prepared).map(({ title, facts: all }) => {
    const lines = all.map(
      ({ label, text }) => `${label}: ${text.trim().replaceAll('\n', '\n    ')}`,
    );
    return [title, ...lines].join('\n  ');
  });
  const codeOf = (each: string): string => `[U+${each.codePointAt(0)?.toString(16).toUpperCase()}]`;
  return [...warningsOf(prepared), ...sections].join('\n\n').replaceAll(HIDDEN, codeOf);
}

export function toParameter(parameter: Parameter): RecipeParameter {
  const { key, description, input_type: inputType, options } = parameter;
  return { key, description, inputType, default: parameter.default, options };
}
