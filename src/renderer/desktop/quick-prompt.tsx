import { type KeyboardEvent, type ReactNode, useMemo } from 'react';
import { messageOf } from '../../client/errors.ts';
import type { DesktopBridge } from '../../contracts/desktop.ts';
import { MODE_LABELS } from '../../contracts/permission.ts';
import { useSettings } from '../api/config.ts';
import { startChat } from '../chat/start-chat.ts';
import { postMessage } from '../composer/send.ts';
import { shortenPath } from '../lib/format.ts';
import { hasModifier, isComposing } from '../lib/keyboard.ts';
import { preference } from '../lib/preferences.ts';
import { useStore } from '../lib/store.ts';
import { useAction } from '../lib/use-action.ts';
import { Keys } from '../ui/keys.tsx';
import { remoteHost } from './backends.ts';

export default function QuickPrompt({ bridge }: { bridge: DesktopBridge }): ReactNode {
  // The window closes when it loses focus, and what was typed is there the next time.
  const typed = useMemo(() => preference<string>('quickPrompt', ''), []);
  const text = useStore(typed);
  const { data: settings, error } = useSettings();
  const action = useAction();

  async function send(isShown: boolean): Promise<void> {
    const chatId = await startChat({}, (id) => postMessage(id, { text, files: [] }, 'queue'));
    typed.set('');
    await bridge.closeQuickPrompt(isShown ? chatId : undefined);
  }

  function handleKey(event: KeyboardEvent): void {
    if (isComposing(event.nativeEvent)) return;
    if (event.key === 'Escape') return void bridge.closeQuickPrompt();
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    // With no model, the chat says what to do, so it must be seen.
    const isShown = !hasModifier(event) || settings?.model === null;
    if (text.trim()) action.run(() => send(isShown));
  }

  const failure = action.error ?? (error && messageOf(error));
  const facts = settings && [
    remoteHost,
    shortenPath(settings.cwd, settings.home),
    MODE_LABELS[settings.mode].name,
    settings.model ?? 'No model yet',
  ];
  return (
    <main
      aria-label="Quick prompt"
      className="flex h-full flex-col border border-line-strong bg-raised"
    >
      <textarea
        autoFocus
        aria-label="Message"
        placeholder="What needs doing?"
        readOnly={action.isBusy}
        className="min-h-0 flex-1 resize-none px-4 py-3.5 text-lg outline-none"
        value={text}
        onChange={(event) => typed.set(event.target.value)}
        onKeyDown={handleKey}
      />
      {failure && (
        <p role="alert" className="px-4 pb-2 text-xs text-danger">
          {failure}
        </p>
      )}
      <div className="flex h-9 shrink-0 items-center gap-1.5 border-t bg-sidebar px-4 text-xs whitespace-nowrap text-muted">
        <span className="mr-auto truncate">{facts?.filter(Boolean).join(' · ')}</span>
        <Keys keys="Enter" /> <span className="mr-2">open</span>
        <Keys keys="Mod+Enter" /> in the background
      </div>
    </main>
  );
}
