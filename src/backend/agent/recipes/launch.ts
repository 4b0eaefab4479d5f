// What a recipe gives its chat.
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { ChatSettings } from '../../../contracts/chat.ts';
import type { RecipeSetup } from '../../../contracts/recipe-setup.ts';
import { oneLine, shorten } from '../../base/text.ts';
import type { Config } from '../../config/config.ts';
import { keyOf } from '../../extensions/config/spec.ts';
import { readDefaults, savedModel } from '../settings.ts';
import type { Recipe, RecipeExtension } from './format.ts';
import { requireComplete } from './prepare.ts';
import type { Prepared, PreparedSub } from './prepare.ts';

const MAX_TITLE = 200;
const SUMMON: RecipeExtension = { type: 'platform', name: 'summon' };

export interface RecipeLaunch {
  title: string;
  setup: ChatSetup;
  /** Only what the recipe names. */
  model: Pick<ChatSettings, 'provider' | 'model'>;
  prompt: string | undefined;
}

export function describeSub({ entry, recipe }: PreparedSub): string {
  const open = (recipe.parameters ?? []).filter(({ key }) => entry.values?.[key] === undefined);
  const lines = open.map(
    (each) =>
      `  - ${each.key}${each.default === undefined ? '' : ' (optional)'}: ${each.description}`,
  );
  return [`- ${entry.name}: ${oneLine(entry.description ?? recipe.description)}`, ...lines].join(
    '\n',
  );
}

/** Sub-recipes are run by `summon`. */
export function extensionsOf({ recipe, subs }: Prepared): RecipeExtension[] | undefined {
  const { extensions } = recipe;
  const isThere = extensions?.some(({ name }) => keyOf(name) === SUMMON.name);
  return subs.length === 0 || isThere ? extensions : [...(extensions ?? []), SUMMON];
}

function retryOf({ retry }: Recipe): RecipeSetup['retry'] {
  return (
    retry && {
      maxRetries: retry.max_retries,
      checks: retry.checks.map(({ command }) => command),
      onFailure: retry.on_failure,
      timeoutSeconds: retry.timeout_seconds,
      onFailureTimeoutSeconds: retry.on_failure_timeout_seconds,
    }
  );
}

function modelOf(config: Config, { settings = {} }: Recipe): RecipeLaunch['model'] {
  const { goose_provider: provider, goose_model: model } = settings;
  if (!provider) return model ? { model } : {};
  const usual = readDefaults(config);
  const own = provider === usual.provider ? usual.model : savedModel(config, provider);
  return { provider, model: model || (own ?? usual.model ?? undefined) };
}

export function launchOf(config: Config, prepared: Prepared): RecipeLaunch {
  requireComplete(prepared);
  const { recipe, subs, files } = prepared;
  const { title, description, activities = [], settings } = recipe;
  const delegating =
    subs.length > 0 &&
    `Run these sub-recipes with the delegate tool, giving a name as "source", and "parameters":\n${subs.map(describeSub).join('\n')}`;
  const subRecipes = subs.map(({ entry, recipe: sub }) => ({
    name: entry.name,
    path: entry.path,
    description: entry.description ?? sub.description,
    values: entry.values ?? {},
    sequential: entry.sequential_when_repeated,
  }));
  const setup: ChatSetup = {
    instructions:
      [recipe.instructions?.trim(), delegating].filter(Boolean).join('\n\n') || undefined,
    extensions: extensionsOf(prepared),
    ownExtensionsOnly: recipe.extensions && true,
    maxTurns: settings?.max_turns,
    temperature: settings?.temperature,
    responseSchema: recipe.response?.json_schema,
    verify: recipe.accept
      ? { profile: recipe.accept, since: new Date().toISOString(), recipe: title }
      : undefined,
    recipe: {
      title,
      description,
      activities,
      retry: retryOf(recipe),
      subRecipes,
      files: subs.length > 0 ? Object.fromEntries(files.texts) : {},
    },
  };
  return {
    title: shorten(oneLine(title), MAX_TITLE) || 'Recipe',
    // With no undefined member, it can be spread over another setup.
    setup: JSON.parse(JSON.stringify(setup)) as ChatSetup,
    model: modelOf(config, recipe),
    prompt: recipe.prompt?.trim() ? recipe.prompt : undefined,
  };
}
