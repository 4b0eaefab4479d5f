// What passes between Electron's main process and its preload script.
import type { DesktopBridge } from './desktop.ts';

/** Each is an IPC channel of the same name. */
export type BridgeCalls = Omit<DesktopBridge, 'onCommand' | 'server'>;

/** Electron rewrites the message of a thrown error, so a failure travels as a value. */
export type BridgeReply<Value> = { value: Value } | { error: string };

export const COMMAND_CHANNEL = 'command';

/** Tells the preload script of a remote server's window which server that is. */
export const SERVER_ARGUMENT = '--goosefactory-server=';
