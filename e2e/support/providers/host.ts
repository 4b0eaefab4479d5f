import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Providers } from '../../../src/backend/agent/providers/providers.ts';
import { Config } from '../../../src/backend/config/config.ts';
import { ROLE_SCOPES } from '../../../src/backend/identity/access.ts';
import { openSecrets } from '../../../src/backend/identity/secrets.ts';

export const KEY = 'sk-test-0123456789';
export const OWNER = {
  id: 'owner',
  type: 'user',
  name: 'Owner',
  role: 'owner',
  scopes: ROLE_SCOPES.owner,
};

export function json(response, status, body, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify(body));
}

export function eventStream(events) {
  return events
    .map(
      (event) => `${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`,
    )
    .join('');
}

export function sse(response, events) {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).end(eventStream(events));
}

/** A server on loopback. A rule that `handle` asserts and the request breaks is a 400. */
export async function startHost(handle) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const raw = Buffer.concat(await incoming.toArray()).toString();
    const { method, url, headers } = incoming;
    const request = { method, url, headers, raw, body: raw ? JSON.parse(raw) : undefined };
    requests.push(request);
    try {
      await handle(request, response, requests.length);
    } catch (error) {
      const { message } = error;
      json(response, 400, { message, error: { type: 'invalid_request_error', message } });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, close };
}

export function scratchHome() {
  const home = mkdtempSync(join(tmpdir(), 'goosefactory-'));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  return home;
}

export function openProviders(env = {}) {
  const config = new Config({
    GOOSEFACTORY_HOME: scratchHome(),
    GOOSE_DISABLE_KEYRING: '1',
    ...env,
  });
  const secrets = openSecrets(config);
  return { config, secrets, providers: new Providers({ config, secrets, firstBackoffMs: 1 }) };
}

export const user = (text, ...files) => ({
  role: 'user',
  content: [{ type: 'text', text }, ...files],
});

function deepFreeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

export function requestOf(overrides = {}) {
  const { messages = [user('Weather in Oslo?')], ...rest } = overrides;
  const inputSchema = { type: 'object', properties: { city: { type: 'string' } } };
  return {
    system: 'Be brief.',
    messages: deepFreeze(messages),
    tools: [{ type: 'function', name: 'weather', description: 'The weather', inputSchema }],
    cacheKey: 'chat-1',
    signal: new AbortController().signal,
    ...rest,
  };
}

/** The messages that a reply and its tools' results become, after a trip through the store. */
export function historyOf(reply) {
  const parts = JSON.parse(JSON.stringify(reply.parts));
  const content = parts.map(({ type, text, id, name, input, replay: providerOptions }) =>
    type === 'tool_call'
      ? {
          type: 'tool-call',
          toolCallId: id,
          toolName: name,
          input: JSON.parse(input),
          providerOptions,
        }
      : { type, text, providerOptions },
  );
  const results = content
    .filter(({ type }) => type === 'tool-call')
    .map(({ toolCallId, toolName }) => ({
      type: 'tool-result',
      toolCallId,
      toolName,
      output: { type: 'text', value: 'Snow' },
    }));
  return [
    { role: 'assistant', content },
    { role: 'tool', content: results },
  ];
}

export const file = (mediaType, filename) => ({
  type: 'file',
  mediaType,
  filename,
  data: { type: 'data', data: Buffer.from(`bytes of ${filename}`).toString('base64') },
});
