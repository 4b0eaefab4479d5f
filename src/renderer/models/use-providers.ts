import useSWR, { type SWRResponse } from 'swr';
import { detectOllama, listProviders } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Provider } from '../../contracts/provider.ts';
import { plural } from '../lib/format.ts';

export interface FoundProvider extends Provider {
  /** Why it looks ready to use, if it does. */
  found: string | null;
}

function whatWasFound(provider: Provider, ollamaModels: number | null): string | null {
  if (provider.id === 'ollama' && ollamaModels !== null) {
    return `Running, with ${plural(ollamaModels, 'model')}`;
  }
  if (!provider.configured || provider.id === 'ollama') return null;
  const set = provider.fields.filter(({ source }) => source !== null);
  const field = set.find(({ secret }) => secret) ?? set[0];
  if (field?.source === 'environment') return `Found ${field.name} in the environment`;
  if (field?.source === 'database') return 'The key is in the team’s database, encrypted';
  if (field?.source === 'keychain') return 'The key is in the system keychain';
  return field?.source === 'file' ? 'The key is in a file that only you can read' : 'Set up';
}

/** Every provider. Ollama counts as found once it answers, which the rest do not wait for. */
export function useProviders(): Pick<SWRResponse<FoundProvider[]>, 'data' | 'error'> {
  const { data, error } = useSWR(['settings', 'providers'], () => dataOf(listProviders()));
  const ollama = useSWR(['settings', 'ollama'], () => dataOf(detectOllama()), {
    // The person may have gone to start it.
    revalidateOnFocus: true,
  }).data;
  const models = ollama?.running ? ollama.models.length : null;
  return { error, data: data?.map((each) => ({ ...each, found: whatWasFound(each, models) })) };
}
