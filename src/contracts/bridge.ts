// What passes between Electron's main process and its preload script.
import type { DesktopBridge } from './desktop.ts';

/** Each is an IPC channel of the same name. */
export type BridgeCalls = Omit<DesktopBridge, 'onCommand'>;

/** Electron rewrites the message of a thrown error, so a failure travels as a value. */
export type BridgeReply<Value> = { value: Value } | { error: string };

export const COMMAND_CHANNEL = 'command';
