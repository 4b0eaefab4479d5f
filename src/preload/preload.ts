import { contextBridge, ipcRenderer } from 'electron';
import {
  type BridgeCalls,
  type BridgeReply,
  COMMAND_CHANNEL,
  SERVER_ARGUMENT,
} from '../contracts/bridge.ts';
import type { DesktopBridge, DesktopCommand } from '../contracts/desktop.ts';

const listeners = new Set<(command: DesktopCommand) => void>();
const unheard: DesktopCommand[] = [];

function deliver(command: DesktopCommand): void {
  if (listeners.size === 0) unheard.push(command);
  for (const listener of listeners) listener(command);
}

async function call<Value>(name: keyof BridgeCalls, argument?: unknown): Promise<Value> {
  const reply: BridgeReply<Value> = await ipcRenderer.invoke(name, argument);
  if ('error' in reply) throw new Error(reply.error);
  return reply.value;
}

const server = process.argv.find((word) => word.startsWith(SERVER_ARGUMENT));

const bridge: DesktopBridge = {
  server: server ? decodeURIComponent(server.slice(SERVER_ARGUMENT.length)) : null,
  connect: () => call('connect'),
  chooseFolder: (startAt) => call('chooseFolder', startAt),
  openWindow: (route) => call('openWindow', route),
  opensGooseLinks: (wanted) => call('opensGooseLinks', wanted),
  settings: (change) => call('settings', change),
  closeQuickPrompt: (chatId) => call('closeQuickPrompt', chatId),
  listServers: () => call('listServers'),
  inspectServer: (address) => call('inspectServer', address),
  addServer: (wanted) => call('addServer', wanted),
  openServer: (url) => call('openServer', url),
  forgetServer: (url) => call('forgetServer', url),
  onCommand(listener) {
    listeners.add(listener);
    unheard.splice(0).forEach(deliver);
    return () => void listeners.delete(listener);
  },
};

ipcRenderer.on(COMMAND_CHANNEL, (_event, command: DesktopCommand) => deliver(command));
contextBridge.exposeInMainWorld('goosefactory', bridge);
