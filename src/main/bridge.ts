import { BrowserWindow, dialog, ipcMain, type IpcMainInvokeEvent } from 'electron';
import * as z from 'zod';
import { messageOf } from '../client/errors.ts';
import type { BridgeCalls, BridgeReply } from '../contracts/bridge.ts';
import { opensGooseLinks, setOpensGooseLinks } from './links/schemes.ts';
import { type Place, placeOf } from './places.ts';
import type { Preferences } from './preferences.ts';
import type { RemoteServers } from './remote/servers.ts';
import { isWindowPage } from './security/addresses.ts';
import type { Windows } from './windows/windows.ts';

const Folder = z.string('The folder to start at must be a path.').max(4096);
const Address = z.string('An address is text.').max(2000);
const Route = z.string().regex(/^\/[\w/-]{0,200}$/, 'A route is a path such as /chat/ID.');

type Handlers = {
  [Name in keyof BridgeCalls]: (
    window: BrowserWindow,
    argument: unknown,
  ) => ReturnType<BridgeCalls[Name]>;
};

/** Only our own page, at the top of a window, may call. */
function callerOf({ sender, senderFrame }: IpcMainInvokeEvent): BrowserWindow {
  const window = BrowserWindow.fromWebContents(sender);
  if (window && senderFrame?.parent === null && isWindowPage(senderFrame.url)) return window;
  throw new Error('This page may not use the desktop.');
}

function explain(error: unknown): string {
  return messageOf(error instanceof z.ZodError ? error.issues[0]?.message : error);
}

function placeShownIn({ webContents }: BrowserWindow): Place {
  return placeOf(webContents.session);
}

export function serveBridge(
  windows: Windows,
  servers: RemoteServers,
  preferences: Preferences,
): void {
  const handlers: Handlers = {
    connect: (window) => placeShownIn(window).connection.accessForWindow(),
    async chooseFolder(window, startAt) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title: 'Choose a folder',
        defaultPath: Folder.parse(startAt),
        properties: ['openDirectory', 'createDirectory'],
      });
      return canceled ? null : (filePaths[0] ?? null);
    },
    openWindow: async (window, route) =>
      void windows.open(Route.parse(route), placeShownIn(window)),
    async opensGooseLinks(_window, wanted) {
      if (wanted !== undefined) await setOpensGooseLinks(z.boolean().parse(wanted));
      return opensGooseLinks();
    },
    async settings(_window, change) {
      if (change !== undefined) preferences.change(change);
      return preferences.read();
    },
    async closeQuickPrompt(window, given) {
      const place = placeShownIn(window);
      const chatId = z.uuid().optional().parse(given);
      window.close();
      if (chatId) windows.send({ type: 'link-opened', target: { kind: 'chat', chatId } }, place);
    },
    listServers: async () => servers.list(),
    inspectServer: (_window, address) => servers.inspect(Address.parse(address)),
    addServer: (_window, server) => servers.add(server),
    async openServer(_window, url) {
      if (url === null) windows.reveal(windows.local);
      else servers.open(Address.parse(url));
    },
    forgetServer: (_window, url) => servers.forget(Address.parse(url)),
  };
  for (const [name, handle] of Object.entries(handlers)) {
    ipcMain.handle(name, async (event, argument: unknown): Promise<BridgeReply<unknown>> => {
      try {
        return { value: await handle(callerOf(event), argument) };
      } catch (error) {
        return { error: explain(error) };
      }
    });
  }
}
