// A modal's response meets the guards that the queue's own buttons have.
import { messageOf } from '../../client/errors.ts';
import { submitReview } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ModalResponse } from '../../contracts/feedback.ts';
import { batchedTaskIds, canBeUndone, type SubmitResult } from '../../contracts/modal-messages.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import { isOpen, type Task } from '../../contracts/task.ts';
import { panes } from '../app/panes.ts';
import { plural } from '../lib/format.ts';
import { InstallDialog } from '../links/install-dialog.tsx';
import { hold } from '../queue/batch.ts';
import { focusQueue } from '../queue/focus.ts';
import { deploysToProduction } from '../queue/kinds.tsx';
import { markClosed } from '../queue/open-tasks.ts';
import { GateBody } from '../queue/pipeline-body.tsx';
import { planMoveFrom } from '../queue/selection.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Literal } from '../ui/literal.tsx';
import { showToast } from '../ui/toast.tsx';

type Settle = (result: SubmitResult) => void;

async function send(task: Task, body: ModalResponse, settle: Settle): Promise<void> {
  const outcome = await dataOf(submitReview({ path: { taskId: task.id }, body }));
  const { answered, missed, summary } = outcome;
  settle({ state: 'saved', text: summary });
  markClosed(answered.filter((each) => !isOpen(each)).map(({ id }) => id));
  // The panel may have moved on, and the queue alone does not show these.
  if (missed.length > 0 || answered.some(isOpen)) showToast(summary);
}

function sendAfterCountdown(task: Task, response: ModalResponse, settle: Settle): void {
  const batch = batchedTaskIds(response.feedback);
  const verb = response.feedback.decision?.decision === 'approved' ? 'Approving' : 'Rejecting';
  const label =
    batch.length > 0
      ? `Sending ${plural(batch.length, 'answer')}`
      : `${verb} ${traitsOf(task.context).asker}`;
  const sendNow = (): Promise<void> =>
    send(task, response, settle).catch((error: unknown) => {
      settle({ state: 'failed', text: messageOf(error) });
      throw error;
    });
  const moveOn = planMoveFrom(task.id);
  hold(label, batch.length > 0 ? batch : [task.id], sendNow, () => settle({ state: 'undone' }));
  // The neighbour may be in the batch.
  if (batch.length === 0) moveOn();
  panes.queue.isOpen.set(true);
  // Once a dialog has let go of the focus, so that Ctrl+Z undoes.
  setTimeout(focusQueue);
}

function askOnceMore(task: Task, response: ModalResponse, settle: Settle): boolean {
  const { id, title, context } = task;
  if (response.feedback.decision?.decision !== 'approved') return false;
  if (context.kind !== 'install' && !(context.kind === 'gate' && deploysToProduction(context)))
    return false;
  let isConfirmed = false;
  showDialog((close) => {
    const onClose = (): void => (close(), isConfirmed ? undefined : settle({ state: 'undone' }));
    return context.kind === 'install' ? (
      <InstallDialog
        taskId={id}
        {...{ title, context, onClose }}
        onApprove={() => send(task, response, settle)}
      />
    ) : (
      <FormDialog
        title="Deploy to production?"
        description={<Literal text={title} />}
        submitLabel="Approve and deploy"
        onClose={onClose}
        onSubmit={async () => {
          isConfirmed = true;
          sendAfterCountdown(task, response, settle);
        }}
      >
        <div className="flex flex-col gap-1.5 rounded-md border p-3">
          <GateBody context={context} lines={12} />
        </div>
      </FormDialog>
    );
  });
  return true;
}

export function submitResponse(task: Task, response: ModalResponse): Promise<SubmitResult> {
  const { promise, resolve: settle } = Promise.withResolvers<SubmitResult>();
  if (askOnceMore(task, response, settle)) return promise;
  if (canBeUndone(task.context.kind === 'gate', response.feedback)) {
    sendAfterCountdown(task, response, settle);
    return promise;
  }
  const moveOn = planMoveFrom(task.id);
  send(task, response, settle).then(
    () => response.feedback.decision && (moveOn(), focusQueue()),
    (error: unknown) => settle({ state: 'failed', text: messageOf(error) }),
  );
  return promise;
}
