// The real backend in the test's own process, on a real database, with a scripted model.
import { expect, onTestFinished } from 'vitest';
import { startServer } from '../../src/backend/api/http/server.ts';
import { openBackend, startWorker } from '../../src/backend/backend.ts';
import { Authenticator } from '../../src/backend/identity/authenticator.ts';
import { createActorKey } from '../../src/backend/identity/credentials.ts';
import { localOwner } from '../../src/backend/identity/users.ts';
import { apiAt } from './api.ts';
import { startModel } from './model.ts';
import { createHome, createProduct } from './product.ts';

/** Helpers for talking in one chat through the API. */
export async function openChat(api, settings) {
  const { id } = await api.post('/v1/chats', settings);
  return chatAt(api, id);
}

export function chatAt(api, id) {
  const path = `/v1/chats/${id}`;
  const chat = {
    id,
    path,
    read: () => api.get(path),
    messages: () => api.get(`${path}/messages?limit=200`),
    calls: async () => (await chat.messages()).flatMap((message) => message.toolCalls),
    /** Each part with text, as `role: text`. */
    transcript: async () =>
      (await chat.messages()).flatMap(({ role, parts }) =>
        parts.flatMap((part) => ('text' in part ? `${part.kind ?? role}: ${part.text}` : [])),
      ),
    send: (text, more) => api.post(`${path}/messages`, { text, ...more }),
    idle: () => expect.poll(async () => (await chat.read()).status).toBe('idle'),
    async say(text, more) {
      await chat.send(text, more);
      await chat.idle();
    },
    async questions(count = 1) {
      const open = () => api.get(`/v1/tasks?open=true&chatId=${id}&sort=created_at`);
      await expect.poll(open).toHaveLength(count);
      return open();
    },
    question: async () => (await chat.questions())[0],
    answer: (task, decision, more) =>
      api.post(`/v1/tasks/${task.id}/complete`, { decision, ...more }),
  };
  return chat;
}

export async function startBackend({
  env = {},
  model: modelOptions,
  server = {},
  hasWorker = true,
} = {}) {
  const held = new AsyncDisposableStack();
  onTestFinished(() => held.disposeAsync());
  const model = held.adopt(await startModel(modelOptions), (each) => each.close());
  const home = held.adopt(createHome({ ...model.env, ...env }), (each) => each.remove());
  const backend = held.use(await openBackend(home.env));
  const owner = await localOwner(backend.store);
  const authenticator = await Authenticator.open(backend.store);
  const exposure = { host: '127.0.0.1', port: 0, tls: false, behindProxy: false, ...server };
  const { url } = held.use(await startServer(backend, authenticator, exposure));
  if (hasWorker) held.use(await startWorker(backend));

  const apiAs = async (role) =>
    apiAt(url, (await createActorKey(backend.store, owner, { role })).api_key);
  const api = await apiAs('owner');
  const newChat = (settings) => openChat(api, { cwd: home.work, ...settings });
  return { home, model, backend, owner, authenticator, url, api, apiAs, newChat };
}

/** The built product in processes of its own, with a scripted model. */
export async function startProduct(env = {}) {
  const model = await startModel();
  const product = createProduct({ ...model.env, ...env });
  onTestFinished(async () => {
    await product.close();
    model.close();
  });
  return { model, product };
}
