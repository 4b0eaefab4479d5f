import * as z from 'zod';
import { joinAddress } from '../address.ts';
import { bearer, hostField, keyField, timeoutField } from '../definition.ts';
import type { ProviderDefinition } from '../definition.ts';
import { compatibleConnection, siblingUrl } from './compatible.ts';

const OPENROUTER_HOST = 'https://openrouter.ai';
const LITELLM_HOST = 'http://localhost:4000';
const LITELLM_PATH = 'v1/chat/completions';

export const openrouter: ProviderDefinition = {
  id: 'openrouter',
  name: 'OpenRouter',
  description: 'Models of many makers, with one key',
  keyUrl: 'https://openrouter.ai/keys',
  fields: [
    keyField('OPENROUTER_API_KEY'),
    hostField('OPENROUTER_HOST', OPENROUTER_HOST),
    timeoutField('OPENROUTER_TIMEOUT'),
  ],
  suggested: [/^anthropic\/claude-sonnet-[\d.]+$/],
  connect(values, http) {
    const host = (values.OPENROUTER_HOST ?? OPENROUTER_HOST).replace(/\/api(\/v1)?\/?$/, '');
    const url = joinAddress(host, 'api/v1/chat/completions');
    const headers = { ...bearer(values.OPENROUTER_API_KEY), 'x-title': 'GooseFactory' };
    const accepts = { pdf: true, cacheControl: true };
    const connection = compatibleConnection({ url, headers, accepts }, http);
    return {
      ...connection,
      // Each reply states its cost.
      priceList: undefined,
      async listModels(signal) {
        // The list is public, so it says nothing of the key.
        const key = http.json(siblingUrl(url, 'key'), z.object({}), { headers, signal });
        const [models] = await Promise.all([connection.listModels(signal), key]);
        return models;
      },
    };
  },
};

export const litellm: ProviderDefinition = {
  id: 'litellm',
  name: 'LiteLLM',
  description: 'A LiteLLM proxy',
  fields: [
    hostField('LITELLM_HOST', LITELLM_HOST, false),
    keyField('LITELLM_API_KEY', false),
    {
      name: 'LITELLM_BASE_PATH',
      label: 'Path',
      kind: 'text',
      default: LITELLM_PATH,
      advanced: true,
    },
    timeoutField('LITELLM_TIMEOUT'),
  ],
  connect(values, http) {
    const path = values.LITELLM_BASE_PATH ?? LITELLM_PATH;
    const url = joinAddress(values.LITELLM_HOST ?? LITELLM_HOST, path);
    const headers = bearer(values.LITELLM_API_KEY);
    return compatibleConnection({ url, headers, accepts: { pdf: true, cacheControl: true } }, http);
  },
};

const ServingEndpoints = z.object({
  endpoints: z.array(z.object({ name: z.string(), task: z.string().optional() })).default([]),
});

export const databricks: ProviderDefinition = {
  id: 'databricks',
  name: 'Databricks',
  description: "A workspace's serving endpoints",
  fields: [
    { name: 'DATABRICKS_HOST', label: 'Workspace URL', kind: 'url', required: true },
    { name: 'DATABRICKS_TOKEN', label: 'Access token', kind: 'secret', required: true },
    timeoutField('DATABRICKS_TIMEOUT'),
  ],
  suggested: [/claude-sonnet/],
  connect({ DATABRICKS_HOST: host = '', DATABRICKS_TOKEN }, http) {
    const url = joinAddress(host, 'serving-endpoints/chat/completions');
    const headers = bearer(DATABRICKS_TOKEN);
    return {
      ...compatibleConnection({ url, headers }, http),
      priceList: undefined,
      async listModels(signal) {
        const list = joinAddress(host, 'api/2.0/serving-endpoints');
        const { endpoints } = await http.json(list, ServingEndpoints, { headers, signal });
        return endpoints
          .filter(({ task }) => task === 'llm/v1/chat')
          .map(({ name }) => ({ id: name, name, contextLimit: null }));
      },
    };
  },
};
