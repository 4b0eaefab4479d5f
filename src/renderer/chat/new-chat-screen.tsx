import { type ReactNode, useEffect, useMemo } from 'react';
import useSWR from 'swr';
import { listExtensions } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ChatSettings } from '../../contracts/chat.ts';
import type { Settings } from '../../contracts/settings.ts';
import { refreshSubject, useSettings } from '../api/config.ts';
import { useHasShell } from '../api/rights.ts';
import { navigate, route } from '../app/router.ts';
import { Composer } from '../composer/composer.tsx';
import { NEW_CHAT_KEY } from '../composer/drafts.ts';
import { DropZone } from '../composer/drop-zone.tsx';
import type { Target } from '../composer/target.ts';
import { plural } from '../lib/format.ts';
import { createStore, useStore } from '../lib/store.ts';
import { FirstRun } from '../models/first-run.tsx';
import { GooseOffer } from '../moving/offers.tsx';
import { Keys } from '../ui/keys.tsx';
import { PaneHeader } from '../ui/page.tsx';
import { ErrorNote, Failed, Loading } from '../ui/states.tsx';
import { startChat } from './start-chat.ts';

/** What the person has chosen for a chat that is not yet made. */
const choices = createStore<ChatSettings>({});

async function withinNewChat(
  cwd: string,
  work: (chatId: string) => Promise<unknown>,
): Promise<string> {
  const startedAt = route.get();
  const id = await startChat({ ...choices.get(), cwd }, work);
  if (route.get() === startedAt) navigate(`/chat/${id}`);
  choices.set({});
  return id;
}

function Greeting({ cwd }: { cwd: string }): ReactNode {
  // Asking with a folder also starts them there, so that the first turn need not wait.
  const { data } = useSWR(['extensions', 'in', cwd], () =>
    dataOf(listExtensions({ query: { cwd } })),
  );
  const hasShell = useHasShell();
  const enabled = data?.filter((extension) => extension.enabled) ?? [];
  const names = enabled.slice(0, 4).map(({ name }) => name);
  if (enabled.length > names.length) names.push(plural(enabled.length - names.length, 'other'));
  return (
    <div className="m-auto flex flex-col items-center gap-1.5 p-6 text-center">
      <h2 className="text-xl font-semibold tracking-tight">What needs doing?</h2>
      <p className="min-h-5 text-muted">
        {!hasShell && "Your chats cannot run commands or open the server's files."}
        {hasShell &&
          names.length > 0 &&
          `With tools from ${new Intl.ListFormat('en').format(names)}.`}
        {hasShell && data && names.length === 0 && 'No extension is on, so the model has no tools.'}
      </p>
      <p className="mt-3 flex items-center gap-1.5 text-xs text-muted">
        <Keys keys="/" /> commands <span className="w-2" /> <Keys keys="@" /> files{' '}
        <span className="w-2" /> <Keys keys="Mod+K" /> search
      </p>
    </div>
  );
}

function NewChat({ settings }: { settings: Settings }): ReactNode {
  const chosen = useStore(choices);
  const target = useMemo<Target>(() => {
    const { cwd, mode, provider, model } = { ...settings, ...chosen };
    return {
      chat: null,
      cwd,
      mode,
      provider,
      model,
      verify: chosen.verify ?? null,
      change: async (change) => choices.update((earlier) => ({ ...earlier, ...change })),
      within: (work) => withinNewChat(cwd, work),
    };
  }, [settings, chosen]);
  return (
    <DropZone draftKey={NEW_CHAT_KEY}>
      <PaneHeader>
        <h1 className="font-medium">New chat</h1>
      </PaneHeader>
      <div className="relative flex min-h-0 flex-1 flex-col overflow-y-auto">
        {settings.configError && (
          <div className="p-4">
            <ErrorNote>{settings.configError}</ErrorNote>
          </div>
        )}
        <GooseOffer />
        {target.model ? <Greeting cwd={target.cwd} /> : <FirstRun />}
      </div>
      <Composer target={target} />
    </DropZone>
  );
}

export function NewChatScreen(): ReactNode {
  const { data, error, mutate } = useSettings();
  // The folder follows the latest chat, which no event about the settings tells.
  useEffect(() => void refreshSubject('settings'), []);
  if (data) return <NewChat settings={data} />;
  if (error) return <Failed title="Could not read the settings" error={error} onRetry={mutate} />;
  return <Loading label="Starting" />;
}
