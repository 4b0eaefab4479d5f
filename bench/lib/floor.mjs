// The least that an ACP agent can do and still keep a journal: no checks, no library, one server.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { DatabaseSync } from 'node:sqlite';

const db = new DatabaseSync(join(process.env.HOME, 'floor.db'));
db.exec(`pragma journal_mode = wal; pragma synchronous = full;
  create table if not exists journal (session text, message text)`);
const append = db.prepare('insert into journal values (?, ?)');
const sessions = new Map();

function write(stream, message) {
  stream.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
}

function say(sessionId, text) {
  const update = { sessionUpdate: 'agent_message_chunk', content: { type: 'text', text } };
  write(process.stdout, { method: 'session/update', params: { sessionId, update } });
}

async function openSession(sessionId, [{ command, args }], messages) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout);
  async function ask(method, params) {
    write(child.stdin, { id: 1, method, params });
    return JSON.parse((await once(lines, 'line'))[0]).result;
  }
  await ask('initialize', { protocolVersion: '2025-11-25', capabilities: {} });
  const tools = (await ask('tools/list', {})).tools.map(({ name, description, inputSchema }) => ({
    type: 'function',
    function: { name, description, parameters: inputSchema },
  }));
  sessions.set(sessionId, { ask, tools, messages });
  return { sessionId };
}

async function askModel(sessionId, { messages, tools }) {
  const { OPENAI_HOST, OPENAI_API_KEY, GOOSE_MODEL: model } = process.env;
  const headers = { authorization: `Bearer ${OPENAI_API_KEY}`, 'content-type': 'application/json' };
  const sent = request(`${OPENAI_HOST}/v1/chat/completions`, { method: 'POST', headers });
  const [response] = await once(
    sent.end(JSON.stringify({ model, messages, tools, stream: true })),
    'response',
  );
  const reply = { role: 'assistant', content: '' };
  for await (const line of createInterface(response)) {
    if (!line.startsWith('data: {')) continue;
    const { content, tool_calls: [part] = [] } = JSON.parse(line.slice(6)).choices[0]?.delta ?? {};
    if (content) {
      reply.content += content;
      say(sessionId, content);
    }
    if (part?.id) reply.tool_calls = [{ id: part.id, type: 'function', function: part.function }];
    else if (part) reply.tool_calls[0].function.arguments += part.function.arguments;
  }
  return reply;
}

const METHODS = {
  initialize: () => ({ protocolVersion: 1 }),
  'session/new': ({ mcpServers }) => openSession(randomUUID(), mcpServers, []),
  'session/load'({ sessionId, mcpServers }) {
    const rows = db.prepare('select message from journal where session = ?').all(sessionId);
    const messages = rows.map(({ message }) => JSON.parse(message));
    for (const { content } of messages) say(sessionId, content);
    return openSession(sessionId, mcpServers, messages);
  },
  async 'session/prompt'({ sessionId, prompt }) {
    const session = sessions.get(sessionId);
    function journal(message) {
      append.run(sessionId, JSON.stringify(message));
      session.messages.push(message);
      return message;
    }
    journal({ role: 'user', content: prompt[0].text });
    for (;;) {
      const [call] = journal(await askModel(sessionId, session)).tool_calls ?? [];
      if (!call) return { stopReason: 'end_turn' };
      const params = { name: call.function.name, arguments: JSON.parse(call.function.arguments) };
      const { content } = await session.ask('tools/call', params);
      journal({ role: 'tool', tool_call_id: call.id, content: content[0].text });
    }
  },
};

for await (const line of createInterface(process.stdin)) {
  const { id, method, params } = JSON.parse(line);
  write(process.stdout, { id, result: await METHODS[method](params) });
}
process.exit();
