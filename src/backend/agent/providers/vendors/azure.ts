import * as z from 'zod';
import { joinAddress } from '../address.ts';
import { keyField, timeoutField } from '../definition.ts';
import type { ProviderDefinition } from '../definition.ts';
import { isOpenAiReasoningModel } from '../wires/openai-models.ts';

const API_VERSION = '2024-10-21';

export const azure: ProviderDefinition = {
  id: 'azure_openai',
  name: 'Azure OpenAI',
  description: 'A deployment in your Azure resource',
  fields: [
    { name: 'AZURE_OPENAI_ENDPOINT', label: 'Endpoint', kind: 'url', required: true },
    { name: 'AZURE_OPENAI_DEPLOYMENT_NAME', label: 'Deployment', kind: 'text', required: true },
    keyField('AZURE_OPENAI_API_KEY'),
    {
      name: 'AZURE_OPENAI_API_VERSION',
      label: 'API version',
      kind: 'text',
      default: API_VERSION,
      advanced: true,
    },
    timeoutField('AZURE_OPENAI_TIMEOUT'),
  ],
  connect(values, http) {
    const { AZURE_OPENAI_ENDPOINT = '', AZURE_OPENAI_DEPLOYMENT_NAME: deployment = '' } = values;
    // The portal shows the endpoint both bare and with a whole request's path.
    const root = joinAddress(
      AZURE_OPENAI_ENDPOINT.replace(/(?<!\/)\/openai(\/.*)?$/, ''),
      'openai',
    );
    const query = `?api-version=${encodeURIComponent(values.AZURE_OPENAI_API_VERSION ?? API_VERSION)}`;
    const headers = { 'api-key': values.AZURE_OPENAI_API_KEY ?? '' };
    return {
      url: root,
      async listModels(signal) {
        // This proves the key. It lists what could be deployed, not what is.
        await http.json(`${root}/models${query}`, z.object({}), { headers, signal });
        return [{ id: deployment, name: deployment, contextLimit: null }];
      },
      priceList: () => ({ providerId: 'azure' }),
      async openWire(model) {
        if (isOpenAiReasoningModel(model)) {
          const { responsesWire } = await import('../wires/responses.ts');
          return responsesWire(deployment, { url: `${root}/v1/responses`, headers }, http, model);
        }
        const { chatWire } = await import('../wires/chat.ts');
        const url = `${root}/deployments/${encodeURIComponent(deployment)}/chat/completions${query}`;
        return chatWire(deployment, { url, headers }, http);
      },
    };
  },
};
