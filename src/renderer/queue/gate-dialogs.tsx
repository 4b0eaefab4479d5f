import { type ReactNode, useState } from 'react';
import type { GateContext } from '../../contracts/pipeline-tasks.ts';
import type { Answer, Task } from '../../contracts/task.ts';
import { submitOnEnter } from '../lib/keyboard.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Textarea } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { holdAnswer } from './batch.ts';
import { focusQueue } from './focus.ts';
import { GateBody } from './pipeline-body.tsx';

interface GateDialogProps {
  task: Task;
  context: GateContext;
  onClose(): void;
}

/** The answer is sent after its dialog has closed, so an undo or a failure must not lose the words. */
const typed = new Map<string, string>();

function useTyped(key: string): [string, (text: string) => void] {
  const [text, setText] = useState(typed.get(key) ?? '');
  return [text, (next) => (typed.set(key, next), setText(next))];
}

function pointsOf(text: string): string[] {
  const points = text.split('\n').flatMap((line) => line.replace(/^\s*[-*•] /, '').trim() || []);
  if (points.length > 100 || points.some((point) => point.length > 2000)) {
    throw new Error('Give at most 100 lines, of 2,000 characters each.');
  }
  return points;
}

function hold(task: Task, answer: Answer): void {
  holdAnswer(task, answer);
  // Once the dialog has let go of the focus, so that Ctrl+Z undoes.
  setTimeout(focusQueue);
}

export function ApproveGateDialog({ task, context, onClose }: GateDialogProps): ReactNode {
  const [conditions, setConditions] = useTyped(`${task.id} conditions`);
  const isProduction = context.deploysTo === 'production';
  return (
    <FormDialog
      title={isProduction ? 'Deploy to production?' : 'Approve with conditions'}
      description={<Literal text={task.title} />}
      submitLabel={isProduction ? 'Approve and deploy' : 'Approve'}
      onClose={onClose}
      onSubmit={async () =>
        hold(task, { decision: 'approved', decisionData: { conditions: pointsOf(conditions) } })
      }
    >
      <div className="flex flex-col gap-1.5 rounded-md border p-3">
        <GateBody context={context} lines={12} />
      </div>
      <Field label="Conditions" isOptional hint="One a line. They are kept with the approval.">
        {(control) => (
          <Textarea
            {...control}
            value={conditions}
            onChange={(event) => setConditions(event.target.value)}
            onKeyDown={conditions ? undefined : submitOnEnter}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function RejectGateDialog({ task, context, onClose }: GateDialogProps): ReactNode {
  const [reason, setReason] = useTyped(`${task.id} reason`);
  const [changes, setChanges] = useTyped(`${task.id} changes`);
  const isAudit = context.grade !== undefined;
  return (
    <FormDialog
      isDestructive
      title="Reject"
      description={<Literal text={task.title} />}
      submitLabel="Reject"
      onClose={onClose}
      onSubmit={async () =>
        hold(task, {
          decision: 'rejected',
          notes: reason.trim() || undefined,
          decisionData: { requestedChanges: pointsOf(changes) },
        })
      }
    >
      <Field
        label="Reason"
        hint={
          isAudit
            ? 'The pipeline ends as failed.'
            : 'It goes back to building, and the builder reads this.'
        }
      >
        {(control) => (
          <Textarea
            {...control}
            required
            className="min-h-18"
            maxLength={20_000}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
      {!isAudit && (
        <Field label="Requested changes" isOptional hint="One a line.">
          {(control) => (
            <Textarea
              {...control}
              className="min-h-18"
              value={changes}
              onChange={(event) => setChanges(event.target.value)}
            />
          )}
        </Field>
      )}
    </FormDialog>
  );
}
