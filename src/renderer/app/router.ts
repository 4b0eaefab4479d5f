import { createStore, useStore } from '../lib/store.ts';

export type Route =
  | { screen: 'chat'; chatId: string | null }
  | { screen: 'task'; taskId: string }
  | { screen: 'page'; name: string; section: string | undefined };

function parseRoute(hash: string): Route {
  const [, screen, id] = hash.split('/');
  if (screen === 'chat' && id) return { screen, chatId: id };
  if (screen === 'task' && id) return { screen, taskId: id };
  if (screen && screen !== 'chat') return { screen: 'page', name: screen, section: id };
  return { screen: 'chat', chatId: null };
}

export const route = createStore(parseRoute(location.hash));
let knownHash = location.hash;

function readAddress(): void {
  if (location.hash === knownHash) return;
  knownHash = location.hash;
  route.set(parseRoute(knownHash));
}
addEventListener('hashchange', readAddress);

export function useRoute(): Route {
  return useStore(route);
}

/** Goes to a path such as `/chat/ID`. */
export function navigate(path: string, { replace = false } = {}): void {
  if (replace) location.replace(`#${path}`);
  else location.hash = path;
  readAddress();
}

export function chatIdOf(current: Route): string | null {
  return current.screen === 'chat' ? current.chatId : null;
}
