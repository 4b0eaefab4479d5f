import { joinAddress } from '../address.ts';
import { hostField, keyField, timeoutField, bearer } from '../definition.ts';
import type { ProviderDefinition, Values } from '../definition.ts';
import { isOpenAiReasoningModel } from '../wires/openai-models.ts';
import { compatibleConnection, completionsUrl, siblingUrl } from './compatible.ts';

const HOST = 'https://api.openai.com';
const PATH = 'v1/chat/completions';

/** From `A=1,B=2`. */
function parseHeaders(list = ''): Record<string, string> {
  const pairs = list.split(',').map((pair) => /^\s*([^=\s]+)\s*=\s*(.*?)\s*$/.exec(pair));
  return Object.fromEntries(
    pairs.flatMap((pair) => (pair ? [[pair[1]?.toLowerCase(), pair[2]]] : [])),
  );
}

function endpointOf({ OPENAI_HOST, OPENAI_BASE_URL, OPENAI_BASE_PATH }: Values): string {
  // Goose saves the default host in its config, where it must not hide a base URL.
  const host = OPENAI_HOST === HOST ? undefined : OPENAI_HOST;
  if (!host && OPENAI_BASE_URL && (OPENAI_BASE_PATH ?? PATH) === PATH) {
    return completionsUrl(OPENAI_BASE_URL);
  }
  return joinAddress(host ?? OPENAI_BASE_URL ?? HOST, OPENAI_BASE_PATH ?? PATH);
}

export const openai: ProviderDefinition = {
  id: 'openai',
  name: 'OpenAI',
  description: 'OpenAI, or any server with a compatible API',
  keyUrl: 'https://platform.openai.com/api-keys',
  fields: [
    keyField('OPENAI_API_KEY', false),
    hostField('OPENAI_HOST', HOST, false),
    { name: 'OPENAI_BASE_PATH', label: 'Path', kind: 'text', default: PATH, advanced: true },
    {
      name: 'OPENAI_BASE_URL',
      label: 'Base URL, in place of host and path',
      kind: 'url',
      advanced: true,
    },
    { name: 'OPENAI_ORGANIZATION', label: 'Organization', kind: 'text', advanced: true },
    { name: 'OPENAI_PROJECT', label: 'Project', kind: 'text', advanced: true },
    { name: 'OPENAI_CUSTOM_HEADERS', label: 'Headers, as A=1,B=2', kind: 'secret', advanced: true },
    timeoutField('OPENAI_TIMEOUT'),
  ],
  missing: (isSet) =>
    ['OPENAI_API_KEY', 'OPENAI_HOST', 'OPENAI_BASE_URL'].some(isSet) ? undefined : 'OPENAI_API_KEY',
  suggested: [/^gpt-[\d.]+-sol$/, /^gpt-[5-9][\d.]*$/, /^gpt-4/],
  connect(values, http) {
    const url = endpointOf(values);
    const { hostname, pathname } = new URL(url);
    const own = hostname === 'api.openai.com';
    const headers = {
      ...bearer(values.OPENAI_API_KEY),
      ...(values.OPENAI_ORGANIZATION && { 'openai-organization': values.OPENAI_ORGANIZATION }),
      ...(values.OPENAI_PROJECT && { 'openai-project': values.OPENAI_PROJECT }),
      ...parseHeaders(values.OPENAI_CUSTOM_HEADERS),
    };
    const accepts = { pdf: own, cacheKey: own, newTokenLimit: own };
    const connection = compatibleConnection({ url, headers, accepts }, http);
    // As in Goose: the usual path leaves the format to the model, and any other path fixes it.
    const usualPath = (values.OPENAI_BASE_PATH ?? PATH) === PATH && pathname.endsWith(`/${PATH}`);
    return {
      ...connection,
      async openWire(model) {
        if (!usualPath || !isOpenAiReasoningModel(model)) return connection.openWire(model);
        const { responsesWire } = await import('../wires/responses.ts');
        return responsesWire(model, { url: siblingUrl(url, 'responses'), headers }, http);
      },
    };
  },
};
