import { Bot } from 'lucide-react';
import type { ReactNode } from 'react';
import { cancelTurn, listChats } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { Chat, ToolCall } from '../../contracts/chat.ts';
import { useLive } from '../api/use-live.ts';
import { formatCount } from '../lib/format.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge } from '../ui/badge.tsx';
import { buttonClass } from '../ui/button.tsx';
import { Literal } from '../ui/literal.tsx';

const STATUSES = {
  running: { label: 'At work', tone: 'accent' },
  waiting: { label: 'Waiting for you', tone: 'warning' },
  idle: { label: 'Ended', tone: 'neutral' },
} as const satisfies Record<Chat['status'], object>;

/** The chat that a call of `delegate` started. */
export function Subagent({ call }: { call: ToolCall }): ReactNode {
  const { data } = useLive(`chat:${call.chatId}`, ['subagents', call.chatId], () =>
    pageOf(listChats({ query: { parentId: call.chatId, limit: 100 } })),
  );
  const chat = data?.items.find(({ parentCallId }) => parentCallId === call.id);
  if (!chat) return null;
  const { label, tone } = STATUSES[chat.status];
  return (
    <div
      role="group"
      aria-label="Subagent"
      className="flex items-center gap-2 border-t py-1.5 pr-1.5 pl-3"
    >
      <Bot className="size-3.5 text-muted" />
      <Badge tone={tone}>{label}</Badge>
      <span className="min-w-0 flex-1 truncate text-xs text-muted">
        <Literal text={chat.model ?? ''} /> ·{' '}
        {formatCount(chat.usage.inputTokens + chat.usage.outputTokens)} tokens
      </span>
      <a href={`#/chat/${chat.id}`} className={buttonClass('secondary', 'sm')}>
        Open
      </a>
      {chat.status !== 'idle' && (
        <ActionButton
          aria-label="Stop the subagent"
          run={() => cancelTurn({ path: { chatId: chat.id } })}
        >
          Stop
        </ActionButton>
      )}
    </div>
  );
}
