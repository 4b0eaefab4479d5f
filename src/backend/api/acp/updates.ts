// What a chat holds, as ACP's session updates.
import type * as acp from '@agentclientprotocol/sdk';
import type { Chat, FileRef, ToolCall, ToolCallStatus } from '../../../contracts/chat.ts';
import type { StreamedPart } from '../../../contracts/events.ts';
import type { ToolPreview } from '../../../contracts/tool.ts';
import { resultText } from '../../agent/context/results.ts';
import { callSummary, plainName } from '../../agent/tools/describe-call.ts';
import { fenced, oneLine, shorten } from '../../base/text.ts';

const MAX_TITLE = 120;

const STATUSES: Record<ToolCallStatus, acp.ToolCallStatus> = {
  ready: 'pending',
  awaiting_approval: 'pending',
  interrupted: 'pending',
  running: 'in_progress',
  succeeded: 'completed',
  failed: 'failed',
  rejected: 'failed',
  cancelled: 'failed',
  unknown: 'failed',
};

const DEVELOPER_KINDS: Record<string, acp.ToolKind> = {
  shell: 'execute',
  write: 'edit',
  edit: 'edit',
  read: 'read',
  read_image: 'read',
  tree: 'search',
};

export function textContent(text: string): acp.ToolCallContent {
  return { type: 'content', content: { type: 'text', text } };
}

function previewContent(preview: ToolPreview | null): acp.ToolCallContent[] {
  if (!preview) return [];
  const text =
    preview.type === 'diff' ? fenced(preview.patch, 'diff') : fenced(preview.command, 'sh');
  return [textContent(text)];
}

function contentOf({ preview, result }: ToolCall): acp.ToolCallContent[] {
  const text = result && resultText(result);
  const images = (result?.content ?? []).filter((block) => block.type === 'image');
  return [
    ...previewContent(preview?.type === 'command' && result ? null : preview),
    ...(text ? [textContent(text)] : []),
    ...images.map((content) => ({ type: 'content', content }) as const),
  ];
}

export function describeCall(call: ToolCall): acp.ToolCall {
  const { id, toolId, extension, preview } = call;
  const name = plainName(toolId.replace(`${extension}__`, ''));
  const summary = Object.keys(call.arguments).length > 0 && callSummary(call.arguments, preview);
  return {
    toolCallId: id,
    name: toolId,
    title: shorten(oneLine(summary ? `${name}: ${summary}` : name), MAX_TITLE),
    kind: (extension === 'developer' && DEVELOPER_KINDS[toolId]) || 'other',
    status: STATUSES[call.status],
    content: contentOf(call),
    locations: preview?.type === 'diff' ? [{ path: preview.path }] : undefined,
    rawInput: call.arguments,
  };
}

export function callChange(call: ToolCall): acp.SessionUpdate {
  const change = call.edited
    ? describeCall(call)
    : { toolCallId: call.id, status: STATUSES[call.status], content: contentOf(call) };
  return { sessionUpdate: 'tool_call_update', ...change };
}

export function agentChunk(messageId: string, { type, text }: StreamedPart): acp.SessionUpdate {
  const sessionUpdate = type === 'text' ? 'agent_message_chunk' : 'agent_thought_chunk';
  return { sessionUpdate, messageId, content: { type: 'text', text } };
}

export function userChunk(messageId: string, content: acp.ContentBlock): acp.SessionUpdate {
  return { sessionUpdate: 'user_message_chunk', messageId, content };
}

export function fileContent(file: FileRef, bytes: Uint8Array): acp.ContentBlock {
  const { name, mediaType: mimeType } = file;
  const buffer = Buffer.from(bytes);
  if (mimeType.startsWith('image/'))
    return { type: 'image', mimeType, data: buffer.toString('base64') };
  const body = mimeType.startsWith('text/')
    ? { text: buffer.toString() }
    : { blob: buffer.toString('base64') };
  return {
    type: 'resource',
    resource: { uri: `attachment:${encodeURI(name.toWellFormed())}`, mimeType, ...body },
  };
}

export function chatChanges(before: Chat, now: Chat): acp.SessionUpdate[] {
  const updates: acp.SessionUpdate[] = [];
  if (now.title !== before.title) {
    updates.push({ sessionUpdate: 'session_info_update', title: now.title });
  }
  if (now.mode !== before.mode) {
    updates.push({ sessionUpdate: 'current_mode_update', currentModeId: now.mode });
  }
  if (now.contextTokens !== before.contextTokens && now.contextLimit !== null) {
    const { costUsd } = now.usage;
    const cost = costUsd === null ? undefined : { amount: costUsd, currency: 'USD' };
    const { contextTokens: used, contextLimit: size } = now;
    updates.push({ sessionUpdate: 'usage_update', used, size, cost });
  }
  return updates;
}
