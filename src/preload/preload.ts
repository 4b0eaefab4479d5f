import { contextBridge, ipcRenderer } from 'electron';
import { type BridgeCalls, type BridgeReply, COMMAND_CHANNEL } from '../contracts/bridge.ts';
import type { DesktopBridge, DesktopCommand } from '../contracts/desktop.ts';

const listeners = new Set<(command: DesktopCommand) => void>();
const unheard: DesktopCommand[] = [];

function deliver(command: DesktopCommand): void {
  if (listeners.size === 0) unheard.push(command);
  for (const listener of listeners) listener(command);
}

async function call<Value>(name: keyof BridgeCalls, argument?: string | boolean): Promise<Value> {
  const reply: BridgeReply<Value> = await ipcRenderer.invoke(name, argument);
  if ('error' in reply) throw new Error(reply.error);
  return reply.value;
}

const bridge: DesktopBridge = {
  connect: () => call('connect'),
  chooseFolder: (startAt) => call('chooseFolder', startAt),
  openWindow: (route) => call('openWindow', route),
  opensGooseLinks: (wanted) => call('opensGooseLinks', wanted),
  onCommand(listener) {
    listeners.add(listener);
    unheard.splice(0).forEach(deliver);
    return () => void listeners.delete(listener);
  },
};

ipcRenderer.on(COMMAND_CHANNEL, (_event, command: DesktopCommand) => deliver(command));
contextBridge.exposeInMainWorld('goosefactory', bridge);
