import { Pencil } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { sendMessage } from '../../client/generated/index.ts';
import type { FileRef, Message } from '../../contracts/chat.ts';
import { SMUGGLED } from '../../contracts/hidden-characters.ts';
import { focusComposer } from '../composer/focus.ts';
import { isComposing } from '../lib/keyboard.ts';
import { useSelected } from '../lib/store.ts';
import { useAction } from '../lib/use-action.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Clamp } from '../ui/clamp.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Textarea } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { Attachment } from './attachment.tsx';
import { useConversation } from './conversation.ts';
import { textOf } from './history.ts';

function filesOf({ parts }: Message): FileRef[] {
  return parts.flatMap((part) => (part.type === 'file' ? part.file : []));
}

function AppContexts({ message }: { message: Message }): ReactNode {
  return message.parts.map(
    (part, at) =>
      part.type === 'app_context' && (
        <Disclosure key={at} label={`Sent along by the app of ${part.extension}`}>
          <p className="font-mono text-xs wrap-anywhere whitespace-pre-wrap">{part.text}</p>
        </Disclosure>
      ),
  );
}

function Editor({ message, onClose }: { message: Message; onClose(): void }): ReactNode {
  const [text, setText] = useState(textOf(message));
  const isIdle = useSelected(useConversation().chat, (chat) => chat?.status === 'idle');
  const action = useAction();
  function resend(): void {
    const body = { text, fileIds: filesOf(message).map(({ id }) => id), replaces: message.id };
    action.run(() => sendMessage({ path: { chatId: message.chatId }, body }).then(focusComposer));
  }
  return (
    <div className="flex w-full flex-col gap-2">
      <Textarea
        autoFocus
        aria-label="Edit the message"
        className="text-base"
        value={text}
        onFocus={({ target }) => target.setSelectionRange(text.length, text.length)}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={(event) => {
          if (isComposing(event.nativeEvent)) return;
          if (event.key === 'Escape') onClose();
          if (event.key !== 'Enter' || event.shiftKey) return;
          event.preventDefault();
          resend();
        }}
      />
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
      <div className="flex items-center gap-1.5">
        <p className="mr-auto text-xs text-muted">
          {isIdle
            ? 'This drops everything after it. Fork first to keep it.'
            : 'Stop the turn first.'}
        </p>
        <Button size="sm" onClick={onClose}>
          Cancel
        </Button>
        <Button
          size="sm"
          variant="primary"
          disabled={!isIdle}
          isBusy={action.isBusy}
          onClick={resend}
        >
          Resend
        </Button>
      </div>
    </div>
  );
}

export function UserMessage({ message }: { message: Message }): ReactNode {
  const [isEditing, setEditing] = useState(false);
  const text = textOf(message);
  return (
    <div className="group mt-5 flex flex-col items-end gap-1.5">
      <span className="sr-only">You:</span>
      <AppContexts message={message} />
      <div className="flex max-w-full flex-wrap items-end justify-end gap-1.5 empty:hidden">
        {filesOf(message).map((file) => (
          <Attachment key={file.id} file={file} />
        ))}
      </div>
      {isEditing ? (
        <Editor message={message} onClose={() => setEditing(false)} />
      ) : (
        <div className="flex max-w-full items-end gap-1">
          <div className="flex pb-1 opacity-0 group-hover:opacity-100 focus-within:opacity-100">
            {text && <CopyButton label="Copy the message" text={text} />}
            <IconButton
              label="Edit and resend"
              icon={Pencil}
              className="[&>svg]:size-3.5"
              onClick={() => setEditing(true)}
            />
          </div>
          {text && (
            <div className="min-w-0 rounded-xl bg-active px-3.5 py-2 text-base wrap-anywhere whitespace-pre-wrap">
              <Clamp text={text} lines={24}>
                {(shown) => <Literal text={shown} only={SMUGGLED} />}
              </Clamp>
            </div>
          )}
        </div>
      )}
    </div>
  );
}
