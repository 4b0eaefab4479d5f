import { join } from 'node:path';
import { app, BrowserWindow, screen } from 'electron';
import { COMMAND_CHANNEL } from '../../contracts/bridge.ts';
import type { DesktopCommand } from '../../contracts/desktop.ts';
import { type Place, placeOf } from '../places.ts';
import { offerContextMenu } from './context-menu.ts';
import { loadPage, pageOptions } from './page.ts';
import { type Bounds, centredIn, fitInto, type Placement, SMALLEST } from './placement.ts';
import { readPlacement, writePlacement } from './placement.ts';

const CASCADE_PIXELS = 28;
const SAVE_AFTER_MS = 300;
const SHORTEST_RELOAD_GAP_MS = 5000;

function createWindow(bounds: Bounds, place: Place): BrowserWindow {
  return new BrowserWindow({
    ...fitInto(screen.getDisplayMatching(bounds).workArea, bounds),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    ...pageOptions(place),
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

function nameAfter(window: BrowserWindow, server: string): void {
  window.on('page-title-updated', (event, title) => {
    event.preventDefault();
    window.setTitle(`${title} on ${new URL(server).host}`);
  });
}

export class Windows {
  readonly #placementFile = join(app.getPath('userData'), 'window.json');
  /** The one that was used last comes last. */
  readonly #open = new Set<BrowserWindow>();
  readonly local: Place;
  #latestPlace: Place;

  constructor(local: Place) {
    this.local = this.#latestPlace = local;
  }

  /** That of the window that was used last, even if it is closed. */
  get latestPlace(): Place {
    return this.#latestPlace;
  }

  hasFocus(place: Place): boolean {
    return this.#at(place).some((window) => window.isFocused());
  }

  open(route = '/', place = this.#latestPlace): BrowserWindow {
    const { bounds, isMaximized } = this.#nextPlacement();
    const window = createWindow(bounds, place);
    if (isMaximized) window.maximize();
    this.#open.add(window);
    this.#use(window);
    window.on('focus', () => this.#use(window));
    // Closing takes a while, and a command sent to the window meanwhile is lost or crashes us.
    window.on('close', () => this.#open.delete(window));
    window.webContents.on('destroyed', () => this.#open.delete(window));
    this.#rememberPlacement(window);
    offerContextMenu(window);
    reloadAfterCrash(window);
    if (place.server) nameAfter(window, place.server);
    loadPage(window, route);
    return window;
  }

  /** Brings the place's last window to the front, or opens one. */
  reveal(place = this.#latestPlace): BrowserWindow {
    const window = this.#at(place).at(-1) ?? this.open('/', place);
    this.#use(window);
    if (window.isMinimized()) window.restore();
    window.show();
    return window;
  }

  /** Closes the place's windows, and shows this computer's. */
  leave(place: Place): void {
    this.reveal(this.local);
    for (const window of this.#at(place)) {
      this.#open.delete(window);
      window.close();
    }
  }

  send(command: DesktopCommand, place?: Place): void {
    const { webContents } = this.reveal(place);
    const deliver = (): void => webContents.send(COMMAND_CHANNEL, command);
    if (webContents.isLoading()) webContents.once('did-stop-loading', deliver);
    else deliver();
  }

  #at({ session }: Place): BrowserWindow[] {
    return [...this.#open].filter(({ webContents }) => webContents.session === session);
  }

  #use(window: BrowserWindow): void {
    if (!this.#open.delete(window)) return;
    this.#open.add(window);
    this.#latestPlace = placeOf(window.webContents.session);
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
