// Each vendor's API with the rules that its documents state. Each first reasons and calls a tool,
// and answers once it has the result and its own reasoning back.
import assert from 'node:assert/strict';
import { json, KEY, sse } from './host.ts';

export const SIGNATURE = 'c2lnbmVk';
export const CALL = 'call_own';
const ARGUMENTS = '{"city":"Oslo"}';

export function assertUniqueIds(ids, pattern) {
  for (const id of ids) assert.match(id, pattern, `illegal tool call id ${id}`);
  assert.equal(new Set(ids).size, ids.length, 'tool call ids must be unique');
}

export function chatChunk(delta, finish_reason = null, extra = {}) {
  return {
    id: 'reply',
    object: 'chat.completion.chunk',
    choices: [{ index: 0, delta, finish_reason }],
    ...extra,
  };
}

function checkChat({ messages }) {
  const unanswered = new Set();
  for (const message of messages) {
    assert.ok(!('cache_control' in message), 'cache_control belongs on a content block');
    if (message.role === 'tool') {
      assert.ok(unanswered.delete(message.tool_call_id), 'a result without its call');
      assert.doesNotMatch(JSON.stringify(message.content), /image_url|mediaType/, 'text only');
      continue;
    }
    assert.equal(unanswered.size, 0, 'a call without its result');
    assert.ok(message.content || message.tool_calls, 'an empty message');
    for (const call of message.tool_calls ?? []) unanswered.add(call.id);
  }
  assertUniqueIds(
    messages.flatMap(({ tool_calls = [] }) => tool_calls.map(({ id }) => id)),
    /^.{1,40}$/,
  );
}

/** `thoughts` are the deltas of its reasoning, and `replayed` the fields that must come back. */
export function chatCompletions({ thoughts = [], replayed = {}, cost = undefined } = {}) {
  return ({ body }, response) => {
    checkChat(body);
    const own = body.messages.find(({ tool_calls }) => tool_calls?.[0].id === CALL);
    for (const message of body.messages.filter(({ role }) => role === 'assistant')) {
      const { role: _role, content: _content, tool_calls: _calls, ...extras } = message;
      assert.deepEqual(extras, message === own ? replayed : {});
    }
    const calling = [
      ...thoughts.map((delta) => chatChunk(delta)),
      chatChunk({
        tool_calls: [
          { index: 0, id: CALL, type: 'function', function: { name: 'weather', arguments: '' } },
        ],
      }),
      chatChunk({ tool_calls: [{ index: 0, function: { arguments: ARGUMENTS } }] }, 'tool_calls'),
    ];
    const answering = [chatChunk({ content: 'It ' }), chatChunk({ content: 'snows.' }, 'stop')];
    const usage = {
      prompt_tokens: 1000,
      completion_tokens: 100,
      prompt_tokens_details: { cached_tokens: 400 },
      cost,
    };
    const counted = body.stream_options?.include_usage ? [{ choices: [], usage }] : [];
    sse(response, [...(own ? answering : calling), ...counted]);
  };
}

export function responses({ body }, response) {
  assert.equal(body.store, false);
  assert.ok(!('temperature' in body), 'temperature is not supported with this model');
  assert.ok(!body.input.some(({ type }) => type === 'item_reference'), 'items are not stored');
  const calls = body.input.filter(({ type }) => type === 'function_call');
  const outputs = body.input.filter(({ type }) => type === 'function_call_output');
  assertUniqueIds(
    calls.map(({ call_id }) => call_id),
    /^[\w-]{1,64}$/,
  );
  assert.deepEqual(
    outputs.map(({ call_id }) => call_id),
    calls.map(({ call_id }) => call_id),
  );
  const own = body.input.findIndex(({ call_id }) => call_id === CALL);
  if (own >= 0) assert.equal(body.input[own - 1].encrypted_content, SIGNATURE);
  const encrypted_content = body.include?.includes('reasoning.encrypted_content')
    ? SIGNATURE
    : null;
  const reasoning = { type: 'reasoning', id: 'rs_1', summary: [] };
  const call = { type: 'function_call', id: 'fc_1', call_id: CALL, name: 'weather' };
  const message = { type: 'message', id: 'msg_1', role: 'assistant' };
  const item = (stage, output_index, value) => ({
    type: `response.output_item.${stage}`,
    output_index,
    item: value,
  });
  const calling = [
    item('added', 0, reasoning),
    item('done', 0, { ...reasoning, encrypted_content }),
    item('added', 1, { ...call, arguments: '' }),
    item('done', 1, { ...call, arguments: ARGUMENTS, status: 'completed' }),
  ];
  const answering = [
    item('added', 0, message),
    { type: 'response.output_text.delta', item_id: 'msg_1', output_index: 0, delta: 'It snows.' },
    item('done', 0, message),
  ];
  const usage = {
    input_tokens: 1000,
    output_tokens: 100,
    input_tokens_details: { cached_tokens: 400 },
  };
  sse(response, [
    { type: 'response.created', response: { id: 'resp_1', created_at: 1, model: body.model } },
    ...(own >= 0 ? answering : calling),
    { type: 'response.completed', response: { usage } },
  ]);
}

export function anthropic({ url, headers, body, raw }, response) {
  if (headers['x-api-key'] !== KEY) {
    const error = { type: 'authentication_error', message: 'invalid x-api-key' };
    return json(response, 401, { type: 'error', error });
  }
  assert.equal(headers['anthropic-version'], '2023-06-01');
  if (url.startsWith('/v1/models')) {
    const data = ['claude-opus-4-5', 'claude-sonnet-4-5'].map((id) => ({ id, display_name: id }));
    return json(response, 200, { data, has_more: false });
  }
  assert.equal(url, '/v1/messages');
  assert.ok(body.max_tokens > 0);
  assert.ok(raw.split('"cache_control"').length <= 5, 'at most four blocks may have cache_control');
  const blocks = body.messages.flatMap(({ content }) => content);
  const ofType = (type) => blocks.filter((block) => block.type === type);
  for (const { content } of body.messages) assert.ok(content.length > 0, 'an empty message');
  for (const { text } of ofType('text')) assert.match(text, /\S/, 'an empty text block');
  for (const { signature } of ofType('thinking')) assert.equal(signature, SIGNATURE);
  const ids = ofType('tool_use').map(({ id }) => id);
  assertUniqueIds(ids, /^[\w-]+$/);
  assert.deepEqual(
    ofType('tool_result').map(({ tool_use_id }) => tool_use_id),
    ids,
  );
  const own = body.messages.find(({ content }) => content.some(({ id }) => id === CALL));
  if (own) {
    assert.deepEqual(own.content.slice(0, 2), [
      { type: 'thinking', thinking: 'Look it up.', signature: SIGNATURE },
      { type: 'redacted_thinking', data: 'c2VhbGVk' },
    ]);
  }
  const block = (index, content_block, ...deltas) => [
    { type: 'content_block_start', index, content_block },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', index },
  ];
  const calling = [
    ...block(
      0,
      { type: 'thinking', thinking: '' },
      { type: 'thinking_delta', thinking: 'Look it up.' },
      { type: 'signature_delta', signature: SIGNATURE },
    ),
    ...block(1, { type: 'redacted_thinking', data: 'c2VhbGVk' }),
    ...block(
      2,
      { type: 'tool_use', id: CALL, name: 'weather', input: {} },
      { type: 'input_json_delta', partial_json: ARGUMENTS },
    ),
  ];
  const answering = block(0, { type: 'text', text: '' }, { type: 'text_delta', text: 'It snows.' });
  const usage = {
    input_tokens: 500,
    cache_read_input_tokens: 400,
    cache_creation_input_tokens: 100,
  };
  sse(response, [
    {
      type: 'message_start',
      message: { id: 'msg_1', model: body.model, role: 'assistant', usage },
    },
    ...(own ? answering : calling),
    {
      type: 'message_delta',
      delta: { stop_reason: own ? 'end_turn' : 'tool_use' },
      usage: { output_tokens: 100 },
    },
    { type: 'message_stop' },
  ]);
}

export function google({ url, headers, body }, response) {
  if (headers['x-goog-api-key'] !== KEY) {
    const message = 'API key not valid. Please pass a valid API key.';
    return json(response, 400, { error: { code: 400, message, status: 'INVALID_ARGUMENT' } });
  }
  if (url.startsWith('/v1beta/models?')) {
    const listed = (name, method) => ({
      name: `models/${name}`,
      inputTokenLimit: 1_048_576,
      supportedGenerationMethods: [method],
    });
    const models = [
      listed('gemini-2.5-pro', 'generateContent'),
      listed('gemini-3-pro-preview', 'generateContent'),
      listed('gemini-embedding-001', 'embedContent'),
    ];
    return json(response, 200, { models });
  }
  assert.match(url, /^\/v1beta\/models\/[\w.-]+:streamGenerateContent\?alt=sse$/);
  const signatures = [];
  for (const [index, { parts }] of body.contents.entries()) {
    assert.ok(parts.length > 0 && parts.every(({ text }) => text !== ''), 'an empty part');
    const calls = parts.filter(({ functionCall }) => functionCall);
    if (calls.length === 0) continue;
    const answers = body.contents[index + 1].parts.filter(
      ({ functionResponse }) => functionResponse,
    );
    assert.equal(answers.length, calls.length, 'each call needs its response in the next turn');
    assert.ok(
      [SIGNATURE, 'skip_thought_signature_validator'].includes(calls[0].thoughtSignature),
      'a call is missing a thought_signature',
    );
    signatures.push(calls[0].thoughtSignature);
  }
  const calling = [
    { text: 'Look it up.', thought: true },
    { functionCall: { name: 'weather', args: { city: 'Oslo' } }, thoughtSignature: SIGNATURE },
  ];
  const parts = signatures.includes(SIGNATURE) ? [{ text: 'It snows.' }] : calling;
  const usageMetadata = {
    promptTokenCount: 1000,
    cachedContentTokenCount: 400,
    candidatesTokenCount: 60,
    thoughtsTokenCount: 40,
  };
  sse(response, [
    { candidates: [{ content: { role: 'model', parts }, finishReason: 'STOP' }], usageMetadata },
  ]);
}
