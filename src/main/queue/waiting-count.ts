import { app, BrowserWindow, Menu, nativeImage, Tray } from 'electron';
import { assetPath } from '../paths.ts';
import type { Place } from '../places.ts';
import type { Windows } from '../windows/windows.ts';

const HIGHEST_DRAWN = 9;

function describe(count: number): string {
  if (count === 0) return 'Nothing is waiting';
  return count === 1 ? '1 decision is waiting' : `${count} decisions are waiting`;
}

/** Only macOS puts text beside a tray icon, so elsewhere the number is in the picture. */
function iconFor(count: number): string {
  if (process.platform === 'darwin') return assetPath('tray/gooseTemplate.png');
  return assetPath(`tray/${count > HIGHEST_DRAWN ? 'many' : count}.png`);
}

/** The tray icon, and the badge on the dock or the taskbar. */
export class WaitingCount {
  readonly #windows: Windows;
  readonly #tray = new Tray(iconFor(0));
  readonly #byPlace = new Map<Place, number>();
  #count = 0;

  constructor(windows: Windows) {
    this.#windows = windows;
    // On macOS a click opens the menu.
    if (process.platform !== 'darwin') this.#tray.on('click', () => windows.reveal());
    app.on('browser-window-created', (_event, window) => this.#markTaskbar(window));
    this.#draw();
  }

  show(place: Place, waiting: number): void {
    if (waiting > 0) this.#byPlace.set(place, waiting);
    else this.#byPlace.delete(place);
    const count = [...this.#byPlace.values()].reduce((sum, each) => sum + each, 0);
    if (count === this.#count) return;
    this.#count = count;
    this.#draw();
  }

  #draw(): void {
    const count = this.#count;
    this.#tray.setImage(iconFor(count));
    this.#tray.setToolTip(`${app.name}: ${describe(count)}`);
    this.#tray.setContextMenu(this.#menu());
    if (process.platform === 'darwin') this.#tray.setTitle(count > 0 ? String(count) : '');
    if (process.platform !== 'win32') app.setBadgeCount(count);
    for (const window of BrowserWindow.getAllWindows()) this.#markTaskbar(window);
  }

  #markTaskbar(window: BrowserWindow): void {
    if (process.platform !== 'win32') return;
    const overlay = this.#count > 0 ? nativeImage.createFromPath(iconFor(this.#count)) : null;
    window.setOverlayIcon(overlay, describe(this.#count));
  }

  #menu(): Menu {
    const windows = this.#windows;
    return Menu.buildFromTemplate([
      {
        label: describe(this.#count),
        enabled: this.#count > 0,
        click: () => windows.send({ type: 'focus-queue' }, [...this.#byPlace.keys()][0]),
      },
      { type: 'separator' },
      { label: `Open ${app.name}`, click: () => windows.reveal() },
      { label: 'New Chat', click: () => windows.send({ type: 'new-chat' }) },
      { type: 'separator' },
      { role: 'quit' },
    ]);
  }
}
