import { Check, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { listModels } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ModelInfo, Provider } from '../../contracts/provider.ts';
import { navigate } from '../app/router.ts';
import { formatCount } from '../lib/format.ts';
import { Button } from '../ui/button.tsx';
import { matches, Picker, PickerGroup, PickerItem, PickerNote } from '../ui/picker.tsx';
import { useProviders } from './use-providers.ts';

const MAX_PER_PROVIDER = 100;

interface ModelPickerProps {
  current: { provider: string | null; model: string | null };
  onChoose(choice: { provider: string; model: string }): void;
  onClose(): void;
}

interface Listing {
  provider: Provider;
  models: ModelInfo[];
  error?: string;
}

/** A provider that is down does not hide the others' models. */
async function listingOf(provider: Provider): Promise<Listing> {
  try {
    return { provider, models: await dataOf(listModels({ path: { providerId: provider.id } })) };
  } catch (error) {
    return { provider, models: [], error: messageOf(error) };
  }
}

export function ModelPicker({ current, onChoose, onClose }: ModelPickerProps): ReactNode {
  const [search, setSearch] = useState('');
  const providers = useProviders();
  const usable = providers.data?.filter(({ id, found }) => found ?? id === current.provider);
  const { data: listings } = useSWR(
    usable && ['settings', 'models', ...usable.map(({ id }) => id)],
    () => Promise.all(usable?.map(listingOf) ?? []),
    { keepPreviousData: true },
  );
  const typed = search.trim();

  function item(
    { id: provider }: Provider,
    model: string,
    label: string,
    note?: string,
  ): ReactNode {
    const choose = (): void => {
      onClose();
      onChoose({ provider, model });
    };
    return (
      <PickerItem key={`${provider} ${model}`} value={`${provider} ${model}`} onSelect={choose}>
        <span className="truncate">{label}</span>
        {provider === current.provider && model === current.model && (
          <Check aria-label="In use" />
        )}{' '}
        <span className="ml-auto shrink-0 text-xs text-muted">{note}</span>
      </PickerItem>
    );
  }
  function connect(): void {
    onClose();
    navigate('/settings/models');
  }

  const failures = listings?.flatMap(({ error }) => error ?? []).join('\n');
  const footer = (
    <>
      <PickerNote error={providers.error ?? failures} isLoading={!listings}>
        {listings?.length === 0 && 'No provider is set up yet.'}
      </PickerNote>
      <div className="border-t p-1.5">
        <Button variant="ghost" size="sm" icon={Plus} onClick={connect}>
          Connect a provider
        </Button>
      </div>
    </>
  );
  return (
    <Picker
      title="Choose a model"
      placeholder="Search models, or type a name"
      onSearch={setSearch}
      {...{ search, footer, onClose }}
    >
      {listings?.map(({ provider, models }) => (
        <PickerGroup key={provider.id} heading={provider.name}>
          {models
            .filter(({ id, name }) => matches(`${provider.name} ${id} ${name}`, search))
            .slice(0, MAX_PER_PROVIDER)
            .map(({ id, name, contextLimit }) =>
              item(provider, id, name, contextLimit ? `${formatCount(contextLimit)} context` : ''),
            )}
        </PickerGroup>
      ))}
      <PickerGroup heading="By name">
        {(listings ?? [])
          .filter(({ models }) => typed && !models.some(({ id }) => id === typed))
          .map(({ provider }) => item(provider, typed, `Use “${typed}”`, provider.name))}
      </PickerGroup>
    </Picker>
  );
}
