import { CornerDownRight, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { deleteQueuedMessage, updateQueuedMessage } from '../../client/generated/index.ts';
import type { Chat, QueuedMessage } from '../../contracts/chat.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { draftOf } from './drafts.ts';
import { focusComposer } from './focus.ts';

function Queued({ chat, message }: { chat: Chat; message: QueuedMessage }): ReactNode {
  const path = { chatId: chat.id, messageId: message.id };
  const isIdle = chat.status === 'idle';
  async function takeBack(): Promise<void> {
    await deleteQueuedMessage({ path });
    draftOf(chat.id).prepend(message);
    focusComposer();
  }
  return (
    <li className="flex h-8 items-center gap-2 pr-1 pl-3 text-xs">
      <CornerDownRight className="size-3.5 text-muted" />
      <span className="flex-1 truncate">
        {message.text.slice(0, 300) || message.files.map(({ name }) => name).join(', ')}
      </span>
      {message.delivery === 'steer' && !isIdle ? (
        <span className="text-muted">Joins the next step</span>
      ) : (
        <>
          <span className="text-muted">Queued</span>
          <Button
            variant="ghost"
            size="sm"
            className="-mr-2 text-accent-ink!"
            onClick={() => toastFailure(updateQueuedMessage({ path, body: { delivery: 'steer' } }))}
          >
            {isIdle ? 'Send now' : 'Steer now'}
          </Button>
        </>
      )}
      <IconButton label="Take back" icon={Undo2} onClick={() => toastFailure(takeBack())} />
    </li>
  );
}

export function QueuedMessages({ chat }: { chat: Chat }): ReactNode {
  if (chat.queued.length === 0) return null;
  return (
    <ul
      aria-label="Queued messages"
      className="mx-2 max-h-28 divide-y overflow-y-auto rounded-t-lg border border-b-0 bg-sunken"
    >
      {chat.queued.map((message) => (
        <Queued key={message.id} chat={chat} message={message} />
      ))}
    </ul>
  );
}
