import type { ModelInfo } from '../../../contracts/provider.ts';
import { AppError } from '../../base/errors.ts';
import type { Environment } from '../../config/paths.ts';
import type { Connection, ProviderDefinition, Values, Wire } from './definition.ts';
import { errorFor, failureOf } from './failure.ts';
import type { Failure } from './failure.ts';
import { Http } from './http.ts';
import { lookUpModel } from './prices.ts';
import type { ModelFacts } from './prices.ts';

const DEFAULT_CONTEXT_LIMIT = 128_000;
const DEFAULT_SILENCE_SECONDS = 300;
const LIST_TIMEOUT_MS = 15_000;
const LIMIT_TIMEOUT_MS = 3000;
/** A local server can load the same model with another window at any time. */
const HOST_LIMIT_TTL_MS = 10_000;

export interface OpenedModel {
  wire: Wire;
  facts: ModelFacts | undefined;
}

/** A provider under one set of settings, with its kept connections and what it has learnt. */
export class ProviderSession {
  readonly definition: ProviderDefinition;
  readonly #values: string;
  readonly #connection: Connection;
  readonly #models = new Map<string, Promise<OpenedModel>>();
  readonly #hostLimits = new Map<string, { expires: number; limit: number | undefined }>();
  #listed: Promise<ModelInfo[]> | undefined;

  constructor(definition: ProviderDefinition, values: Values, env: Environment) {
    const timeout = definition.fields.find(({ kind }) => kind === 'seconds');
    const seconds =
      (timeout && (values[timeout.name] ?? timeout.default)) ?? DEFAULT_SILENCE_SECONDS;
    this.definition = definition;
    this.#values = JSON.stringify(values);
    this.#connection = definition.connect(values, new Http(env, Number(seconds) * 1000));
  }

  get subject(): { name: string; url: string } {
    return { name: this.definition.name, url: this.#connection.url };
  }

  isFor(definition: ProviderDefinition, values: Values): boolean {
    return definition === this.definition && JSON.stringify(values) === this.#values;
  }

  async listModels(timeoutMs = LIST_TIMEOUT_MS): Promise<ModelInfo[]> {
    const signal = AbortSignal.timeout(timeoutMs);
    try {
      return await this.#connection.listModels(signal);
    } catch (error) {
      if (error instanceof AppError) throw error;
      const silence: Failure = {
        kind: 'unreachable',
        detail: `no answer in ${timeoutMs / 1000} s`,
      };
      throw errorFor(signal.aborted ? silence : failureOf(error), this.subject);
    }
  }

  open(model: string): Promise<OpenedModel> {
    let opened = this.#models.get(model);
    if (!opened) {
      const prices = this.#connection.priceList?.(model);
      opened = Promise.all([
        this.#connection.openWire(model),
        prices && lookUpModel(prices, model),
      ]).then(([wire, facts]) => ({ wire, facts }));
      this.#models.set(model, opened);
    }
    return opened;
  }

  /** A host that does not answer here is left for the request itself to report. */
  async contextLimit(model: string): Promise<number> {
    const known = (await this.#hostLimit(model)) ?? (await this.open(model)).facts?.contextLimit;
    if (known) return known;
    this.#listed ??= this.listModels(LIMIT_TIMEOUT_MS).catch(() => []);
    const listed = (await this.#listed).find(({ id }) => id === model);
    return listed?.contextLimit ?? DEFAULT_CONTEXT_LIMIT;
  }

  async #hostLimit(model: string): Promise<number | undefined> {
    if (!this.#connection.contextLimit) return undefined;
    const held = this.#hostLimits.get(model);
    if (held && held.expires > Date.now()) return held.limit;
    const limit = await this.#connection
      .contextLimit(model, AbortSignal.timeout(LIMIT_TIMEOUT_MS))
      .catch(() => held?.limit);
    this.#hostLimits.set(model, { limit, expires: Date.now() + HOST_LIMIT_TTL_MS });
    return limit;
  }
}
