import { isAbsolute } from 'node:path';
import type * as acp from '@agentclientprotocol/sdk';
import { ChatQuery } from '../../../contracts/chat.ts';
import type { Chat } from '../../../contracts/chat.ts';
import { Mode, MODE_LABELS } from '../../../contracts/permission.ts';
import { createChat, getChat, listChats, updateChat } from '../../agent/chats/chats.ts';
import { AppError, invalid, parseInput } from '../../base/errors.ts';
import type { ChatServer } from '../../extensions/toolbox.ts';
import type { Peer } from './peer.ts';
import { Session } from './session.ts';

const PAGE_SIZE = 50;

function byName(pairs: { name: string; value: string }[]): Record<string, string> {
  return Object.fromEntries(pairs.map(({ name, value }) => [name, value]));
}

function toChatServer(server: acp.McpServer): ChatServer {
  const { name } = server;
  if ('command' in server) {
    return {
      type: 'stdio',
      name,
      cmd: server.command,
      args: server.args,
      envs: byName(server.env),
    };
  }
  const type = server.type === 'sse' ? 'sse' : 'streamable_http';
  return { type, name, uri: server.url, headers: byName(server.headers) };
}

function requireAbsolute(cwd: string): void {
  if (!isAbsolute(cwd)) throw invalid('cwd', `cwd must be an absolute path, and is ${cwd}.`);
}

function modesOf({ mode }: Chat): acp.SessionModeState {
  const availableModes = Mode.options.map((id) => ({ id, ...MODE_LABELS[id] }));
  return { currentModeId: mode, availableModes };
}

/** The chats that one client has open. A session's id is its chat's. */
export class Sessions {
  readonly #peer: Peer;
  readonly #open = new Map<string, Session>();

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  find(sessionId: string): Session | undefined {
    return this.#open.get(sessionId);
  }

  get(sessionId: string): Session {
    const session = this.find(sessionId);
    if (session) return session;
    throw new AppError('NOT_FOUND', `The session ${sessionId} is not open. Load it first.`);
  }

  async create({ cwd, mcpServers }: acp.NewSessionRequest): Promise<acp.NewSessionResponse> {
    const { services, actor, setup } = this.#peer;
    requireAbsolute(cwd);
    const chat = await createChat(services, actor, { cwd }, { origin: 'acp', setup });
    this.#start(chat, mcpServers);
    return { sessionId: chat.id, modes: modesOf(chat) };
  }

  async load(request: acp.LoadSessionRequest): Promise<acp.LoadSessionResponse> {
    const { services, actor } = this.#peer;
    const { sessionId, cwd, mcpServers } = request;
    requireAbsolute(cwd);
    let chat = await getChat(services, actor, sessionId);
    // An open turn stays in the folder that its approvals were shown with.
    if (chat.cwd !== cwd && chat.status === 'idle') {
      chat = await updateChat(services, actor, sessionId, { cwd });
    }
    // Another load of it may have got in meanwhile.
    while (this.#open.has(sessionId)) await this.#leave(sessionId);
    await this.#start(chat, mcpServers).replayAndResume();
    return { modes: modesOf(chat) };
  }

  async list({ cwd, cursor }: acp.ListSessionsRequest): Promise<acp.ListSessionsResponse> {
    const { services, actor } = this.#peer;
    const query = parseInput(ChatQuery, {
      cwd: cwd ?? undefined,
      page: cursor ?? 1,
      limit: PAGE_SIZE,
    });
    const { items, pagination } = await listChats(services, actor, query);
    return {
      sessions: items.map(({ id, ...chat }) => ({
        sessionId: id,
        cwd: chat.cwd,
        title: chat.title,
        updatedAt: chat.updatedAt,
      })),
      nextCursor: pagination.hasNext ? String(pagination.page + 1) : undefined,
    };
  }

  async setMode({ sessionId, modeId }: acp.SetSessionModeRequest): Promise<object> {
    const { services, actor } = this.#peer;
    await updateChat(services, actor, sessionId, { mode: parseInput(Mode, modeId) });
    return {};
  }

  async close(sessionId: string): Promise<object> {
    await this.get(sessionId).cancel();
    await this.#leave(sessionId);
    return {};
  }

  async leaveAll(): Promise<void> {
    await Promise.all(Array.from(this.#open.keys(), (sessionId) => this.#leave(sessionId)));
  }

  #start(chat: Chat, servers: acp.McpServer[]): Session {
    // Nothing would end a session that began after its client had gone.
    if (this.#peer.gone.aborted) throw new AppError('GONE', 'The connection has ended.');
    const session = new Session(this.#peer, chat, servers.map(toChatServer));
    this.#open.set(chat.id, session);
    return session;
  }

  async #leave(sessionId: string): Promise<void> {
    const session = this.find(sessionId);
    this.#open.delete(sessionId);
    await session?.leave();
  }
}
