import { Ellipsis, MessageSquareOff } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { failedWith, messageOf } from '../../client/errors.ts';
import { updateChat } from '../../client/generated/index.ts';
import type { Chat } from '../../contracts/chat.ts';
import { useSettings } from '../api/config.ts';
import { Composer } from '../composer/composer.tsx';
import { DropZone } from '../composer/drop-zone.tsx';
import type { Target } from '../composer/target.ts';
import { useStore } from '../lib/store.ts';
import { Badge } from '../ui/badge.tsx';
import { buttonClass, IconButton } from '../ui/button.tsx';
import { PaneHeader } from '../ui/page.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { ChatMenu, openRename } from './chat-commands.tsx';
import { Conversation, ConversationContext } from './conversation.ts';
import { ChatTasks } from './inline-tasks.tsx';
import { Starters } from './starters.tsx';
import { Transcript } from './transcript.tsx';
import { UsageButton } from './usage.tsx';

function ChatHeader({ chat }: { chat: Chat }): ReactNode {
  return (
    <PaneHeader>
      <h1 className="mr-1 truncate font-medium" onDoubleClick={() => openRename(chat)}>
        {chat.title}
      </h1>
      {chat.parentId && (
        <a href={`#/chat/${chat.parentId}`}>
          <Badge tone="accent">A subagent: back to its chat</Badge>
        </a>
      )}
      {chat.origin === 'acp' && <Badge>From an editor</Badge>}
      {chat.origin === 'signal' && <Badge>From Signal</Badge>}
      {chat.origin === 'schedule' && <Badge>From a schedule</Badge>}
      {chat.origin === 'factory' && <Badge>From a pipeline</Badge>}
      <span className="flex-1" />
      <UsageButton chat={chat} />
      <ChatMenu chat={chat} trigger={<IconButton label="Chat actions" icon={Ellipsis} />} />
    </PaneHeader>
  );
}

function OpenChat({ chat }: { chat: Chat }): ReactNode {
  const settings = useSettings().data;
  const target = useMemo<Target>(
    () => ({
      chat,
      cwd: chat.cwd,
      mode: chat.mode,
      verify: chat.verify,
      provider: chat.provider ?? settings?.provider ?? null,
      model: chat.model ?? settings?.model ?? null,
      change: (body) => updateChat({ path: { chatId: chat.id }, body }),
      within: (work) => work(chat.id).then(() => chat.id),
    }),
    [chat, settings],
  );
  return (
    <DropZone draftKey={chat.id}>
      <ChatHeader chat={chat} />
      <ChatTasks chatId={chat.id}>
        <Transcript />
      </ChatTasks>
      <Starters chat={chat} />
      <Composer target={target} />
    </DropZone>
  );
}

export function ChatScreen({ chatId }: { chatId: string }): ReactNode {
  const [conversation] = useState(() => new Conversation(chatId));
  useEffect(() => conversation.follow(), [conversation]);
  const chat = useStore(conversation.chat);
  const error = useStore(conversation.error);

  if (failedWith(error, 'NOT_FOUND')) {
    const start = (
      <a href="#/" className={buttonClass()}>
        Start a chat
      </a>
    );
    return (
      <Empty icon={MessageSquareOff} title="This chat is not here" action={start}>
        {messageOf(error)}
      </Empty>
    );
  }
  if (error) {
    return (
      <Failed title="Could not open this chat" error={error} onRetry={() => conversation.load()} />
    );
  }
  if (!chat) return <Loading label="Opening the chat" />;
  return (
    <ConversationContext value={conversation}>
      <OpenChat chat={chat} />
    </ConversationContext>
  );
}
