// With SECURITY_PROMPT_ENABLED, what goes to the queue whatever the mode.
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool, ToolResult } from '../../../contracts/tool.ts';
import { roleOf } from '../../decisions/trust.ts';
import type { Db } from '../../store/schema.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { resultText } from '../context/results.ts';
import type { Turn } from '../turn/turn.ts';
import { classify } from './classifier.ts';
import { scanCommand, scanForInjection } from './patterns.ts';
import type { Finding } from './patterns.ts';

const DEFAULT_THRESHOLD = 0.8;

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [];
}

function worst({ agent }: Turn, findings: (Finding | undefined)[]): string | undefined {
  const threshold = agent.config.getNumber('SECURITY_PROMPT_THRESHOLD') ?? DEFAULT_THRESHOLD;
  return findings
    .filter((finding) => finding !== undefined)
    .filter(({ confidence }) => confidence >= threshold)
    .sort((a, b) => b.confidence - a.confidence)[0]?.reason;
}

/** Why a tool's result may be an injection. */
export async function screenResult(turn: Turn, result: ToolResult): Promise<string | undefined> {
  const text = resultText(result);
  const classified = await classify(turn.agent, 'PROMPT', text, turn.signal);
  return worst(turn, [scanForInjection(text), classified]);
}

/** A suspect result stands until the person next speaks. A subagent inherits its parent's. */
async function suspectResult(db: Db, { id, parentId }: ChatRow): Promise<string | undefined> {
  const call = await db
    .selectFrom('toolCalls')
    .select(['toolId', 'concern'])
    .where('chatId', 'in', [id, parentId ?? id])
    .where('concern', 'is not', null)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('messages')
            .select('id')
            .whereRef('messages.chatId', '=', 'toolCalls.chatId')
            .where('role', '=', 'user')
            .whereRef('messages.createdAt', '>', 'toolCalls.finishedAt'),
        ),
      ),
    )
    .executeTakeFirst();
  return call && `The model has read a result of ${call.toolId} that ${call.concern}.`;
}

/** Why the person should see this call first. */
export async function screenCall(
  turn: Turn,
  chat: ChatRow,
  { id: toolId, annotations }: Tool,
  input: JsonObject,
): Promise<string | undefined> {
  const { agent, signal } = turn;
  const call = { toolId, annotations, cwd: chat.cwd, input };
  const command = Object.entries(input)
    .filter(([name, value]) => roleOf(call, name, value) === 'command')
    .flatMap(([, value]) => textsIn(value))
    .join(' ');
  const all = textsIn(input).join('\n');
  const classified = await Promise.all([
    classify(agent, 'COMMAND', command, signal),
    classify(agent, 'PROMPT', all, signal),
  ]);
  const reason = worst(turn, [scanCommand(command), scanForInjection(all), ...classified]);
  if (reason) return `This call ${reason}.`;
  // A read that reaches outside could carry data away.
  const isHarmless = annotations.readOnlyHint && annotations.openWorldHint === false;
  return isHarmless ? undefined : suspectResult(agent.store.db, chat);
}
