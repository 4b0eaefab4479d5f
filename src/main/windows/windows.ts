import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import { COMMAND_CHANNEL } from '../../contracts/bridge.ts';
import type { DesktopCommand } from '../../contracts/desktop.ts';
import { assetPath, PRELOAD_SCRIPT } from '../paths.ts';
import { WINDOW_PAGE } from '../security/addresses.ts';
import { offerContextMenu } from './context-menu.ts';
import { type Bounds, centredIn, fitInto, type Placement, SMALLEST } from './placement.ts';
import { readPlacement, writePlacement } from './placement.ts';

const CASCADE_PIXELS = 28;
const SAVE_AFTER_MS = 300;
const SHORTEST_RELOAD_GAP_MS = 5000;

function createWindow(bounds: Bounds): BrowserWindow {
  return new BrowserWindow({
    ...fitInto(screen.getDisplayMatching(bounds).workArea, bounds),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    title: app.name,
    icon: assetPath('icon.png'),
    // The page's own canvas, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#131417' : '#ffffff',
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: process.platform === 'darwin',
    },
  });
}

/** A page that crashes again at once is left for the person to reload. */
function reloadAfterCrash({ webContents }: BrowserWindow): void {
  let lastCrash = 0;
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    // Chromium is still tearing the old page down during this event.
    const reload = (): void => void (webContents.isDestroyed() || webContents.reload());
    if (Date.now() - lastCrash > SHORTEST_RELOAD_GAP_MS) setImmediate(reload);
    lastCrash = Date.now();
  });
}

export class Windows {
  readonly #placementFile = join(app.getPath('userData'), 'window.json');
  /** The one that was used last comes last. */
  readonly #open = new Set<BrowserWindow>();

  get hasFocus(): boolean {
    return [...this.#open].some((window) => window.isFocused());
  }

  open(route = '/'): BrowserWindow {
    const { bounds, isMaximized } = this.#nextPlacement();
    const window = createWindow(bounds);
    if (isMaximized) window.maximize();
    this.#open.add(window);
    window.on('focus', () => this.#open.delete(window) && this.#open.add(window));
    // Closing takes a while, and a command sent to the window meanwhile is lost or crashes us.
    window.on('close', () => this.#open.delete(window));
    window.webContents.on('destroyed', () => this.#open.delete(window));
    this.#rememberPlacement(window);
    offerContextMenu(window);
    reloadAfterCrash(window);
    window.loadURL(`${WINDOW_PAGE}#${route}`).catch((error: unknown) => {
      if (!window.isDestroyed()) console.error('The window could not load.', error);
    });
    return window;
  }

  /** Brings the last window to the front, or opens one. */
  reveal(): BrowserWindow {
    const window = this.#latest ?? this.open();
    if (window.isMinimized()) window.restore();
    window.show();
    return window;
  }

  send(command: DesktopCommand): void {
    const { webContents } = this.reveal();
    const deliver = (): void => webContents.send(COMMAND_CHANNEL, command);
    if (webContents.isLoading()) webContents.once('did-stop-loading', deliver);
    else deliver();
  }

  get #latest(): BrowserWindow | undefined {
    return [...this.#open].at(-1);
  }

  #nextPlacement(): Placement {
    if (this.#latest) {
      const { x, y, ...size } = this.#latest.getNormalBounds();
      const bounds = { x: x + CASCADE_PIXELS, y: y + CASCADE_PIXELS, ...size };
      return { bounds, isMaximized: false };
    }
    const bounds = centredIn(screen.getPrimaryDisplay().workArea);
    return readPlacement(this.#placementFile) ?? { bounds, isMaximized: false };
  }

  /** Saves after each change too, since the app may be killed. */
  #rememberPlacement(window: BrowserWindow): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const save = (): void => {
      const placement = { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() };
      writePlacement(this.#placementFile, placement);
    };
    const saveSoon = (): void => {
      clearTimeout(timer);
      timer = setTimeout(save, SAVE_AFTER_MS);
    };
    window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
    window.on('closed', () => clearTimeout(timer));
  }
}
