import { ArrowUp, Paperclip, Square } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { cancelTurn } from '../../client/generated/index.ts';
import type { Delivery } from '../../contracts/chat.ts';
import { useSelected } from '../lib/store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { Tooltip } from '../ui/tooltip.tsx';
import { attachFiles } from './attach.ts';
import { type DraftKeeper, isBlank } from './drafts.ts';
import { focusComposer } from './focus.ts';
import { sendDraft } from './send.ts';
import { commandsFor, type SlashCommand } from './slash-commands.tsx';
import type { Target } from './target.ts';

export function stopTurn(chatId: string): void {
  toastFailure(cancelTurn({ path: { chatId } }));
  focusComposer();
}

export function AttachButton({ keeper }: { keeper: DraftKeeper }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <IconButton label="Attach files" icon={Paperclip} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          void attachFiles(keeper, [...(target.files ?? [])]);
          // So that the same file can be chosen again.
          target.value = '';
          focusComposer();
        }}
      />
    </>
  );
}

interface SendButtonsProps {
  keeper: DraftKeeper;
  target: Target;
  commands: SlashCommand[];
}

export function SendButtons({ keeper, target, commands }: SendButtonsProps): ReactNode {
  // A command is chosen from its menu, and is no message.
  const isEmpty = useSelected(
    keeper.draft,
    (draft) => isBlank(draft) || commandsFor(draft.text, commands).length > 0,
  );
  const busyChat = target.chat?.status === 'idle' ? null : target.chat;
  function send(delivery: Delivery): void {
    void sendDraft(keeper, target, delivery);
    focusComposer();
  }
  return (
    <>
      {busyChat && !isEmpty && (
        <Tooltip label="Give this to the model at its next step" keys="Mod+Enter">
          <Button size="sm" onClick={() => send('steer')}>
            Steer
          </Button>
        </Tooltip>
      )}
      {!(busyChat && isEmpty) && (
        <IconButton
          label={busyChat ? 'Queue for after this turn' : 'Send'}
          keys="Enter"
          icon={ArrowUp}
          variant="primary"
          disabled={isEmpty}
          onClick={() => send('queue')}
        />
      )}
      {busyChat && (
        <IconButton
          label="Stop"
          icon={Square}
          variant="secondary"
          className="[&>svg]:size-3 [&>svg]:fill-current"
          // The second click of a double click on Send would land here.
          onClick={(event) => event.detail < 2 && stopTurn(busyChat.id)}
        />
      )}
    </>
  );
}
