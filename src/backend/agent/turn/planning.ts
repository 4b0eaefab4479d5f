// What becomes of each call that the model asks for. Every one ends up with a result.
import { appUriOf } from '../../../contracts/app-sources.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool, ToolPreview } from '../../../contracts/tool.ts';
import { messageOf } from '../../base/errors.ts';
import { shorten } from '../../base/text.ts';
import { ask } from '../../decisions/asking.ts';
import { recordRuleUse } from '../../decisions/rules.ts';
import { flag } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { errorResult } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import type { StoredPart } from '../chats/journal.ts';
import type { Verdict } from '../permissions.ts';
import type { ReplyPart } from '../providers/model.ts';
import { checkArguments } from '../tools/arguments.ts';
import type { Catalog } from '../tools/catalog.ts';
import { callSummary, callTitle, suggestRule } from '../tools/describe-call.ts';
import { isObject } from '../tools/json-schema.ts';
import { legalName, TOOL_NAME } from '../tools/legal-names.ts';
import { isOwnTool, SEARCH_TOOLS } from '../tools/own-tools.ts';
import { aboutCall } from './questions.ts';
import type { Turn } from './turn.ts';

export interface PlannedCall {
  part: StoredPart & { type: 'tool_call' };
  tool: Tool;
  input: JsonObject;
  preview?: ToolPreview;
  warning?: string;
  verdict: Verdict | { action: 'fail'; reason: string };
}

export function newCallRow(
  place: Pick<CallRow, 'id' | 'chatId' | 'messageId' | 'origin'>,
  tool: Tool,
  input: JsonObject,
  preview?: ToolPreview,
): CallRow {
  const { readOnlyHint = false, idempotentHint = false } = tool.annotations;
  return {
    ...place,
    outerCallId: null,
    concern: null,
    toolId: tool.id,
    extension: tool.extension || null,
    appUri: appUriOf(tool),
    arguments: JSON.stringify(input),
    edited: 0,
    repeatable: flag(readOnlyHint || idempotentHint),
    repeated: 0,
    preview: preview ? JSON.stringify(preview) : null,
    status: 'ready',
    result: null,
    resultFile: null,
    startedAt: null,
    finishedAt: null,
  };
}

function parseArguments(json: string): { written: JsonObject; problem?: string } {
  try {
    const value: unknown = JSON.parse(json.trim() || '{}') ?? {};
    if (isObject(value)) return { written: value };
    return { written: {}, problem: `They must be a JSON object, and were ${shorten(json, 200)}` };
  } catch (error) {
    return { written: {}, problem: `They are not valid JSON: ${messageOf(error)}` };
  }
}

function unknownTool(name: string, catalog: Catalog): Pick<PlannedCall, 'tool' | 'verdict'> {
  const similar = catalog.similarNames(name);
  const advice = [
    similar.length > 0
      ? `Did you mean ${similar.join(' or ')}?`
      : 'Use one of those you were given.',
    catalog.deferred.length > 0 ? `${SEARCH_TOOLS.id} finds more.` : '',
  ];
  const id = shorten(name, 200);
  return {
    tool: { id, name: id, extension: '', description: '', inputSchema: {}, annotations: {} },
    verdict: { action: 'fail', reason: `There is no tool ${id}. ${advice.join(' ')}`.trim() },
  };
}

export async function planCall(
  turn: Turn,
  chat: ChatRow,
  catalog: Catalog,
  callId: string,
  { id, name, input: json, replay }: ReplyPart & { type: 'tool_call' },
): Promise<PlannedCall> {
  const { written, problem: unreadable } = parseArguments(json);
  // An invented name goes back to the provider in the history, where it must be legal too.
  const asked = { id, name: legalName(name, TOOL_NAME, new Set()), input: written };
  const part = { type: 'tool_call', callId, asked, replay } as const;
  const entry = catalog.find(name);
  if (!entry) return { part, input: written, ...unknownTool(name, catalog) };

  const { tool } = entry;
  const { input, problem } = checkArguments(tool.inputSchema, entry.restore(written));
  if (unreadable ?? problem) {
    const reason = `The arguments of ${name} are invalid, so it was not run.\n${unreadable ?? problem}`;
    return { part, tool, input, verdict: { action: 'fail', reason } };
  }
  if (isOwnTool(tool)) return { part, tool, input, verdict: { action: 'run' } };
  return { part, tool, input, ...(await judgeCall(turn, chat, tool, input)) };
}

export async function judgeCall(
  turn: Turn,
  chat: ChatRow,
  tool: Tool,
  input: JsonObject,
): Promise<Pick<PlannedCall, 'verdict' | 'preview' | 'warning'>> {
  const { store, permissions } = turn.agent;
  const verdict = await permissions.judge(store.db, chat, tool, input);
  if (verdict.action === 'deny') return { verdict };
  const warning = await (await turn.screening())?.screenCall(turn, chat, tool, input);
  const preview = await turn.toolbox.preview(tool, input);
  return { verdict: warning ? { action: 'ask' } : verdict, preview, warning };
}

function stateFor({ verdict }: PlannedCall, now: string): Partial<CallRow> {
  if (verdict.action === 'ask') return { status: 'awaiting_approval' };
  // It starts as soon as this commits, which saves each step a commit.
  if (verdict.action === 'run') return { status: 'running', startedAt: now };
  const result = JSON.stringify(errorResult(verdict.reason));
  return { status: verdict.action === 'deny' ? 'rejected' : 'failed', result, finishedAt: now };
}

/** Stores a call, and the question about it if there is one. */
export async function recordCall(
  tx: Transaction,
  chat: ChatRow,
  messageId: string,
  planned: PlannedCall,
  outerCallId: string | null = null,
): Promise<CallRow> {
  const { part, tool, input, preview, verdict } = planned;
  const place = {
    id: part.callId,
    chatId: chat.id,
    messageId,
    origin: outerCallId ? 'code' : 'model',
  } as const;
  const call = {
    ...newCallRow(place, tool, input, preview),
    ...stateFor(planned, tx.now),
    outerCallId,
  };
  await tx.db.insertInto('toolCalls').values(call).execute();
  if (verdict.action === 'run' && verdict.ruleId) await recordRuleUse(tx, verdict.ruleId, call.id);
  if (verdict.action === 'ask') await askForApproval(tx, chat, call, tool, planned.warning);
  return call;
}

export async function askForApproval(
  tx: Transaction,
  chat: ChatRow,
  call: CallRow,
  tool: Tool,
  warning?: string,
): Promise<void> {
  const about = aboutCall(chat, call);
  const { arguments: input, preview } = about;
  await ask(tx, {
    type: 'approval',
    title: callTitle(tool, preview),
    priority: warning ? 'critical' : 'high',
    assigneeId: chat.ownerId,
    context: {
      kind: 'tool_call',
      summary: callSummary(input, preview),
      details: shorten(tool.description, 2000) || undefined,
      ...about,
      inputSchema: tool.inputSchema,
      annotations: tool.annotations,
      warning,
      suggestedRule: suggestRule(input, chat.cwd),
    },
  });
}
