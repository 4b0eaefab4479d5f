import { type ReactNode, useState } from 'react';
import { rebuildPipeline } from '../../client/generated/index.ts';
import type { FixContext } from '../../contracts/pipeline-tasks.ts';
import type { Task, TaskKind, ToolCallContext } from '../../contracts/task.ts';
import { ArgumentsDialog } from '../forms/arguments-dialog.tsx';
import { LessonDialog } from '../insights/lesson-dialog.tsx';
import { submitOnEnter } from '../lib/keyboard.ts';
import { useStore } from '../lib/store.ts';
import { InstallDialog } from '../links/install-dialog.tsx';
import { DescriptionDialog } from '../pipelines/description-dialog.tsx';
import { OverlayDialog } from '../pipelines/overlay-dialog.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input, Textarea } from '../ui/fields.tsx';
import { Literal } from '../ui/literal.tsx';
import { answerTask, taskDialog } from './answers.ts';
import { ApproveGateDialog, RejectGateDialog } from './gate-dialogs.tsx';
import { HandOverDialog } from './hand-over-dialog.tsx';
import { closedIds } from './open-tasks.ts';

const REJECTION_HINTS: Partial<Record<TaskKind, string>> = {
  tool_call: 'The model reads this, so say what to do instead.',
  fix: 'The pipeline stops as failed. You can resume it from its page.',
  lesson: 'It is proposed again only if the theme comes up three more times.',
  rule: 'It is not proposed again.',
  drift: 'The server stays as it is.',
};

const close = (): void => taskDialog.set(null);

function RejectDialog({ task }: { task: Task }): ReactNode {
  const [reason, setReason] = useState('');
  return (
    <FormDialog
      isDestructive
      title="Reject"
      description={<Literal text={task.title} />}
      submitLabel="Reject"
      onClose={close}
      onSubmit={() => answerTask(task, { decision: 'rejected', notes: reason.trim() || undefined })}
    >
      <Field label="Reason" isOptional hint={REJECTION_HINTS[task.context.kind]}>
        {(control) => (
          <Textarea
            {...control}
            className="min-h-18"
            maxLength={20_000}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
    </FormDialog>
  );
}

function RuleDialog({ task, context }: { task: Task; context: ToolCallContext }): ReactNode {
  const [patterns, setPatterns] = useState(context.suggestedRule.patterns);
  const [folder, setFolder] = useState(context.suggestedRule.folder ?? '');
  const names = new Set([...Object.keys(patterns), ...Object.keys(context.arguments)]);
  const rule = {
    patterns: Object.fromEntries(Object.entries(patterns).filter(([, pattern]) => pattern !== '')),
    folder: folder.trim() || null,
  };
  return (
    <FormDialog
      isWide
      title={`Always allow ${context.toolId}`}
      description="This call runs now, and later calls that match run without asking. You can revoke the rule in Settings."
      submitLabel="Approve and save rule"
      onClose={close}
      onSubmit={() => answerTask(task, { decision: 'approved', decisionData: { rule } })}
    >
      {[...names].map((name) => (
        <Field key={name} label={`When ${name} matches`}>
          {(control) => (
            <Textarea
              {...control}
              className="font-mono"
              placeholder="Anything"
              value={patterns[name] ?? ''}
              onChange={(event) => setPatterns({ ...patterns, [name]: event.target.value })}
            />
          )}
        </Field>
      ))}
      {names.size > 0 && (
        <p className="-mt-1.5 text-xs text-muted">
          <code>*</code> stands for any text without a shell operator or a <code>..</code> step.
          Leave a field empty to allow any value.
        </p>
      )}
      <Field label="In chats that work in or below">
        {(control) => (
          <Input
            {...control}
            className="font-mono"
            placeholder="Any folder"
            value={folder}
            onChange={(event) => setFolder(event.target.value)}
          />
        )}
      </Field>
    </FormDialog>
  );
}

function FixDialog(props: { task: Task; context: FixContext; kind: string }): ReactNode {
  const { task, context, kind } = props;
  const pipelineId = task.pipelineId ?? '';
  // Approving an error tries only its own stage again, which may not read the overlay.
  const build = (): Promise<unknown> =>
    context.cause === 'error'
      ? rebuildPipeline({ path: { pipelineId } })
      : answerTask(task, { decision: 'approved' });
  if (kind === 'overlay')
    return <OverlayDialog pipelineId={pipelineId} onSaved={build} onClose={close} />;
  return (
    <DescriptionDialog
      pipelineName={context.pipelineName}
      onSubmit={(spec) => answerTask(task, { decision: 'approved', decisionData: { spec } })}
      onClose={close}
    />
  );
}

export function TaskDialogs(): ReactNode {
  const dialog = useStore(taskDialog);
  const closed = useStore(closedIds);
  if (!dialog || closed.has(dialog.task.id)) return null;
  const { kind, task } = dialog;
  const { context } = task;
  if (kind === 'assign' || kind === 'escalate')
    return <HandOverDialog task={task} kind={kind} onClose={close} />;
  if (context.kind === 'gate') {
    const GateDialog = kind === 'reject' ? RejectGateDialog : ApproveGateDialog;
    return <GateDialog key={task.id} task={task} context={context} onClose={close} />;
  }
  if (kind === 'reject') return <RejectDialog task={task} />;
  if (context.kind === 'fix') return <FixDialog task={task} context={context} kind={kind} />;
  if (context.kind === 'lesson') {
    return (
      <LessonDialog
        text={context.summary}
        submitLabel="Approve with changes"
        onClose={close}
        onSubmit={(text) => answerTask(task, { decision: 'approved', decisionData: { text } })}
      />
    );
  }
  if (context.kind === 'install') {
    return (
      <InstallDialog
        key={task.id}
        taskId={task.id}
        title={task.title}
        context={context}
        onApprove={() => answerTask(task, { decision: 'approved' })}
        onClose={close}
      />
    );
  }
  if (context.kind !== 'tool_call') return null;
  if (kind === 'always') return <RuleDialog task={task} context={context} />;
  return (
    <ArgumentsDialog
      title={`Edit the arguments of ${context.toolId}`}
      description="The call runs with these, and the model is told that you changed them."
      submitLabel="Approve with changes"
      schema={context.inputSchema}
      initial={context.arguments}
      onClose={close}
      onSubmit={(values) =>
        answerTask(task, { decision: 'approved', decisionData: { arguments: values } })
      }
    />
  );
}
