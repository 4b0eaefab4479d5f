// What a task's feedback is about, and how that came to be made.
import { createHash } from 'node:crypto';
import type { FeedbackEvent } from '../../contracts/feedback.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Task, TaskKind } from '../../contracts/task.ts';
import type { Db } from '../store/schema.ts';
import { BUILDS, chatsOf, lessonsInForce } from './lessons/records.ts';

type WorkProduct = FeedbackEvent['workProduct'];

const NO_PREDICTION = 0.5;

const TYPES: Partial<Record<TaskKind, WorkProduct['type']>> = {
  gate: 'mcp_server',
  install: 'extension',
  acceptance: 'agent_run',
};

/** Whom a lesson from this task's feedback would be for. */
export async function audienceOf(db: Db, { context }: Task): Promise<string | null> {
  if (context.kind === 'gate') return BUILDS;
  const { chat } = traitsOf(context);
  if (!chat || (context.kind !== 'tool_call' && context.kind !== 'acceptance')) return null;
  const row = await db.selectFrom('chats').select('ownerId').where('id', '=', chat.id).execute();
  return row[0] ? chatsOf(row[0].ownerId) : null;
}

/** The task's own chat, or its pipeline's latest builder. */
async function chatIdOf(db: Db, { context, pipelineId }: Task): Promise<string | undefined> {
  if (pipelineId === null) return traitsOf(context).chat?.id;
  const builder = await db
    .selectFrom('pipelineChats')
    .select('chatId')
    .where('pipelineId', '=', pipelineId)
    .orderBy('chatId', 'desc')
    .limit(1)
    .executeTakeFirst();
  return builder?.chatId;
}

async function generationOf(
  db: Db,
  task: Task,
  audience: string | null,
): Promise<WorkProduct['generationContext']> {
  const { context, createdAt } = task;
  const prompt = await db
    .selectFrom('messages')
    .innerJoin('chats', 'chats.id', 'messages.chatId')
    .select(['searchText', 'messages.createdAt', 'chats.model'])
    .where('chatId', '=', (await chatIdOf(db, task)) ?? '')
    .where('role', '=', 'user')
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  const gate = context.kind === 'gate' ? context : undefined;
  const lessons = gate?.lessons ?? (audience && !gate ? await lessonsInForce(db, audience) : []);
  return {
    promptHash: prompt ? createHash('sha256').update(prompt.searchText).digest('hex') : '',
    memorySnapshot: lessons.map(({ id }) => id),
    modelUsed: prompt?.model ?? '',
    generationTimeMs: Math.max(
      0,
      Date.parse(createdAt) - Date.parse(prompt?.createdAt ?? createdAt),
    ),
    iterationCount: gate?.build?.version ?? 1,
  };
}

export async function workProductOf(
  db: Db,
  task: Task,
  audience: string | null,
): Promise<WorkProduct> {
  const { id, context, pipelineId, title } = task;
  const prediction = await db
    .selectFrom('predictions')
    .select(['chance', 'score'])
    .where('taskId', '=', id)
    .executeTakeFirst();
  return {
    type:
      TYPES[context.kind] ??
      ('toolId' in context || 'callId' in context ? 'tool_call' : 'pipeline_config'),
    id: pipelineId ?? ('callId' in context ? context.callId : id),
    version: (context.kind === 'gate' && context.build?.checksum) || id,
    summary: title,
    bubaConfidence: prediction?.chance ?? NO_PREDICTION,
    bubaScorePrediction: prediction?.score,
    generationContext: await generationOf(db, task, audience),
  };
}
