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

export const QUICK_PROMPT_ROUTE = '/quick-prompt';

/** SHA-256, as Node's `fingerprint256` writes it. */
export const Fingerprint = z
  .string()
  .regex(/^([0-9A-F]{2}:){31}[0-9A-F]{2}$/, 'That is no SHA-256 fingerprint.');

/** `Mod` is Ctrl, or Cmd on a Mac. Without it or Alt, the keys would be lost to typing everywhere. */
export const Shortcut = z
  .string()
  .regex(
    /^(?=Mod|Alt)(Mod\+)?(Alt\+)?(Shift\+)?([A-Z\d]|Space|F([1-9]|1\d|2[0-4]))$/,
    'A shortcut is Ctrl, Cmd or Alt with a letter, a digit, Space or an F key.',
  );

export const DesktopSettingsChange = z
  .object({ keepsAwake: z.boolean(), quickPromptKeys: Shortcut.nullable() })
  .partial();
export type DesktopSettingsChange = z.infer<typeof DesktopSettingsChange>;

export interface DesktopSettings extends Required<DesktopSettingsChange> {
  /** Another program held the quick prompt's keys at the start. */
  areKeysTaken: boolean;
}

export interface RemoteServer {
  /** Its origin. */
  url: string;
  fingerprint: string;
}

/** What a server shows now, and what was confirmed for it before. */
export interface ServerCertificate extends RemoteServer {
  pinned: string | null;
}

export const NewServer = z.object({
  url: z.string().max(2000),
  fingerprint: Fingerprint,
  /** Empty keeps the key that the server has. */
  apiKey: z
    .string()
    .trim()
    .regex(/^(gfk_[!-~]{1,400})?$/, 'An API key begins with gfk_ and has no spaces.'),
});
export type NewServer = z.infer<typeof NewServer>;

/** What a menu, the tray, a notification or a link asks a window to do. */
export type DesktopCommand =
  | { type: 'new-chat' }
  | { type: 'open-task'; taskId: string }
  | { type: 'focus-queue' }
  | { type: 'open-settings' }
  | { type: 'open-palette' }
  | { type: 'show-keys' }
  | { type: 'show-backends' }
  | { type: 'link-opened'; target: LinkTarget }
  | { type: 'link-refused'; cause: string };

/** `window.goosefactory`, present only in Electron. */
export interface DesktopBridge {
  /** The origin of the remote server that this window shows. Null for this computer's backend. */
  server: string | null;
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
  /** With an argument, it changes them. */
  settings(change?: DesktopSettingsChange): Promise<DesktopSettings>;
  /** Closes the window that calls, and shows the chat that it began, if one is given. */
  closeQuickPrompt(chatId?: string): Promise<void>;
  listServers(): Promise<RemoteServer[]>;
  /** Reads the certificate at an address, for the person to confirm. It sends nothing. */
  inspectServer(address: string): Promise<ServerCertificate>;
  /** Pins the fingerprint, keeps the key, and opens the server's window. */
  addServer(server: NewServer): Promise<void>;
  /** Shows a window of that server, or with null of this computer's backend. */
  openServer(url: string | null): Promise<void>;
  forgetServer(url: string): Promise<void>;
  /** Commands sent before the first listener are kept for it. Returns the way to stop. */
  onCommand(listener: (command: DesktopCommand) => void): () => void;
}
