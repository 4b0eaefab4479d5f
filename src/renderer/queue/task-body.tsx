import type { ReactNode } from 'react';
import type { Task } from '../../contracts/task.ts';
import { InstallDetails } from '../links/install-details.tsx';
import { InstallOutcome } from '../links/install-outcome.tsx';
import { CallDetails, CODE_BOX, Exact } from '../tools/call-details.tsx';
import { Literal } from '../ui/literal.tsx';
import { Warning } from '../ui/warning.tsx';
import { AcceptanceBody } from './acceptance-body.tsx';
import { ElicitationForm, ElicitationLink } from './elicitation.tsx';
import { LessonBody, RuleBody } from './learning-body.tsx';
import { PairingBody } from './pairing-body.tsx';
import { DriftBody, FixBody, GateBody, Points } from './pipeline-body.tsx';

/** With fewer lines than this, the body is in a list. */
const ROOMY_LINES = 100;

interface TaskBodyProps {
  task: Task;
  lines: number;
  /** Whether to show a question's form or link, or the question alone. */
  isAnswerable: boolean;
}

/** What a task asks about. It is the same in the queue, the chat and the context panel. */
export function TaskBody({ task, lines, isAnswerable }: TaskBodyProps): ReactNode {
  const { context } = task;
  const summary = context.summary !== task.title && (
    <p className="wrap-anywhere whitespace-pre-wrap text-muted">
      <Exact text={context.summary} lines={lines} />
    </p>
  );
  switch (context.kind) {
    case 'tool_call':
      return (
        <>
          {context.warning && <Warning text={context.warning} />}
          <CallDetails values={context.arguments} preview={context.preview} lines={lines} />
        </>
      );
    case 'unknown_outcome':
      return (
        <>
          <p className="text-xs text-muted">
            GooseFactory stopped while <Literal text={context.toolId} /> ran, so it may or may not
            have taken effect.
          </p>
          <CallDetails values={context.arguments} preview={context.preview} lines={lines} />
        </>
      );
    case 'sampling':
      return (
        <>
          <div className={CODE_BOX}>
            <Exact text={context.details ?? context.summary} lines={lines} />
          </div>
          <p className="text-xs text-muted">
            Uses this chat’s model for up to {context.maxTokens.toLocaleString('en')} tokens.
          </p>
        </>
      );
    case 'install':
      return (
        <>
          <InstallOutcome context={context} />
          <InstallDetails context={context} isBrief={lines < ROOMY_LINES} />
        </>
      );
    case 'gate':
      return (
        <>
          <GateBody context={context} lines={lines} />
          <Points title="Conditions" points={task.decisionData.conditions} lines={lines} />
          <Points
            title="Requested changes"
            points={task.decisionData.requestedChanges}
            lines={lines}
          />
        </>
      );
    case 'lesson':
      return <LessonBody context={context} lines={lines} />;
    case 'rule':
      return <RuleBody context={context} lines={lines} />;
    case 'fix':
      return <FixBody context={context} lines={lines} />;
    case 'drift':
      return <DriftBody context={context} lines={lines} />;
    case 'acceptance':
      return <AcceptanceBody context={context} lines={lines} isBrief={lines < ROOMY_LINES} />;
    case 'pairing':
      return <PairingBody context={context} />;
    case 'confirmation':
      return summary;
    case 'elicitation':
      return (
        <>
          {summary}
          {isAnswerable && context.url && <ElicitationLink url={context.url} />}
          {isAnswerable && context.requestedSchema && (
            <ElicitationForm taskId={task.id} schema={context.requestedSchema} />
          )}
        </>
      );
  }
}
