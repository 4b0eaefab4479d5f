import * as z from 'zod';
import { joinAddress } from '../address.ts';
import { hostField, keyField, timeoutField } from '../definition.ts';
import type { ProviderDefinition } from '../definition.ts';
import { IMAGES } from '../prompt.ts';

const HOST = 'https://generativelanguage.googleapis.com';
const FILES = /^(image\/(png|jpeg|webp|heic|heif)|application\/pdf|(audio|video)\/.+)$/;

const Listing = z.object({
  models: z.array(
    z.object({
      name: z.string(),
      displayName: z.string().optional(),
      inputTokenLimit: z.number().optional(),
      supportedGenerationMethods: z.array(z.string()).default([]),
    }),
  ),
});

function generationOf(model: string): number {
  const version = /^gemini-([\d.]+)/.exec(model)?.[1];
  return version ? Number(version) : 0;
}

export const google: ProviderDefinition = {
  id: 'google',
  name: 'Google',
  description: 'Gemini models, with a key from AI Studio',
  keyUrl: 'https://aistudio.google.com/apikey',
  fields: [
    keyField('GOOGLE_API_KEY'),
    hostField('GOOGLE_HOST', HOST),
    timeoutField('GOOGLE_TIMEOUT'),
  ],
  suggested: [/^gemini-[\d.]+-(pro|flash)$/],
  connect({ GOOGLE_HOST = HOST, GOOGLE_API_KEY: apiKey = '' }, http) {
    const baseURL = joinAddress(GOOGLE_HOST, 'v1beta');
    return {
      url: baseURL,
      async listModels(signal) {
        const init = { headers: { 'x-goog-api-key': apiKey }, signal };
        const { models } = await http.json(`${baseURL}/models?pageSize=1000`, Listing, init);
        return models
          .filter((model) => model.supportedGenerationMethods.includes('generateContent'))
          .filter(({ name }) => !/-(tts|image)/.test(name))
          .map(({ name, displayName, inputTokenLimit }) => ({
            id: name.replace(/^models\//, ''),
            name: displayName ?? name,
            contextLimit: inputTokenLimit ?? null,
          }))
          .sort((a, b) => generationOf(b.id) - generationOf(a.id));
      },
      priceList: () => ({ providerId: 'google' }),
      async openWire(model) {
        const { createGoogle } = await import('@ai-sdk/google');
        const generation = generationOf(model);
        const thoughts = { google: { thinkingConfig: { includeThoughts: true } } };
        return {
          languageModel: createGoogle({ baseURL, apiKey, fetch: http.fetcher() })(model),
          maxTools: 512,
          rules: { files: FILES, resultFiles: generation >= 3 ? IMAGES : undefined, callId: /./ },
          options: () => (generation >= 2.5 ? { providerOptions: thoughts } : {}),
        };
      },
    };
  },
};
