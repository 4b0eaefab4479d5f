import { CirclePause, Ellipsis, Factory } from 'lucide-react';
import { Fragment, memo, type ReactNode } from 'react';
import { listChats } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { Chat } from '../../contracts/chat.ts';
import { useLiveList } from '../api/use-live-list.ts';
import { chatIdOf, route } from '../app/router.ts';
import { useNow } from '../lib/clock.ts';
import { useSelected } from '../lib/store.ts';
import { IconButton } from '../ui/button.tsx';
import { LoadMore } from '../ui/load-more.tsx';
import { NavLink } from '../ui/nav-link.tsx';
import { Failed, Loading, Spinner } from '../ui/states.tsx';
import { ChatMenu } from './chat-commands.tsx';

const DAY = 86_400_000;

function periodOf(chat: Chat, now: number): string {
  const days = (new Date(now).setHours(0, 0, 0, 0) - Date.parse(chat.updatedAt)) / DAY;
  if (days <= 0) return 'Today';
  if (days <= 1) return 'Yesterday';
  return days <= 7 ? 'Last 7 days' : 'Earlier';
}

const ChatRow = memo(function ChatRow({ chat }: { chat: Chat }): ReactNode {
  const isCurrent = useSelected(route, (current) => chatIdOf(current) === chat.id);
  const more = (
    <IconButton
      label={`Actions for ${chat.title}`}
      icon={Ellipsis}
      tabIndex={-1}
      className="invisible absolute top-px right-0 group-hover:visible aria-expanded:visible"
    />
  );
  return (
    <div className="group relative hover:[&>a]:pr-7 has-aria-expanded:[&>a]:pr-7">
      <NavLink href={`#/chat/${chat.id}`} isCurrent={isCurrent}>
        <span className="flex-1 truncate">{chat.title}</span>
        {chat.origin === 'factory' && (
          <span title="From a pipeline">
            <Factory className="size-3.5 text-muted" />
            <span className="sr-only">, from a pipeline</span>
          </span>
        )}
        {chat.status === 'running' && <Spinner />}
        {chat.status === 'waiting' && <CirclePause className="size-3.5 text-warning" />}
        {chat.status !== 'idle' && <span className="sr-only">, {chat.status}</span>}
      </NavLink>
      <ChatMenu chat={chat} trigger={more} />
    </div>
  );
});

export function ChatList(): ReactNode {
  const now = useNow();
  const list = useLiveList<Chat>('chats:*', {}, (page) =>
    pageOf(listChats({ query: { page, limit: 40 } })),
  );
  const periods = list.items?.map((chat) => periodOf(chat, now)) ?? [];
  return (
    <div className="relative mt-1 flex min-h-0 flex-1 flex-col gap-px overflow-y-auto px-2 *:shrink-0">
      {list.items?.map((chat, at) => (
        <Fragment key={chat.id}>
          {periods[at] !== periods[at - 1] && (
            <h2 className="px-2 pt-3 pb-1 text-xs text-muted">{periods[at]}</h2>
          )}
          <ChatRow chat={chat} />
        </Fragment>
      ))}
      {list.hasMore && (
        <LoadMore label="Older chats" isBusy={list.isLoadingMore} onLoad={list.loadMore} />
      )}
      {list.items?.length === 0 && (
        <p className="px-2 pt-3 text-xs text-muted">Send a message, and its chat is listed here.</p>
      )}
      {!list.items && !list.error && <Loading label="Loading chats" />}
      {!list.items && Boolean(list.error) && (
        <Failed title="Could not load chats" error={list.error} onRetry={list.refresh} />
      )}
    </div>
  );
}
