import type { DesktopCommand } from '../../contracts/desktop.ts';
import { desktop } from '../api/session.ts';
import { openBackends } from '../desktop/backends.ts';
import { hasModifier, isComposing, isTextField } from '../lib/keyboard.ts';
import { openIfLink, showLinkRefusal, showLinkTarget } from '../links/open-link.tsx';
import { focusQueue } from '../queue/focus.ts';
import { showKeys, startNewChat, windowCommands } from './actions.tsx';
import { openPalette } from './palette.tsx';
import { navigate } from './router.ts';

function chordOf(event: KeyboardEvent): string | null {
  if (hasModifier(event)) {
    return event.altKey ? null : `Mod+${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`;
  }
  return isTextField(event.target) ? null : event.key;
}

function handleKey(event: KeyboardEvent): void {
  // Autofill sends a keydown that has no key.
  if (event.defaultPrevented || isComposing(event) || !event.key) return;
  const chord = chordOf(event);
  if (!chord || document.querySelector('[role=dialog]')) return;
  const run =
    chord === 'Mod+K' ? openPalette : windowCommands().find(({ keys }) => keys === chord)?.run;
  if (!run) return;
  event.preventDefault();
  run();
}

function obey(command: DesktopCommand): void {
  switch (command.type) {
    case 'new-chat':
      return startNewChat();
    case 'open-task':
      return navigate(`/task/${command.taskId}`);
    case 'focus-queue':
      return focusQueue();
    case 'open-settings':
      return navigate('/settings');
    case 'open-palette':
      return openPalette();
    case 'show-keys':
      return showKeys();
    case 'show-backends':
      return openBackends();
    case 'link-opened':
      return showLinkTarget(command.target);
    case 'link-refused':
      return showLinkRefusal(command.cause);
  }
}

/** A file dropped beside its target would replace the window. */
function ignoreFiles(event: DragEvent): void {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
}

/** Obeys the keyboard and the desktop's menus. Returns the way to stop. */
export function followCommands(): () => void {
  const listening = new AbortController();
  addEventListener('keydown', handleKey, listening);
  addEventListener('paste', openIfLink, listening);
  addEventListener('dragover', ignoreFiles, listening);
  addEventListener('drop', ignoreFiles, listening);
  const stopObeying = desktop?.onCommand(obey);
  return () => {
    listening.abort();
    stopObeying?.();
  };
}
