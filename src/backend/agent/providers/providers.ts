import type { Actor } from '../../../contracts/identity.ts';
import type {
  ModelInfo,
  OllamaStatus,
  Provider,
  ProviderTest,
} from '../../../contracts/provider.ts';
import { AppError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting, requireManaging } from '../../identity/access.ts';
import type { Secrets } from '../../identity/secrets.ts';
import type { ProviderDefinition } from './definition.ts';
import { generate } from './generate.ts';
import type { Model, ModelChoice, ModelSource } from './model.ts';
import { Registry } from './registry.ts';
import { ProviderSession } from './session.ts';
import { ProviderSettings } from './settings.ts';
import type { Changes } from './settings.ts';

const OLLAMA_PROBE_MS = 1500;

interface ProvidersOptions {
  config: Config;
  secrets: Secrets;
  /** The wait before the first retry. It doubles from there. */
  firstBackoffMs?: number;
}

function suggest({ suggested = [] }: ProviderDefinition, models: ModelInfo[]): string | null {
  const preferred = suggested.flatMap((pattern) => models.filter(({ id }) => pattern.test(id)));
  return (preferred[0] ?? models[0])?.id ?? null;
}

export class Providers implements ModelSource {
  readonly #config: Config;
  readonly #registry: Registry;
  readonly #settings: ProviderSettings;
  readonly #firstBackoffMs: number;
  readonly #sessions = new Map<string, ProviderSession>();

  constructor({ config, secrets, firstBackoffMs = 1000 }: ProvidersOptions) {
    this.#config = config;
    this.#registry = new Registry(config.paths.config);
    this.#settings = new ProviderSettings(config, secrets);
    this.#firstBackoffMs = firstBackoffMs;
  }

  async openModel({ provider, model }: ModelChoice): Promise<Model> {
    const session = await this.#session(provider);
    const tuning = this.#settings.tuning();
    const [{ wire, facts }, contextLimit] = await Promise.all([
      session.open(model),
      this.#config.getNumber('GOOSE_CONTEXT_LIMIT') || session.contextLimit(model),
    ]);
    const subject = { ...session.subject, model };
    const target = { wire, facts, subject, tuning, firstBackoffMs: this.#firstBackoffMs };
    return {
      provider,
      model,
      contextLimit,
      maxTools: wire.maxTools,
      generate: (request) => generate(target, request),
    };
  }

  list(actor: Actor): Provider[] {
    requireChatting(actor);
    return this.#registry.all().map((definition) => this.#settings.describe(definition));
  }

  async save(actor: Actor, id: string, changes: Changes): Promise<Provider> {
    requireManaging(actor);
    const definition = this.#registry.get(id);
    await this.#settings.save(definition, changes);
    return this.#settings.describe(definition);
  }

  async remove(actor: Actor, id: string): Promise<Provider> {
    requireManaging(actor);
    const { fields } = this.#registry.get(id);
    return this.save(actor, id, Object.fromEntries(fields.map(({ name }) => [name, null])));
  }

  /** Tries `changes` over the saved settings, and saves nothing. */
  async test(actor: Actor, id: string, changes: Changes = {}): Promise<ProviderTest> {
    requireManaging(actor);
    const definition = this.#registry.get(id);
    try {
      const values = await this.#settings.resolve(definition, changes);
      const models = await new ProviderSession(definition, values, this.#config.env).listModels();
      return { ok: true, error: null, models, suggestedModel: suggest(definition, models) };
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      return { ok: false, error: error.message, models: [], suggestedModel: null };
    }
  }

  async listModels(actor: Actor, id: string): Promise<ModelInfo[]> {
    requireChatting(actor);
    return (await this.#session(id)).listModels();
  }

  async detectOllama(actor: Actor): Promise<OllamaStatus> {
    requireChatting(actor);
    const session = await this.#session('ollama');
    const models = await session.listModels(OLLAMA_PROBE_MS).catch(() => undefined);
    return { running: models !== undefined, host: session.subject.url, models: models ?? [] };
  }

  /** The settings are read each time, so a changed key or host holds from the next step. */
  async #session(id: string): Promise<ProviderSession> {
    const definition = this.#registry.get(id);
    const values = await this.#settings.resolve(definition);
    let session = this.#sessions.get(id);
    if (!session?.isFor(definition, values)) {
      session = new ProviderSession(definition, values, this.#config.env);
      this.#sessions.set(id, session);
    }
    return session;
  }
}
