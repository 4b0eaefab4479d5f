import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { AppError } from '../../base/errors.ts';
import type { ProviderDefinition } from './definition.ts';
import { anthropic } from './vendors/anthropic.ts';
import { azure } from './vendors/azure.ts';
import { bedrock } from './vendors/bedrock.ts';
import { readCustomProvider } from './vendors/custom.ts';
import { databricks, litellm, openrouter } from './vendors/gateways.ts';
import { google } from './vendors/google.ts';
import { ollama } from './vendors/ollama.ts';
import { openai } from './vendors/openai.ts';

const BUILT_IN = [
  openai,
  anthropic,
  google,
  ollama,
  openrouter,
  azure,
  bedrock,
  litellm,
  databricks,
];

/** The built-in providers and the custom ones. A definition is the same object until it changes. */
export class Registry {
  readonly #folder: string;
  readonly #custom = new Map<string, { stamp: string; definition: ProviderDefinition }>();

  constructor(configFolder: string) {
    this.#folder = join(configFolder, 'custom_providers');
  }

  all(): ProviderDefinition[] {
    const byId = new Map(BUILT_IN.map((definition) => [definition.id, definition]));
    const names = existsSync(this.#folder) ? readdirSync(this.#folder).sort() : [];
    for (const name of names.filter((file) => /^[^.].*\.json$/.test(file))) {
      const definition = this.#read(join(this.#folder, name));
      if (!byId.has(definition.id)) byId.set(definition.id, definition);
    }
    return [...byId.values()];
  }

  get(id: string): ProviderDefinition {
    const matches = (definition: ProviderDefinition): boolean => definition.id === id;
    const found = BUILT_IN.find(matches) ?? this.all().find(matches);
    if (found) return found;
    const known = this.all().map((definition) => definition.id);
    throw new AppError(
      'NOT_FOUND',
      `There is no provider named ${id}. Use one of ${known.join(', ')}.`,
    );
  }

  #read(path: string): ProviderDefinition {
    const stats = statSync(path, { throwIfNoEntry: false });
    const stamp = `${stats?.ino}:${stats?.mtimeMs}:${stats?.size}`;
    let entry = this.#custom.get(path);
    if (entry?.stamp !== stamp) {
      entry = { stamp, definition: readCustomProvider(path) };
      this.#custom.set(path, entry);
    }
    return entry.definition;
  }
}
