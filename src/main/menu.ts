import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { DesktopCommand } from '../contracts/desktop.ts';
import { assetPath } from './paths.ts';
import type { QuickPrompt } from './quick-prompt.ts';
import type { Updates } from './updates/updates.ts';
import type { Windows } from './windows/windows.ts';

const SEPARATOR: Item = { type: 'separator' };

function template(windows: Windows, quickPrompt: QuickPrompt, updates?: Updates): Item[] {
  const isMac = process.platform === 'darwin';
  const command = (label: string, accelerator: string, sent: DesktopCommand): Item => ({
    label,
    accelerator,
    click: () => windows.send(sent),
  });
  const settings = command('Settings…', 'CmdOrCtrl+,', { type: 'open-settings' });
  const updating: Item[] = updates
    ? [{ label: 'Check for Updates…', click: () => void updates.checkNow() }]
    : [];
  const application: Item = {
    label: app.name,
    submenu: [
      { role: 'about' },
      ...updating,
      SEPARATOR,
      settings,
      SEPARATOR,
      { role: 'services' },
      SEPARATOR,
      { role: 'hide' },
      { role: 'hideOthers' },
      { role: 'unhide' },
      SEPARATOR,
      { role: 'quit' },
    ],
  };
  const onMac = (...items: Item[]): Item[] => (isMac ? items : []);
  const elsewhere = (...items: Item[]): Item[] => (isMac ? [] : items);

  return [
    ...onMac(application),
    {
      label: '&File',
      submenu: [
        command('New Chat', 'CmdOrCtrl+N', { type: 'new-chat' }),
        { label: 'New Window', accelerator: 'CmdOrCtrl+Shift+N', click: () => windows.open() },
        { id: 'quick-prompt', label: 'Quick Prompt', click: () => quickPrompt.toggle() },
        { label: 'Backends…', click: () => windows.send({ type: 'show-backends' }) },
        ...elsewhere(SEPARATOR, settings),
        SEPARATOR,
        { role: 'close' },
        ...elsewhere({ role: 'quit' }),
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        command('Command Palette…', 'CmdOrCtrl+K', { type: 'open-palette' }),
        command('Decisions', 'CmdOrCtrl+J', { type: 'focus-queue' }),
        SEPARATOR,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        SEPARATOR,
        { role: 'reload' },
        { role: 'toggleDevTools' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        command('Keyboard Shortcuts', 'CmdOrCtrl+/', { type: 'show-keys' }),
        ...elsewhere(...updating, { role: 'about' }),
      ],
    },
  ];
}

export function installMenu(windows: Windows, quickPrompt: QuickPrompt, updates?: Updates): void {
  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: app.getVersion(),
    iconPath: assetPath('icon.png'),
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template(windows, quickPrompt, updates)));
}
