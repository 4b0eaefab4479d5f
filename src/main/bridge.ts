import { BrowserWindow, dialog, ipcMain, type IpcMainInvokeEvent } from 'electron';
import * as z from 'zod';
import { messageOf } from '../client/errors.ts';
import type { BridgeCalls, BridgeReply } from '../contracts/bridge.ts';
import type { Connection } from './backend/connection.ts';
import { opensGooseLinks, setOpensGooseLinks } from './links/schemes.ts';
import { isWindowPage } from './security/addresses.ts';
import type { Windows } from './windows/windows.ts';

const Folder = z.string('The folder to start at must be a path.').max(4096);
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

export function serveBridge(connection: Connection, windows: Windows): void {
  const handlers: Handlers = {
    connect: () => connection.accessForWindow(),
    async chooseFolder(window, startAt) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title: 'Choose a folder',
        defaultPath: Folder.parse(startAt),
        properties: ['openDirectory', 'createDirectory'],
      });
      return canceled ? null : (filePaths[0] ?? null);
    },
    openWindow: async (_window, route) => void windows.open(Route.parse(route)),
    async opensGooseLinks(_window, wanted) {
      if (wanted !== undefined) await setOpensGooseLinks(z.boolean().parse(wanted));
      return opensGooseLinks();
    },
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
