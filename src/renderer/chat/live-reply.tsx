import type { ReactNode } from 'react';
import { DraftApp } from '../apps/app-slots.tsx';
import { useSelected, useStore } from '../lib/store.ts';
import { StreamedMarkdown } from '../markdown/markdown.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Literal } from '../ui/literal.tsx';
import { Spinner } from '../ui/states.tsx';
import { useConversation } from './conversation.ts';

function Activity(): ReactNode {
  const { chat, activity, messages, reply } = useConversation();
  const isRunning = useSelected(chat, (current) => current?.status === 'running');
  const isStreaming = useSelected(reply, (current) => Boolean(current?.parts.length));
  const isCalling = useSelected(messages, (all) =>
    Boolean(all.at(-1)?.toolCalls.some((call) => !call.finishedAt)),
  );
  const text = useStore(activity);
  if (!isRunning || (!text && (isStreaming || isCalling))) return null;
  return (
    <p className="mt-3 flex items-center gap-2 text-muted">
      <Spinner />
      {text ?? 'Working'}
    </p>
  );
}

/** An app can draw its input while the model writes it. */
function Drafts(): ReactNode {
  const { id, drafts } = useConversation();
  return useStore(drafts).map((draft) => (
    <div key={draft.callId} aria-live="off" className="mt-3 rounded-lg border bg-raised">
      <p className="flex h-8.5 items-center gap-2 px-3 font-mono text-xs font-medium">
        <Spinner />
        <Literal text={draft.toolId} />
      </p>
      <DraftApp chatId={id} draft={draft} />
    </div>
  ));
}

/** The reply that is still being written, and what the turn is busy with. */
export function LiveReply(): ReactNode {
  const reply = useStore(useConversation().reply);
  return (
    <>
      {reply && (
        // A screen reader reads the stored message once, and not each frame of this one.
        <div key={reply.messageId} aria-live="off" className="mt-3 flex flex-col gap-2">
          {reply.parts.map(({ type, text }, at) =>
            type === 'text' ? (
              <StreamedMarkdown key={at} text={text} />
            ) : (
              <Disclosure
                key={at}
                label={at === reply.parts.length - 1 ? 'Thinking…' : 'Reasoning'}
              >
                <StreamedMarkdown text={text} />
              </Disclosure>
            ),
          )}
        </div>
      )}
      <Drafts />
      <Activity />
    </>
  );
}
