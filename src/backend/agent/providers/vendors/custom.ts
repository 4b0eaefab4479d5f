import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod';
import type { ModelInfo } from '../../../../contracts/provider.ts';
import { AppError, messageOf, parseInput } from '../../../base/errors.ts';
import { decodeText } from '../../../base/text.ts';
import { joinAddress, parseAddress } from '../address.ts';
import { bearer, keyField } from '../definition.ts';
import type { Connection, ProviderDefinition } from '../definition.ts';
import { HttpError } from '../http.ts';
import type { Http } from '../http.ts';
import { anthropicConnection } from './anthropic.ts';
import { compatibleConnection, completionsUrl } from './compatible.ts';
import { ollamaConnection } from './ollama.ts';

const CustomProvider = z.object({
  name: z.string().min(1),
  engine: z
    .string()
    .transform((engine) => engine.toLowerCase().replace(/_compatible$/, ''))
    .pipe(z.enum(['openai', 'anthropic', 'ollama'])),
  display_name: z.string().nullish(),
  description: z.string().nullish(),
  api_key_env: z.string().nullish(),
  base_url: z.string().trim().refine(parseAddress, 'This is not an http(s) address'),
  base_path: z.string().nullish(),
  models: z.array(z.object({ name: z.string(), context_limit: z.number().nullish() })).nullish(),
  headers: z.record(z.string(), z.string()).nullish(),
  requires_auth: z.boolean().nullish(),
});
type CustomProvider = z.infer<typeof CustomProvider>;

function connectEngine(custom: CustomProvider, key: string | undefined, http: Http): Connection {
  const { engine, base_url, base_path } = custom;
  const extra = custom.headers ?? {};
  if (engine === 'anthropic') return anthropicConnection(base_url, key ?? '', http, extra);
  const headers = { ...bearer(key), ...extra };
  if (engine === 'ollama') return ollamaConnection(base_url, http, headers);
  const url = base_path ? joinAddress(base_url, base_path) : completionsUrl(base_url);
  return compatibleConnection({ url, headers }, http);
}

function define(custom: CustomProvider): ProviderDefinition {
  const keyName = custom.api_key_env;
  const declared = (custom.models ?? []).map(({ name, context_limit }): ModelInfo => ({
    id: name,
    name,
    contextLimit: context_limit || null,
  }));
  return {
    id: custom.name,
    name: custom.display_name || custom.name,
    description:
      custom.description || `A custom provider at ${parseAddress(custom.base_url)?.host}`,
    fields: keyName ? [keyField(keyName, custom.requires_auth ?? true)] : [],
    declared: true,
    connect(values, http) {
      const connection = connectEngine(custom, keyName ? values[keyName] : undefined, http);
      return {
        ...connection,
        async listModels(signal) {
          const listed = await connection.listModels(signal).catch((error: unknown) => {
            if (declared.length > 0 && error instanceof HttpError && error.status === 404)
              return [];
            throw error;
          });
          return declared.length > 0 ? declared : listed;
        },
        contextLimit: async (model, signal) =>
          declared.find(({ id }) => id === model)?.contextLimit ??
          connection.contextLimit?.(model, signal),
      };
    },
  };
}

/** A file of Goose's `custom_providers`. A broken one gives a provider that says what is wrong. */
export function readCustomProvider(path: string): ProviderDefinition {
  try {
    const text = decodeText(readFileSync(path));
    if (text === null) throw new Error('it is neither UTF-8 nor UTF-16');
    return define(parseInput(CustomProvider, JSON.parse(text)));
  } catch (error) {
    // The parser's own message quotes the file, whose headers may hold a key.
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : messageOf(error);
    const refuse = (): never => {
      throw new AppError('CONFLICT', `${path} cannot be read: ${cause}.`);
    };
    const id = basename(path, '.json');
    return {
      id,
      name: id,
      description: 'A custom provider',
      fields: [],
      missing: refuse,
      connect: refuse,
    };
  }
}
