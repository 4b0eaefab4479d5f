import * as z from 'zod';
import type { LinkTarget } from './link.ts';

/** Where Electron serves the renderer. It stays the same when the backend restarts. */
export const DESKTOP_ORIGIN = 'app://goosefactory';

/** The first line that `serve --json` prints. */
export const Announcement = z.object({
  url: z.string(),
  fingerprint: z.string().nullable(),
  openUrl: z.string().nullable(),
});
export type Announcement = z.infer<typeof Announcement>;

/** What a menu, the tray, a notification or a link asks a window to do. */
export type DesktopCommand =
  | { type: 'new-chat' }
  | { type: 'open-task'; taskId: string }
  | { type: 'focus-queue' }
  | { type: 'open-settings' }
  | { type: 'open-palette' }
  | { type: 'show-keys' }
  | { type: 'link-opened'; target: LinkTarget }
  | { type: 'link-refused'; cause: string };

/** `window.goosefactory`, present only in Electron. */
export interface DesktopBridge {
  /**
   * The backend's origin and a short-lived token. It waits while the backend starts, and rejects
   * with the cause if it cannot. Ask again after a 401 or a lost connection.
   */
  connect(): Promise<{ url: string; token: string }>;
  chooseFolder(startAt: string): Promise<string | null>;
  /** Opens another window at a route such as `/chat/ID`. */
  openWindow(route: string): Promise<void>;
  /** Whether `goose://` links from other programs open here. With an argument, it changes that. */
  opensGooseLinks(wanted?: boolean): Promise<boolean>;
  /** Commands sent before the first listener are kept for it. Returns the way to stop. */
  onCommand(listener: (command: DesktopCommand) => void): () => void;
}
