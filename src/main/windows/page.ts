import {
  app,
  type BrowserWindow,
  type BrowserWindowConstructorOptions,
  nativeTheme,
} from 'electron';
import { SERVER_ARGUMENT } from '../../contracts/bridge.ts';
import { assetPath, PRELOAD_SCRIPT } from '../paths.ts';
import type { Place } from '../places.ts';
import { WINDOW_PAGE } from '../security/addresses.ts';

/** What every window that shows our page is made with. */
export function pageOptions({ server, session }: Place): BrowserWindowConstructorOptions {
  return {
    title: app.name,
    icon: assetPath('icon.png'),
    // The page's own canvas, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#131417' : '#ffffff',
    webPreferences: {
      session,
      preload: PRELOAD_SCRIPT,
      additionalArguments: server ? [SERVER_ARGUMENT + encodeURIComponent(server)] : [],
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: process.platform === 'darwin',
    },
  };
}

export function loadPage(window: BrowserWindow, route: string): void {
  window.loadURL(`${WINDOW_PAGE}#${route}`).catch((error: unknown) => {
    if (!window.isDestroyed()) console.error('The window could not load.', error);
  });
}
