import type {
  LanguageModelV4,
  LanguageModelV4CallOptions,
  SharedV4ProviderMetadata,
} from '@ai-sdk/provider';
import type { ModelInfo } from '../../../contracts/provider.ts';
import type { Http } from './http.ts';
import type { ModelRequest, ReplyPart } from './model.ts';
import type { PriceList } from './prices.ts';
import type { PromptRules } from './prompt.ts';

export interface Field {
  /** Its variable, as Goose names it. */
  name: string;
  label: string;
  kind: 'text' | 'secret' | 'url' | 'seconds';
  required?: boolean;
  advanced?: boolean;
  default?: string;
}

/** The fields that are set, by name. Defaults are not filled in. */
export type Values = Readonly<Record<string, string | undefined>>;

export interface ProviderDefinition {
  id: string;
  name: string;
  description: string;
  keyUrl?: string;
  fields: readonly Field[];
  /** It is set up by existing, as a custom provider is. */
  declared?: boolean;
  /** What it lacks beyond its required fields, given the names that are set. */
  missing?(isSet: (name: string) => boolean): string | undefined;
  /** In order of preference. Among the models that match one, the first listed is suggested. */
  suggested?: readonly RegExp[];
  connect(values: Values, http: Http): Connection;
}

/** A provider with its settings applied. */
export interface Connection {
  /** Where requests go, for messages. */
  url: string;
  /** Also proves the key, at no cost. */
  listModels(signal: AbortSignal): Promise<ModelInfo[]>;
  /** For a host that knows better than the price table and its own list. */
  contextLimit?(model: string, signal: AbortSignal): Promise<number | undefined>;
  priceList?(model: string): PriceList | undefined;
  openWire(model: string): Promise<Wire>;
}

/** One model in one request format. */
export interface Wire {
  languageModel: LanguageModelV4;
  rules: PromptRules;
  maxTools: number;
  options?(request: ModelRequest): Partial<LanguageModelV4CallOptions>;
  /** Adds what the format reports outside the parts, and gives the cost if the host stated it. */
  settle?(parts: ReplyPart[], metadata: SharedV4ProviderMetadata | undefined): number | undefined;
}

export function keyField(name: string, required = true): Field {
  return { name, label: 'API key', kind: 'secret', required };
}

export function hostField(name: string, host: string, advanced = true): Field {
  return { name, label: 'Host', kind: 'url', default: host, advanced };
}

export function timeoutField(name: string, seconds = 300): Field {
  const label = 'Seconds of silence before a retry';
  return { name, label, kind: 'seconds', default: String(seconds), advanced: true };
}

export function bearer(key: string | undefined): Record<string, string> {
  return key ? { authorization: `Bearer ${key}` } : {};
}
