import { AppWindow, Cpu, Inbox, Keyboard, ListChecks, PanelLeft, PanelRight } from 'lucide-react';
import {
  CalendarClock,
  Link,
  MessageSquareShare,
  MonitorCloud,
  Plus,
  ShieldCheck,
  SquarePen,
  SunMoon,
  TextCursorInput,
} from 'lucide-react';
import { desktop } from '../api/session.ts';
import { focusComposer } from '../composer/focus.ts';
import { openBackends } from '../desktop/backends.ts';
import type { Command } from '../lib/command.ts';
import type { Store } from '../lib/store.ts';
import { askForLink } from '../links/open-link.tsx';
import { focusQueue } from '../queue/focus.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { KeysDialog } from './keys-dialog.tsx';
import { offeredPages } from './pages.ts';
import { panes } from './panes.ts';
import { navigate } from './router.ts';
import { theme, THEMES } from './theme.ts';

export function startNewChat(): void {
  navigate('/');
  focusComposer();
}

export function showKeys(): void {
  showDialog((close) => <KeysDialog commands={windowCommands()} onClose={close} />);
}

async function askForPipeline(): Promise<void> {
  (await import('../pipelines/new-pipeline-dialog.tsx')).openNewPipeline();
}

async function askForSharedChat(): Promise<void> {
  (await import('../chat/sharing.tsx')).askForShared();
}

const toggle = (isOpen: Store<boolean>) => (): void => isOpen.set(!isOpen.get());
const goTo = (path: string) => (): void => navigate(path);

function desktopCommands(): Command[] {
  const bridge = desktop;
  if (!bridge) return [];
  return [
    { label: 'New window', icon: AppWindow, run: () => toastFailure(bridge.openWindow('/')) },
    { label: 'Connect to a remote backend', icon: MonitorCloud, run: openBackends },
  ];
}

/** What can be done from any screen. Those with keys are also its shortcuts. */
export function windowCommands(): Command[] {
  return [
    { label: 'New chat', icon: SquarePen, keys: 'Mod+Shift+O', run: startNewChat },
    { label: 'Go to the queue', icon: Inbox, keys: 'Mod+J', run: focusQueue },
    { label: 'Go to the message box', icon: TextCursorInput, keys: 'Mod+I', run: focusComposer },
    ...offeredPages().map(({ name, label, icon, keys }) => ({
      label,
      icon,
      keys,
      run: goTo(`/${name}`),
    })),
    { label: 'Settings: models', icon: Cpu, run: goTo('/settings/models') },
    { label: 'Settings: permissions', icon: ShieldCheck, run: goTo('/settings/permissions') },
    { label: 'Settings: rules', icon: ListChecks, run: goTo('/settings/rules') },
    { label: 'Schedules', icon: CalendarClock, run: goTo('/recipes/schedules') },
    { label: 'New pipeline', icon: Plus, run: () => toastFailure(askForPipeline()) },
    { label: 'Open a link', icon: Link, run: askForLink },
    {
      label: 'Open a shared chat',
      icon: MessageSquareShare,
      run: () => toastFailure(askForSharedChat()),
    },
    ...desktopCommands(),
    {
      label: 'Show or hide the sidebar',
      icon: PanelLeft,
      keys: 'Mod+B',
      run: toggle(panes.sidebar.isOpen),
    },
    { label: 'Show or hide the queue', icon: PanelRight, run: toggle(panes.queue.isOpen) },
    ...THEMES.map(({ value }) => ({
      label: `Use the ${value} theme`,
      icon: SunMoon,
      run: () => theme.set(value),
    })),
    { label: 'Keyboard shortcuts', icon: Keyboard, keys: '?', run: showKeys },
  ];
}
