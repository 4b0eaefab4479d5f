import * as z from 'zod';
import { ModelInfo, OllamaStatus, Provider, ProviderTest, ProviderValues } from '../provider.ts';
import type { RouteTable } from './route.ts';

export const providerRoutes = {
  listProviders: {
    method: 'get',
    path: '/v1/providers',
    needs: 'tasks:approve',
    summary: 'The model providers, and where each of their settings is set',
    data: z.array(Provider),
  },
  detectOllama: {
    method: 'get',
    path: '/v1/providers/ollama/status',
    needs: 'tasks:approve',
    summary: 'Whether an Ollama answers at `OLLAMA_HOST`, and its models',
    data: OllamaStatus,
  },
  saveProvider: {
    method: 'patch',
    path: '/v1/providers/:providerId',
    needs: 'agents:manage',
    summary: "Save a provider's settings and keys",
    body: ProviderValues,
    data: Provider,
  },
  removeProvider: {
    method: 'delete',
    path: '/v1/providers/:providerId',
    needs: 'agents:manage',
    summary: "Forget a provider's saved settings and keys",
    data: Provider,
  },
  testProvider: {
    method: 'post',
    path: '/v1/providers/:providerId/test',
    needs: 'agents:manage',
    summary: 'Try a provider with these values over the saved ones, and save nothing',
    body: ProviderValues,
    data: ProviderTest,
  },
  listModels: {
    method: 'get',
    path: '/v1/providers/:providerId/models',
    needs: 'tasks:approve',
    summary: 'The chat models that a provider offers',
    data: z.array(ModelInfo),
  },
} as const satisfies RouteTable;
