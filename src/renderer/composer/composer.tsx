import { type ReactNode, useEffect, useMemo } from 'react';
import { isOffline } from '../api/events.ts';
import { chatCommands } from '../chat/chat-commands.tsx';
import { useScreenCommands } from '../lib/command.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { useRecipeCommands } from '../recipes/slash-recipes.ts';
import { ErrorNote } from '../ui/states.tsx';
import { ChatControls, modeCommands } from './chat-controls.tsx';
import { DraftFiles } from './draft-files.tsx';
import { draftOf, NEW_CHAT_KEY } from './drafts.ts';
import { MessageBox } from './message-box.tsx';
import { usePromptCommands } from './prompts.tsx';
import { QueuedMessages } from './queued-messages.tsx';
import { AttachButton, SendButtons } from './send-buttons.tsx';
import { slashCommands } from './slash-commands.tsx';
import type { Target } from './target.ts';

export function Composer({ target }: { target: Target }): ReactNode {
  const { chat } = target;
  const keeper = draftOf(chat?.id ?? NEW_CHAT_KEY);
  const error = useStore(keeper.error);
  const isOnline = !useStore(isOffline);
  useEffect(() => {
    if (!isOnline) return;
    const refresh = (): void => void keeper.refresh().catch(console.warn);
    refresh();
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, [keeper, isOnline]);

  const hasSlash = useSelected(keeper.draft, ({ text }) => text.startsWith('/'));
  const recipes = useRecipeCommands(target, hasSlash);
  const known = useMemo(() => {
    const own = slashCommands(target);
    return [...own, ...recipes.filter((recipe) => !own.some(({ name }) => name === recipe.name))];
  }, [target, recipes]);
  const prompts = usePromptCommands(target, hasSlash, known);
  const commands = useMemo(() => [...known, ...prompts], [known, prompts]);
  useScreenCommands(
    useMemo(
      () => [...known, ...modeCommands(target), ...(chat ? chatCommands(chat) : [])],
      [known, target, chat],
    ),
  );

  return (
    <div className="mx-auto w-full max-w-3xl shrink-0 px-5 pb-1.5">
      {error && (
        <div className="mb-2">
          <ErrorNote>{error}</ErrorNote>
        </div>
      )}
      {chat && <QueuedMessages chat={chat} />}
      <div className="relative rounded-xl border border-line-strong bg-raised shadow-card has-[textarea:focus]:border-accent/70">
        <DraftFiles keeper={keeper} />
        <div className="flex items-end gap-1 p-1.5">
          <AttachButton keeper={keeper} />
          <MessageBox keeper={keeper} target={target} commands={commands} />
          <SendButtons keeper={keeper} target={target} commands={commands} />
        </div>
      </div>
      <ChatControls target={target} />
    </div>
  );
}
