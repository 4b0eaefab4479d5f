import { ArrowDown } from 'lucide-react';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Message } from '../../contracts/chat.ts';
import { AppLayer } from '../apps/app-layer.tsx';
import { stage } from '../apps/views.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { useAction } from '../lib/use-action.ts';
import { IconButton } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { LoadMore } from '../ui/load-more.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { useConversation } from './conversation.ts';
import { LiveReply } from './live-reply.tsx';
import { MessageView } from './message.tsx';

const BLOCK_SIZE = 50;
const NEAR_END_PX = 80;
const MARGIN_BLOCKS = 2;

interface BlockProps {
  messages: Message[];
  isOld: boolean;
}

/** React and the browser both skip a block that has not changed, however many there are. */
const Block = memo(
  function Block({ messages, isOld }: BlockProps): ReactNode {
    return (
      <div
        className="-mx-2 flow-root px-2 [contain-intrinsic-block-size:auto_4000px]"
        style={{ contentVisibility: isOld ? 'auto' : 'visible' }}
      >
        {messages.map((message) => (
          <MessageView key={message.id} message={message} />
        ))}
      </div>
    );
  },
  (before, after) =>
    before.isOld === after.isOld &&
    before.messages.length === after.messages.length &&
    before.messages.every((message, at) => message === after.messages[at]),
);

function Earlier(): ReactNode {
  const conversation = useConversation();
  const action = useAction();
  return (
    <>
      <LoadMore
        label="Earlier messages"
        isBusy={action.isBusy}
        onLoad={() => action.run(() => conversation.loadEarlier())}
      />
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </>
  );
}

function History(): ReactNode {
  const messages = useStore(useConversation().messages);
  const [first] = messages;
  const blocks = [...Map.groupBy(messages, ({ position }) => Math.floor(position / BLOCK_SIZE))];
  return (
    <>
      {first && first.position > 1 && <Earlier key={first.id} />}
      {blocks.map(([key, block], at) => (
        <Block key={key} messages={block} isOld={at < blocks.length - MARGIN_BLOCKS} />
      ))}
    </>
  );
}

export const Transcript = memo(function Transcript(): ReactNode {
  const conversation = useConversation();
  const log = useRef<HTMLDivElement>(null);
  const [isAtEnd, setAtEnd] = useState(true);
  const hasStagedApp = useSelected(stage, Boolean);
  const ownLastId = useSelected(conversation.messages, (messages) => {
    const last = messages.at(-1);
    return last?.role === 'user' ? last.id : null;
  });
  useEffect(() => conversation.setAtEnd(isAtEnd), [conversation, isAtEnd]);
  useEffect(() => {
    if (ownLastId) log.current?.scrollTo({ top: 0 });
  }, [ownLastId]);

  return (
    <div className="relative min-h-0 flex-1">
      {/* Reversed, it is scrolled from its end, and stays there by itself as a reply grows. */}
      <div
        ref={log}
        role="log"
        aria-label="Conversation"
        tabIndex={0}
        className={cx(
          'flex h-full flex-col-reverse overflow-x-hidden overflow-y-auto -outline-offset-2',
          // Containment would hold a staged app's frame in.
          hasStagedApp ? 'contain-size' : 'contain-strict',
        )}
        onScroll={(event) => setAtEnd(event.currentTarget.scrollTop > -NEAR_END_PX)}
      >
        <div className="mx-auto w-full max-w-3xl shrink-0 grow px-5 pt-2 pb-6">
          <div className="relative flow-root">
            <History />
            <LiveReply />
            <AppLayer />
          </div>
        </div>
      </div>
      {!isAtEnd && (
        <IconButton
          label="Go to the latest message"
          icon={ArrowDown}
          variant="secondary"
          className="absolute inset-x-0 bottom-3 mx-auto rounded-full!"
          onClick={() => log.current?.scrollTo({ top: 0 })}
        />
      )}
    </div>
  );
});
