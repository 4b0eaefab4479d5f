import { type ClipboardEvent, type KeyboardEvent, type ReactNode } from 'react';
import { useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { isDeepLink } from '../../contracts/link.ts';
import { hasModifier, isComposing } from '../lib/keyboard.ts';
import { useSelected } from '../lib/store.ts';
import { followPastedLink } from '../links/open-link.tsx';
import { attachFiles } from './attach.ts';
import type { DraftKeeper } from './drafts.ts';
import { COMPOSER_ID, focusComposer } from './focus.ts';
import { useMentions } from './mentions.ts';
import { stopTurn } from './send-buttons.tsx';
import { sendDraft } from './send.ts';
import { commandsFor, type SlashCommand } from './slash-commands.tsx';
import { MENU_ID, optionIdOf, SuggestionMenu } from './suggestion-menu.tsx';
import type { Target } from './target.ts';

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

function placeholderOf({ chat, model }: Target): string {
  if (chat && chat.status !== 'idle') return 'Queue a message';
  return model ? 'Message' : 'Type /tool to call a tool';
}

interface MessageBoxProps {
  keeper: DraftKeeper;
  target: Target;
  commands: SlashCommand[];
}

/** The only part of a chat that renders on a keystroke. */
export function MessageBox({ keeper, target, commands }: MessageBoxProps): ReactNode {
  const text = useSelected(keeper.draft, (draft) => draft.text);
  const box = useRef<HTMLTextAreaElement>(null);
  const [step, setStep] = useState(0);
  const [isDismissed, setDismissed] = useState(false);
  const [caret, setCaret] = useState(0);
  const mentions = useMentions({ cwd: target.cwd, text, caret }, (written, at) => {
    flushSync(() => {
      keeper.change({ text: written });
      setCaret(at);
    });
    box.current?.setSelectionRange(at, at);
  });
  const slashes = commandsFor(text, commands).map((command) => ({
    name: `/${command.name}`,
    detail: command.label,
    icon: command.icon,
    choose: () => choose(command),
  }));
  const isMentioning = mentions.length > 0;
  const offered = isDismissed ? [] : isMentioning ? mentions : slashes;
  const active = offered.at(step % offered.length);
  useEffect(() => {
    // A draft that comes back is written on from its end.
    box.current?.setSelectionRange(box.current.value.length, box.current.value.length);
    // A chat may open while the person is already at work in the queue.
    if (!document.activeElement?.closest('aside, [role=dialog]')) focusComposer();
  }, []);

  function choose(command: SlashCommand): void {
    const words = text.slice(command.name.length + 1).trim();
    keeper.change({ text: '' });
    if (words && command.runWith) command.runWith(words);
    else command.run();
  }

  function actionFor(event: KeyboardEvent): (() => unknown) | undefined {
    const { key, shiftKey } = event;
    if (shiftKey) return undefined;
    if (active) {
      const move = STEPS[key];
      if (move) return () => setStep(step + move);
      if (key === 'Escape') return () => setDismissed(true);
      return key === 'Enter' || key === 'Tab' ? active.choose : undefined;
    }
    const { chat } = target;
    if (key === 'Escape' && chat?.status === 'running') return () => stopTurn(chat.id);
    if (key !== 'Enter') return undefined;
    return () => sendDraft(keeper, target, hasModifier(event) ? 'steer' : 'queue');
  }

  function paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData.getData('text/plain').trim();
    // Beside other words, a link is something to talk about.
    if (text === '' && isDeepLink(pasted) && !/\s/.test(pasted)) {
      event.preventDefault();
      return followPastedLink(pasted);
    }
    const { files, types } = event.clipboardData;
    // Office programs copy a picture of the text along with it.
    if (files.length === 0 || (types.includes('text/plain') && types.includes('text/html'))) return;
    event.preventDefault();
    void attachFiles(keeper, [...files]);
  }

  return (
    <>
      {active && (
        <SuggestionMenu
          label={isMentioning ? 'Files' : 'Commands'}
          suggestions={offered}
          active={active}
        />
      )}
      <textarea
        ref={box}
        id={COMPOSER_ID}
        aria-label="Message"
        aria-controls={active && MENU_ID}
        aria-activedescendant={active && optionIdOf(offered.indexOf(active))}
        placeholder={placeholderOf(target)}
        className="field-sizing-content max-h-[35vh] min-w-0 flex-1 resize-none px-1 py-0.5 text-base leading-6 outline-none"
        value={text}
        onChange={(event) => {
          keeper.change({ text: event.target.value });
          setCaret(event.target.selectionStart);
          setStep(0);
          setDismissed(false);
        }}
        onSelect={(event) => setCaret(event.currentTarget.selectionStart)}
        onPaste={paste}
        onKeyDown={(event) => {
          const action = isComposing(event.nativeEvent) ? undefined : actionFor(event);
          if (!action) return;
          event.preventDefault();
          action();
        }}
      />
    </>
  );
}
