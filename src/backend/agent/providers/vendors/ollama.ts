import * as z from 'zod';
import { joinAddress } from '../address.ts';
import { hostField, timeoutField } from '../definition.ts';
import type { Connection, ProviderDefinition } from '../definition.ts';
import type { Http } from '../http.ts';
import { compatibleConnection } from './compatible.ts';

const HOST = 'localhost:11434';

const Models = z.object({
  models: z.array(z.object({ name: z.string(), context_length: z.number().optional() })),
});
const Shown = z.object({
  parameters: z.string().default(''),
  model_info: z.record(z.string(), z.unknown()).default({}),
});

/** Reads `OLLAMA_HOST` as Ollama does: with no scheme, it is HTTP on Ollama's own port. */
function rootOf(host: string): string {
  const withScheme = host.includes('://')
    ? host
    : `http://${host.replace(/^[^/]*/, (name) => (/:\d+$/.test(name) ? name : `${name}:11434`))}`;
  // The same variable tells the server where to listen.
  const reachable = withScheme.replace('//0.0.0.0', '//127.0.0.1');
  return joinAddress(reachable.replace(/\/v1(\/chat\/completions)?\/?$/, ''));
}

export function ollamaConnection(
  host: string,
  http: Http,
  headers: Record<string, string> = {},
): Connection {
  const root = rootOf(host);
  const url = joinAddress(root, 'v1/chat/completions');
  return {
    url: root,
    openWire: compatibleConnection({ url, headers }, http).openWire,
    async listModels(signal) {
      const { models } = await http.json(`${root}/api/tags`, Models, { headers, signal });
      return models
        .filter(({ name }) => !/embed/.test(name))
        .map(({ name }) => ({ id: name, name, contextLimit: null }));
    },
    // Ollama drops what does not fit without a word, and often loads a model with a small window.
    async contextLimit(model, signal) {
      const { models } = await http.json(`${root}/api/ps`, Models, { headers, signal });
      const loaded = models.find(({ name }) => name === model || name === `${model}:latest`);
      if (loaded?.context_length) return loaded.context_length;
      const init = { method: 'POST', body: JSON.stringify({ model }), headers, signal };
      const { parameters, model_info } = await http.json(`${root}/api/show`, Shown, init);
      const trained = model_info[`${String(model_info['general.architecture'])}.context_length`];
      return Number(/^num_ctx\s+(\d+)/m.exec(parameters)?.[1] ?? trained) || undefined;
    },
  };
}

export const ollama: ProviderDefinition = {
  id: 'ollama',
  name: 'Ollama',
  description: 'Open models on your own machine',
  fields: [hostField('OLLAMA_HOST', HOST, false), timeoutField('OLLAMA_TIMEOUT', 600)],
  suggested: [/^(qwen|gpt-oss)/],
  connect: (values, http) => ollamaConnection(values.OLLAMA_HOST ?? HOST, http),
};
