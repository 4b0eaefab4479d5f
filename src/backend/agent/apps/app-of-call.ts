import type { Actor } from '../../../contracts/identity.ts';
import { AppError, notFound } from '../../base/errors.ts';
import type { AppServer } from '../../extensions/toolbox.ts';
import type { Agent } from '../agent.ts';
import { findCall } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { chatFor, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';

export interface AppKey {
  chatId: string;
  callId: string;
}

export interface CallApp {
  chat: ChatRow;
  extension: string;
  toolId: string;
  appUri: string | null;
  /** Absent while the model is still writing the call. */
  call: CallRow | undefined;
}

/** The call, and never a message from the app, says which server an app belongs to. */
export async function appOfCall(agent: Agent, actor: Actor, key: AppKey): Promise<CallApp> {
  const chat = await chatFor(agent.store.db, actor, key.chatId);
  // Before the store, since a draft goes only once its call is stored.
  const draft = agent.live.turnOf(chat.id)?.draftOf(key.callId);
  const stored = await findCall(agent.store.db, key.callId);
  const call = stored?.chatId === chat.id && stored.origin !== 'app' ? stored : undefined;
  const { extension, toolId, appUri = null } = call ?? draft ?? {};
  if (!extension || !toolId) throw notFound('call', key.callId);
  return { chat, extension, toolId, appUri, call };
}

export function storedCall({ call }: CallApp): CallRow {
  if (call) return call;
  throw new AppError('CONFLICT', "The app's own call is still being written.");
}

export async function withAppServer<Value>(
  agent: Agent,
  actor: Actor,
  key: AppKey,
  work: (server: AppServer, app: CallApp) => Promise<Value>,
): Promise<Value> {
  const app = await appOfCall(agent, actor, key);
  using server = agent.extensions.openAppServer(app.extension, app.chat.cwd, setupOf(app.chat));
  return await work(server, app);
}
