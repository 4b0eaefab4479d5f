// What a linked sender can do with their tasks. It runs as their user, with that user's rights.
import { answerIn } from '../../decisions/answering.ts';
import type { Queue } from '../../decisions/answering.ts';
import { invalid } from '../../base/errors.ts';
import { plural } from '../../base/plural.ts';
import { oneLine } from '../../base/text.ts';
import { readOpenTask } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import { visibleTo } from '../../identity/visibility.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { NoticePayload } from '../notify/message.ts';
import { post } from '../outbox/lanes.ts';
import { say } from './contact-records.ts';
import { mayApprove, needsCode } from './prompts.ts';
import type { Reply } from './prompts.ts';

const MAX_LISTED = 5;
const MAX_NOTES = 2000;

export async function answerByReply(tx: Transaction, queue: Queue, reply: Reply): Promise<void> {
  const { decision, notes, prompt, hasCode } = reply;
  if (!prompt) {
    throw invalid('reply', 'Nothing was decided. Send yes or no with the code of the task.');
  }
  const { contactId, taskId, code } = prompt;
  const open = await readOpenTask(tx.db, tx.actor, taskId);
  if (decision === 'approved' && !mayApprove(open))
    throw invalid('reply', 'This one has to be approved in GooseFactory, which shows all of it.');
  if (decision === 'approved' && needsCode(open) && !hasCode)
    throw invalid('reply', `This deploys to production. Send "yes ${code}" to approve it.`);

  const task = await answerIn(tx, queue, taskId, { decision, notes: notes?.slice(0, MAX_NOTES) });
  await tx.db
    .updateTable('signalPrompts')
    .set({ isAnswered: 1 })
    .where((where) => where.and({ contactId, taskId }))
    .execute();
  const about = { entityType: 'signal', entityId: contactId, privateTo: task.privateTo };
  await tx.emit({ type: 'signal.answered', ...about, data: { taskId, decision } });
  const verb = decision === 'approved' ? 'Approved' : 'Rejected';
  const outcome = task.decision ? verb : 'Your yes is counted, and it needs another';
  await say(tx, contactId, `${outcome}: ${oneLine(task.title)}`);
}

/** Asks again about what waits, the most urgent first. */
export async function sendOpenTasks(tx: Transaction, contactId: string): Promise<void> {
  const { actor } = tx;
  requireScope(actor, 'tasks:approve');
  const tasks = await tx.db
    .selectFrom('tasks')
    .select(['id', 'title'])
    .where('open', '=', 1)
    .where(visibleTo(actor))
    .where((where) => where('assigneeId', 'is', null).or('assigneeId', '=', actor.id))
    .orderBy('slaBreached', 'desc')
    .orderBy('priorityRank')
    .orderBy('slaDeadline')
    .execute();
  const count = `${plural(tasks.length, 'decision')} for you.`;
  await say(tx, contactId, tasks.length === 0 ? 'Nothing waits for you.' : count);
  for (const { id, title } of tasks.slice(0, MAX_LISTED)) {
    const payload: NoticePayload = { title, body: null, place: `/#/task/${id}`, taskId: id };
    const lane = { channel: 'signal', target: contactId } as const;
    await post(tx, { ...lane, userId: actor.id, subject: title, payload });
  }
}
