import { Mode } from '../../contracts/permission.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { Settings, SettingsChange } from '../../contracts/settings.ts';
import { invalid, messageOf } from '../base/errors.ts';
import { VERSION } from '../base/product.ts';
import type { Config } from '../config/config.ts';
import { isYamlMap, setInDocument } from '../config/yaml-file.ts';
import { requireChatting, requireManaging } from '../identity/access.ts';
import { fixedFolderOf, isConfined } from '../identity/confinement.ts';
import type { Agent } from './agent.ts';
import { isFolder } from './folders.ts';

const DEFAULT_MODE: Mode = 'smart_approve';
const DEFAULT_MAX_TURNS = 1000;

const VARIABLES = {
  provider: 'GOOSE_PROVIDER',
  model: 'GOOSE_MODEL',
  mode: 'GOOSE_MODE',
  maxTurns: 'GOOSE_MAX_TURNS',
} as const;

export type Defaults = Pick<Settings, keyof typeof VARIABLES>;

export function savedModel(config: Config, provider: string | undefined): string | undefined {
  const { providers } = config.read();
  const entry = provider !== undefined && isYamlMap(providers) ? providers[provider] : undefined;
  return isYamlMap(entry) && entry.model ? String(entry.model) : undefined;
}

function readMode(config: Config): Mode {
  const text = config.get(VARIABLES.mode) ?? DEFAULT_MODE;
  const mode = Mode.safeParse(text.toLowerCase()).data;
  if (mode) return mode;
  const options = Mode.options.join(', ');
  throw invalid(VARIABLES.mode, `${VARIABLES.mode} must be one of ${options}, and is "${text}".`);
}

/** The environment, then Goose's present keys in the file, then its older ones. */
export function readDefaults(config: Config): Defaults {
  const { env } = config;
  const provider =
    env.GOOSE_PROVIDER || config.get('active_provider') || config.get(VARIABLES.provider);
  return {
    provider: provider ?? null,
    model: env.GOOSE_MODEL || savedModel(config, provider) || config.get(VARIABLES.model) || null,
    mode: readMode(config),
    maxTurns: config.getNumber(VARIABLES.maxTurns) || DEFAULT_MAX_TURNS,
  };
}

export async function defaultFolder(
  { store, config }: Pick<Agent, 'store' | 'config'>,
  actor: Actor,
): Promise<string> {
  const fixed = fixedFolderOf(config.paths, actor);
  if (fixed) return fixed;
  const latest = await store.db
    .selectFrom('chats')
    .select('cwd')
    .where('ownerId', '=', actor.id)
    .where('origin', '=', 'app')
    .orderBy('updatedAt', 'desc')
    .limit(1)
    .executeTakeFirst();
  return latest && !isConfined(latest.cwd) && isFolder(latest.cwd) ? latest.cwd : config.paths.home;
}

export async function getSettings(agent: Agent, actor: Actor): Promise<Settings> {
  requireChatting(actor);
  const { config } = agent;
  const names = Object.keys(VARIABLES) as (keyof Defaults)[];
  const known = {
    cwd: await defaultFolder(agent, actor),
    home: config.paths.home,
    configFile: config.filePath,
    fixedByEnvironment: names.filter((name) => config.env[VARIABLES[name]]),
    version: VERSION,
  };
  try {
    return { ...known, ...readDefaults(config), configError: null };
  } catch (error) {
    const unset = { provider: null, model: null, mode: DEFAULT_MODE, maxTurns: DEFAULT_MAX_TURNS };
    return { ...known, ...unset, configError: messageOf(error) };
  }
}

export async function updateSettings(
  agent: Agent,
  actor: Actor,
  change: SettingsChange,
): Promise<Settings> {
  requireManaging(actor);
  const provider = change.provider ?? (await getSettings(agent, actor)).provider;
  if (change.model && !provider) throw invalid('provider', 'A model needs its provider.');
  agent.config.edit((document) => {
    const set = (path: string[], value: unknown): void => {
      if (value !== undefined) setInDocument(document, path, value);
    };
    if (provider && (change.provider || change.model)) {
      set(['active_provider'], provider);
      set(['providers', provider, 'model'], change.model);
    }
    set([VARIABLES.mode], change.mode);
    set([VARIABLES.maxTurns], change.maxTurns);
  });
  return getSettings(agent, actor);
}
