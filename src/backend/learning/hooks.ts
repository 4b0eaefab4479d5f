// Where learning joins the queue. Each runs inside the queue's transaction, and loads on demand.
import type { Task } from '../../contracts/task.ts';
import type { AnswerHandlers, Queue } from '../decisions/answering.ts';
import { addRule, resumeRuleIn } from '../decisions/rules.ts';
import { requireScope } from '../identity/access.ts';
import type { Reaction } from '../store/transaction.ts';
import { changeLessonRow } from './lessons/records.ts';

export const predictNewTasks: Reaction = (tx, { type, data }) =>
  type === 'task.created'
    ? import('./predictions.ts').then(({ predict }) => predict(tx, (data as { task: Task }).task))
    : undefined;

export const learnFrom: NonNullable<Queue['learnFrom']> = async (...given) =>
  (await import('./recording.ts')).learnFrom(...given);

export const learningAnswerHandlers: Pick<AnswerHandlers, 'lesson' | 'rule'> = {
  async lesson(tx, { context, decision, decisionData }) {
    requireScope(tx.actor, 'learning:write');
    const accepted = { status: 'active', acceptedAt: tx.now, text: decisionData.text } as const;
    const change = decision === 'approved' ? accepted : ({ status: 'declined' } as const);
    await changeLessonRow(tx, context.lessonId, change);
  },
  async rule(tx, task) {
    const { context, decision } = task;
    if (decision !== 'approved') return;
    if (context.resumes && (await resumeRuleIn(tx, context.resumes))) return;
    await addRule(tx, task, context.toolId, context.rule, context);
  },
};
