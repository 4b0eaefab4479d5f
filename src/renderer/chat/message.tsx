import { GitFork } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { Message, MessagePart } from '../../contracts/chat.ts';
import { formatMoment } from '../lib/format.ts';
import { Markdown } from '../markdown/markdown.tsx';
import { IconButton } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { Attachment } from './attachment.tsx';
import { openFork } from './chat-commands.tsx';
import { textOf } from './history.ts';
import { Notice } from './notice.tsx';
import { ToolCard } from './tool-card.tsx';
import { UserMessage } from './user-message.tsx';

function Part({ part, message }: { part: MessagePart; message: Message }): ReactNode {
  switch (part.type) {
    case 'text':
      return <Markdown text={part.text} />;
    case 'reasoning':
      return (
        <Disclosure label="Reasoning">
          <Markdown text={part.text} />
        </Disclosure>
      );
    case 'summary':
      return (
        <Disclosure label="Earlier messages were summarised for the model">
          <Markdown text={part.text} />
        </Disclosure>
      );
    case 'follow_up':
      return (
        <Disclosure label={`${part.source} sent the model back to work`}>
          <Markdown text={part.text} />
        </Disclosure>
      );
    case 'app_context':
      return null;
    case 'file':
      return <Attachment file={part.file} />;
    case 'notice':
      return <Notice kind={part.kind} text={part.text} messageId={message.id} />;
    case 'tool_call': {
      const call = message.toolCalls.find(({ id }) => id === part.callId);
      return call && <ToolCard call={call} />;
    }
  }
}

function ReplyActions({ message, text }: { message: Message; text: string }): ReactNode {
  return (
    <div className="-mt-1.5 -mb-3 -ml-1.5 flex items-center opacity-0 group-hover:opacity-100 focus-within:opacity-100">
      <CopyButton label="Copy the reply" text={text} />
      <IconButton
        label="Fork from here"
        icon={GitFork}
        className="[&>svg]:size-3.5"
        onClick={() => toastFailure(openFork(message.chatId, message.id))}
      />
      <span className="ml-1.5 truncate text-xs text-muted">
        {message.model} · {formatMoment(message.createdAt)}
      </span>
    </div>
  );
}

export const MessageView = memo(function MessageView({ message }: { message: Message }): ReactNode {
  const hasCalls = message.toolCalls.length > 0;
  if (message.role === 'user' && !hasCalls) return <UserMessage message={message} />;
  const text = textOf(message);
  return (
    <div className="group mt-3 flex flex-col gap-2">
      {message.parts.map((part, at) => (
        <Part key={at} part={part} message={message} />
      ))}
      {text && !hasCalls && <ReplyActions message={message} text={text} />}
    </div>
  );
});
