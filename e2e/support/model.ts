// A scripted model on loopback. It speaks OpenAI's chat completions, and refuses what OpenAI does.
import { once } from 'node:events';
import { createServer } from 'node:http';

export const MODEL_KEY = 'sk-loopback-0123456789';
export const MODEL_NAME = 'scripted';
export const SUMMARY = 'A summary of the earlier messages.';

const MAX_TOOLS = 128;

export function textOf({ content }) {
  return Array.isArray(content) ? content.map((part) => part.text ?? '').join('') : (content ?? '');
}

/** A step of a script that calls one tool. The name may leave out the extension's prefix. */
export const call = (name, args = {}) => ({ calls: [{ name, args }] });

function faultOfTools(tools) {
  const names = tools.map((tool) => tool.function.name);
  if (names.length > MAX_TOOLS) return `More than ${MAX_TOOLS} tools`;
  if (new Set(names).size !== names.length) return 'Two tools have the same name';
  const bad = tools.find(
    ({ function: { name, parameters } }) =>
      !/^[\w-]{1,64}$/.test(name) || parameters?.type !== 'object',
  );
  return bad && `The name or the schema of ${bad.function.name} is invalid`;
}

function faultOfMessages(messages) {
  let owed = [];
  for (const message of messages) {
    if (message.role === 'tool') {
      if (!owed.includes(message.tool_call_id)) return 'A tool message answers no call';
      owed = owed.filter((id) => id !== message.tool_call_id);
    } else if (owed.length > 0) break;
    else owed = message.tool_calls?.map(({ id }) => id) ?? [];
  }
  return owed.length > 0 ? `No tool message follows the call ${owed[0]}` : undefined;
}

function refuse(response, status, message, { code = null, headers = {} } = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify({ error: { message, type: 'invalid_request_error', code } }));
}

let serial = 0;

function wireCalls(calls, request) {
  const offered = request.tools?.map((tool) => tool.function.name) ?? [];
  return calls.map(({ name, args = {} }, index) => ({
    index,
    id: `call_${++serial}`,
    type: 'function',
    function: {
      name: offered.find((each) => each === name || each.endsWith(`__${name}`)) ?? name,
      arguments: typeof args === 'string' ? args : JSON.stringify(args),
    },
  }));
}

async function answer(response, request, step, promptTokens) {
  const chunks = step.chunks ?? (step.text ? [step.text] : []);
  const calls = step.calls && wireCalls(step.calls, request);
  const finish_reason = step.finish ?? (calls ? 'tool_calls' : 'stop');
  const head = { id: `chatcmpl-${++serial}`, created: 1, model: request.model };
  const usage = {
    prompt_tokens: promptTokens,
    completion_tokens: 5,
    total_tokens: promptTokens + 5,
  };
  if (!request.stream) {
    const message = { role: 'assistant', content: chunks.join(''), tool_calls: calls };
    const choices = [{ index: 0, message, finish_reason }];
    response.writeHead(200, { 'content-type': 'application/json' });
    return response.end(JSON.stringify({ ...head, object: 'chat.completion', choices, usage }));
  }

  const send = (fields) => {
    const chunk = { ...head, object: 'chat.completion.chunk', ...fields };
    response.write(`data: ${JSON.stringify(chunk)}\n\n`);
  };
  const sendDelta = (delta) => send({ choices: [{ index: 0, delta, finish_reason: null }] });
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  sendDelta({ role: 'assistant', reasoning_content: step.reasoning });
  for (const chunk of chunks) {
    if (typeof chunk === 'string') sendDelta({ content: chunk });
    else await chunk;
  }
  if (step.breaksOff) return response.destroy();
  for (const {
    function: { name, arguments: text },
    ...call
  } of calls ?? []) {
    const { holdAt = text.length, hold } = step.calls[call.index];
    sendDelta({ tool_calls: [{ ...call, function: { name, arguments: text.slice(0, holdAt) } }] });
    if (!hold) continue;
    await hold;
    sendDelta({ tool_calls: [{ index: call.index, function: { arguments: text.slice(holdAt) } }] });
  }
  send({ choices: [{ index: 0, delta: {}, finish_reason }] });
  if (request.stream_options?.include_usage) send({ choices: [], usage });
  response.end('data: [DONE]\n\n');
}

/**
 * `model.will(...steps)` adds to the script, and `model.otherwise` answers when that is used up.
 * A step is text, a function of the request that gives a step, or an object with any of `text`,
 * `chunks` (a promise among them holds the stream), `reasoning`, `calls`, `finish`, `breaksOff`,
 * and `status` with `headers`. A call's `hold` pauses its arguments at the character `holdAt`.
 * A request for a summary is answered without a step.
 */
export async function startModel({ maxRequestBytes = Infinity } = {}) {
  const steps = [];
  const server = createServer(async (incoming, response) => {
    if (incoming.headers.authorization !== `Bearer ${MODEL_KEY}`) {
      return refuse(response, 401, 'Incorrect API key provided.', { code: 'invalid_api_key' });
    }
    if (incoming.url === '/v1/models') {
      response.writeHead(200, { 'content-type': 'application/json' });
      const data = [MODEL_NAME, `${MODEL_NAME}-mini`].map((id) => ({ id, object: 'model' }));
      return response.end(JSON.stringify({ object: 'list', data }));
    }
    if (incoming.url !== '/v1/chat/completions') return refuse(response, 404, 'Unknown URL');

    const bytes = Buffer.concat(await incoming.toArray().catch(() => []));
    if (!incoming.complete) return;
    const request = JSON.parse(bytes.toString());
    const fault = faultOfTools(request.tools ?? []) ?? faultOfMessages(request.messages);
    if (fault) {
      model.refusals.push(fault);
      return refuse(response, 400, fault);
    }
    if (bytes.length > maxRequestBytes) {
      model.overflows += 1;
      const message = "The messages exceed this model's maximum context length.";
      return refuse(response, 400, message, { code: 'context_length_exceeded' });
    }
    const step = await nextStep(request);
    if (step.status) return refuse(response, step.status, step.text ?? 'Scripted failure', step);
    await answer(response, request, step, Math.ceil(bytes.length / 4));
  });

  async function nextStep(request) {
    if (model.isAside(request)) return { text: SUMMARY };
    if (model.keepsRequests) model.requests.push(request);
    const next = steps.shift() ?? model.otherwise;
    const step = typeof next === 'function' ? await next(request) : next;
    return typeof step === 'string' ? { text: step } : step;
  }

  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const model = {
    url,
    /** What sets a product up with this model. */
    env: {
      GOOSE_PROVIDER: 'openai',
      GOOSE_MODEL: MODEL_NAME,
      OPENAI_HOST: url,
      OPENAI_API_KEY: MODEL_KEY,
    },
    requests: [],
    keepsRequests: true,
    refusals: [],
    overflows: 0,
    otherwise: 'Done.',
    isAside: ({ tools, messages }) =>
      !tools?.length && textOf(messages[0]).includes('You keep the notes'),
    will: (...more) => void steps.push(...more),
    /** The text of each tool result in the latest request. */
    toolResults: () =>
      (model.requests.at(-1)?.messages ?? []).filter(({ role }) => role === 'tool').map(textOf),
    close() {
      server.close().closeAllConnections();
    },
  };
  return model;
}
