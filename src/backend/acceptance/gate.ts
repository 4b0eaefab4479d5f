// Turns a validation into a verdict.
import type { RunCheck } from '../../contracts/acceptance.ts';
import { findChatRow, titleOf } from '../agent/chats/chat-records.ts';
import { plural } from '../base/plural.ts';
import { redact } from '../base/redaction.ts';
import { fenced, oneLine, shorten } from '../base/text.ts';
import { ask } from '../decisions/asking.ts';
import type { Transaction } from '../store/transaction.ts';
import { decided, saveRun } from './run-records.ts';
import type { Run } from './run-records.ts';
import type { Validation } from './validation.ts';

const MAX_SHOWN_TEXT = 8000;

function detailsOf(checks: RunCheck[]): string[] {
  return checks.map(({ name, detail }) => detail ?? name);
}

export function judged(run: Run, { checks }: Validation): Run {
  const failed = checks.filter(({ status }) => status === 'failed');
  if (failed.length > 0) {
    return decided(run, {
      outcome: run.revisions < run.profile.rules.max_revisions ? 'revision_required' : 'failed',
      reasons: detailsOf(failed),
      causes: [...new Set(failed.map(({ kind }) => kind))],
      by: 'gate',
    });
  }
  const reasons = detailsOf(checks.filter(({ status }) => status === 'review'));
  if (run.risk !== 'low') reasons.unshift(`Its risk is ${run.risk}.`);
  const outcome = reasons.length > 0 ? 'review_required' : 'accepted';
  return decided(run, { outcome, reasons, causes: [], by: 'gate' });
}

/** Stores the verdict, together with the question that it raises. */
export async function saveVerdict(tx: Transaction, run: Run): Promise<Run> {
  if (run.status !== 'review_required' || !run.validation) return saveRun(tx, run);
  const chat = run.chatId ? await findChatRow(tx.db, run.chatId) : undefined;
  const summary = redact(shorten(run.task, MAX_SHOWN_TEXT));
  const task = await ask(tx, {
    type: 'review',
    title: `Accept this work? ${shorten(oneLine(summary), 70)}`,
    priority: run.risk === 'high' ? 'high' : 'medium',
    assigneeId: run.ownerId,
    context: {
      kind: 'acceptance',
      summary,
      details: run.execution && redact(shorten(run.execution.text, MAX_SHOWN_TEXT)),
      runId: run.id,
      chat: chat && { id: chat.id, title: titleOf(chat) },
      cwd: run.cwd,
      evidenceFolder: run.folder,
      profile: run.profile.name,
      risk: run.risk,
      reasons: run.decisions.at(-1)?.reasons ?? [],
      checks: run.validation.checks,
      diffSummary: run.validation.diff,
    },
  });
  return saveRun(tx, { ...run, taskId: task.id });
}

/** For the person. */
export function verdictText({ status, profile, validation, decisions, revisions }: Run): string {
  const { reasons = [], by } = decisions.at(-1) ?? {};
  const passed = plural(validation?.checks.length ?? 0, 'check');
  const changed = plural(validation?.diff.filesChanged ?? 0, 'file');
  const tries = revisions > 0 ? ` after ${plural(revisions, 'revision')}` : '';
  const leads = {
    open: 'It has not been judged yet.',
    accepted:
      by === 'person'
        ? 'Accepted in review.'
        : `Accepted by ${profile.name}${tries}: ${passed} passed, ${changed} changed.`,
    revision_required: `Sent back by ${profile.name}.`,
    review_required: 'No check failed, but it needs your review in the queue.',
    failed: by === 'person' ? 'Rejected in review.' : `Not accepted by ${profile.name}${tries}.`,
  };
  return [leads[status], ...(status === 'open' ? [] : reasons)].join('\n');
}

/** For the agent: each check that failed, with its output. */
export function failureReport({ checks }: Validation): string {
  return checks
    .filter(({ status }) => status === 'failed')
    .flatMap(({ detail, output }) => [detail, ...(output ? [fenced(output)] : [])])
    .join('\n\n');
}
