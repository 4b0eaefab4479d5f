// What passes between our modals and their hosts, beyond the contract's five messages. No zod.
import type { JsonObject } from './common.ts';
import type { FeedbackPayload } from './feedback.ts';
import type { ModalId, ReviewContext } from './modal.ts';
import type { Task } from './task.ts';

/** How long a gate's or a batch's answer can be undone. */
export const UNDO_SECONDS = 5;

/** Begins the id of an item that is a build's tool. Any other item is a task. */
export const TOOL_ITEM = 'tool:';

/** Where a tool result keeps what only the review's page may read. */
export const REVIEW_META = 'goosefactory/review';

/** What became of each task that is over, by its id. */
export type Endings = Record<string, string>;

export function endingOf({ decision, decisionNotes }: Task): string {
  if (decision) return `This task has been ${decision}.`;
  return `This task was withdrawn. ${decisionNotes ?? ''}`.trim();
}

export type SubmitResult =
  { state: 'saved' | 'failed'; text: string } | { state: 'undone'; text?: undefined };

/** From the context panel to a modal. */
export type PanelMessage =
  | { type: 'factory_host_state'; theme: 'light' | 'dark'; endings: Endings; isHeld: boolean }
  | { type: 'factory_host_draft'; fields: JsonObject }
  | { type: 'factory_host_focus' }
  | ({ type: 'factory_host_result' } & SubmitResult);

export interface ReviewInvitation {
  secret: string;
  modalType: ModalId;
  wantsSidecar: boolean;
}

export interface ReviewReading {
  /** Left out once it is sent or its task is over, and when only the endings were asked for. */
  opened?: { context: ReviewContext; offered: ModalId[] };
  endings: Endings;
}

/** The tasks that a batch approves, rejects or defers. */
export function batchedTaskIds({ batchDecisions = [], custom }: FeedbackPayload): string[] {
  const decided = batchDecisions.flatMap(({ itemId, decision }) =>
    decision === 'skip' || itemId.startsWith(TOOL_ITEM) ? [] : itemId,
  );
  return [...decided, ...(Array.isArray(custom?.deferred) ? (custom.deferred as string[]) : [])];
}

export function canBeUndone(isGate: boolean, feedback: FeedbackPayload): boolean {
  const verdict = feedback.decision?.decision ?? 'skipped';
  const decides = verdict !== 'skipped' && verdict !== 'deferred';
  return (isGate && decides) || batchedTaskIds(feedback).length > 0;
}
