import { BrowserWindow, globalShortcut, screen } from 'electron';
import { QUICK_PROMPT_ROUTE } from '../contracts/desktop.ts';
import { offerContextMenu } from './windows/context-menu.ts';
import { loadPage, pageOptions } from './windows/page.ts';
import type { Windows } from './windows/windows.ts';

const SIZE = { width: 640, height: 168 };

function acceleratorOf(keys: string): string {
  return keys.replace('Mod', 'CommandOrControl');
}

/** A small window over whatever the person is doing. It exists only while it is shown. */
export class QuickPrompt {
  readonly #windows: Windows;
  #window: BrowserWindow | undefined;
  #keys: string | null = null;

  constructor(windows: Windows) {
    this.#windows = windows;
  }

  get keys(): string | null {
    return this.#keys;
  }

  /** False if another program holds the keys. The earlier ones then stay. */
  listenFor(keys: string | null): boolean {
    if (keys === this.#keys) return true;
    if (keys && !globalShortcut.register(acceleratorOf(keys), () => this.toggle())) return false;
    if (this.#keys) globalShortcut.unregister(acceleratorOf(this.#keys));
    this.#keys = keys;
    return true;
  }

  toggle(): void {
    if (this.#window) return this.#window.close();
    const { workArea } = screen.getDisplayNearestPoint(screen.getCursorScreenPoint());
    const window = (this.#window = new BrowserWindow({
      ...pageOptions(this.#windows.latestPlace),
      ...SIZE,
      x: workArea.x + Math.round((workArea.width - SIZE.width) / 2),
      y: workArea.y + Math.round(workArea.height / 4),
      frame: false,
      resizable: false,
      alwaysOnTop: true,
      skipTaskbar: true,
      // A panel shows over a full-screen app, and leaves our other windows where they are.
      ...(process.platform === 'darwin' && { type: 'panel' }),
    }));
    window.on('close', () => (this.#window = undefined));
    window.on('blur', () => window === this.#window && window.close());
    offerContextMenu(window);
    loadPage(window, QUICK_PROMPT_ROUTE);
  }
}
