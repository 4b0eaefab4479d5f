import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { isSigned } from '../aws.ts';
import { json, KEY } from './host.ts';
import { assertUniqueIds, CALL, SIGNATURE } from './vendors.ts';

function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const withChecksum = (...parts) => Buffer.concat([...parts, uint32(crc32(Buffer.concat(parts)))]);

/** One message of an AWS event stream. */
function frame([type, payload]) {
  const fields = { ':message-type': 'event', ':event-type': type };
  const headers = Buffer.concat(
    Object.entries(fields).map(([name, value]) =>
      Buffer.from([name.length, ...Buffer.from(name), 7, 0, value.length, ...Buffer.from(value)]),
    ),
  );
  const body = Buffer.from(JSON.stringify(payload));
  const prelude = withChecksum(uint32(16 + headers.length + body.length), uint32(headers.length));
  return withChecksum(prelude, headers, body);
}

function checkConverse(body) {
  const blocks = body.messages.flatMap(({ content }) => content);
  const ofKind = (kind) => blocks.filter((block) => kind in block).map((block) => block[kind]);
  for (const [index, { role, content }] of body.messages.entries()) {
    assert.equal(role, index % 2 ? 'assistant' : 'user', 'roles must alternate');
    assert.ok(content.length > 0, 'an empty message');
  }
  for (const text of ofKind('text')) assert.match(text, /\S/, 'a blank text field');
  const ids = ofKind('toolUse').map(({ toolUseId }) => toolUseId);
  assertUniqueIds(ids, /^[\w-]{1,64}$/);
  assert.deepEqual(
    ofKind('toolResult').map(({ toolUseId }) => toolUseId),
    ids,
  );
  assert.ok(ids.length === 0 || body.toolConfig, 'toolConfig must be defined with toolUse blocks');
  const reasoningText = { text: 'Look it up.', signature: SIGNATURE };
  assert.deepEqual(ofKind('reasoningContent'), ids.includes(CALL) ? [{ reasoningText }] : []);
  return ids.includes(CALL);
}

export function bedrock(request, response) {
  if (request.headers.authorization !== `Bearer ${KEY}` && !isSigned(request, 'bedrock', KEY)) {
    return json(response, 403, {
      message: 'The security token included in the request is invalid.',
    });
  }
  if (request.url.startsWith('/inference-profiles')) {
    const profile = {
      inferenceProfileId: 'us.anthropic.claude-sonnet-4-5-20250929-v1:0',
      inferenceProfileName: 'Sonnet',
    };
    return json(response, 200, { inferenceProfileSummaries: [profile] });
  }
  if (request.url.startsWith('/foundation-models')) {
    return json(response, 200, { modelSummaries: [{ modelId: 'amazon.nova-pro-v1:0' }] });
  }
  assert.match(request.url, /^\/model\/[^/]+\/converse-stream$/);
  const answered = checkConverse(request.body);
  const delta = (contentBlockIndex, value) => [
    'contentBlockDelta',
    { contentBlockIndex, delta: value },
  ];
  const stop = (contentBlockIndex) => ['contentBlockStop', { contentBlockIndex }];
  const calling = [
    delta(0, { reasoningContent: { text: 'Look it up.' } }),
    delta(0, { reasoningContent: { signature: SIGNATURE } }),
    stop(0),
    [
      'contentBlockStart',
      { contentBlockIndex: 1, start: { toolUse: { toolUseId: CALL, name: 'weather' } } },
    ],
    delta(1, { toolUse: { input: '{"city":"Oslo"}' } }),
    stop(1),
  ];
  const usage = {
    inputTokens: 600,
    cacheReadInputTokens: 400,
    outputTokens: 100,
    totalTokens: 1100,
  };
  const events = [
    ['messageStart', { role: 'assistant' }],
    ...(answered ? [delta(0, { text: 'It snows.' }), stop(0)] : calling),
    ['messageStop', { stopReason: answered ? 'end_turn' : 'tool_use' }],
    ['metadata', { usage }],
  ];
  response.writeHead(200, { 'content-type': 'application/vnd.amazon.eventstream' });
  response.end(Buffer.concat(events.map(frame)));
}
