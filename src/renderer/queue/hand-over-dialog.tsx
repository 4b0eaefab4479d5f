import { type ReactNode, useState } from 'react';
import { reassignTask } from '../../client/generated/index.ts';
import type { Role } from '../../contracts/identity.ts';
import type { Task } from '../../contracts/task.ts';
import { submitOnEnter } from '../lib/keyboard.ts';
import { useUsers } from '../people/users.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Select, Textarea } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { answerTask } from './answers.ts';

const DECIDERS: Role[] = ['owner', 'admin', 'operator'];

interface HandOverProps {
  task: Task;
  kind: 'assign' | 'escalate';
  onClose(): void;
}

export function HandOverDialog({ task, kind, onClose }: HandOverProps): ReactNode {
  const [to, setTo] = useState('');
  const [reason, setReason] = useState('');
  const deciders = useUsers()?.filter(({ role }) => DECIDERS.includes(role)) ?? [];
  const isEscalation = kind === 'escalate';
  const label = isEscalation ? 'Escalate' : 'Assign';

  function submit(): Promise<unknown> {
    const notes = reason.trim() || undefined;
    const decisionData = { escalateTo: to || undefined };
    return isEscalation
      ? answerTask(task, { decision: 'escalated', notes, decisionData })
      : reassignTask({ path: { taskId: task.id }, body: { assigneeId: to, reason: notes } });
  }

  return (
    <FormDialog
      title={label}
      description={<Literal text={task.title} />}
      submitLabel={label}
      onClose={onClose}
      onSubmit={submit}
    >
      {!task.privateTo && (
        <Field label="To" isOptional={isEscalation}>
          {(control) => (
            <Select
              {...control}
              required={!isEscalation}
              value={to}
              onChange={(event) => setTo(event.target.value)}
            >
              <option value="">{isEscalation ? 'Whoever has it now' : 'Choose someone'}</option>
              {deciders.map(({ id, name, role }) => (
                <option key={id} value={id}>
                  {name} ({role})
                </option>
              ))}
            </Select>
          )}
        </Field>
      )}
      <Field label="Reason" isOptional>
        {(control) => (
          <Textarea
            {...control}
            className="min-h-18"
            maxLength={2000}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
    </FormDialog>
  );
}
