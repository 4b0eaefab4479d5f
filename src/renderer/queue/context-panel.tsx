import { ChevronsUp, Clock, Forward, UserRound, X } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import useSWR from 'swr';
import { claimTask, getTask } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import { isOpen, type Task } from '../../contracts/task.ts';
import { useEvents } from '../api/events.ts';
import { useMay } from '../api/rights.ts';
import { formatMoment, sentence } from '../lib/format.ts';
import { useSelected, useStore } from '../lib/store.ts';
import { useNames } from '../people/users.ts';
import { EVIDENCE_TABS } from '../pipelines/evidence-tabs.ts';
import { ArgumentList } from '../tools/call-details.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { FactList } from '../ui/facts.tsx';
import { Literal } from '../ui/literal.tsx';
import { PaneHeader } from '../ui/page.tsx';
import { Failed, Loading } from '../ui/states.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { deferTask, taskDialog } from './answers.ts';
import { focusQueue } from './focus.ts';
import { lookOf } from './kinds.tsx';
import { closedIds, heldIds } from './open-tasks.ts';
import { isReviewing, panelTaskId } from './selection.ts';
import { TaskActions } from './task-actions.tsx';
import { TaskBody } from './task-body.tsx';
import { PRIORITY_LABELS, TimeLeft, TYPE_LABELS, Urgency } from './task-labels.tsx';

const Evidence = lazy(() => import('../pipelines/evidence.tsx'));
const ModalTab = lazy(() => import('../reviews/modal-tab.tsx'));

const TABS = [
  { value: 'overview', label: 'Overview' },
  { value: 'modal', label: 'Review' },
];
const MODAL_BODY = 'flex min-h-0 flex-1 flex-col -outline-offset-2';
const BODY = 'relative flex flex-1 flex-col gap-4 overflow-y-auto p-4 -outline-offset-2 *:shrink-0';

function closePanel(): void {
  panelTaskId.set(null);
  focusQueue();
}

function Outcome({ task }: { task: Task }): ReactNode {
  if (task.status === 'expired') return <Badge>Withdrawn</Badge>;
  if (isOpen(task)) return <Badge>Answered</Badge>;
  if (task.decision === 'approved') return <Badge tone="success">Approved</Badge>;
  return <Badge tone="danger">Rejected</Badge>;
}

function Facts({ task }: { task: Task }): ReactNode {
  const { asker, chat } = traitsOf(task.context);
  const nameOf = useNames();
  const by = (id: string | null): string => (nameOf(id) ? `, by ${nameOf(id)}` : '');
  const facts: Record<string, ReactNode> = {
    Chat: chat && (
      <a href={`#/chat/${chat.id}`} className="text-accent-ink hover:underline">
        {chat.title}
      </a>
    ),
    From: task.pipelineId ? (
      <a href={`#/board/${task.pipelineId}`} className="text-accent-ink hover:underline">
        {asker}
      </a>
    ) : (
      asker
    ),
    Stage: task.stageName && sentence(task.stageName),
    ...lookOf(task.context).facts,
    Type: TYPE_LABELS[task.type],
    Priority: PRIORITY_LABELS[task.priority],
    Asked: formatMoment(task.createdAt),
    Due: task.slaDeadline && formatMoment(task.slaDeadline),
    For: !task.privateTo && nameOf(task.assigneeId),
    Claimed: task.claimedAt && formatMoment(task.claimedAt) + by(task.claimedBy),
    Answered: task.decidedAt && formatMoment(task.decidedAt) + by(task.decidedBy),
    Reason: task.decisionNotes,
  };
  return (
    <div className="border-t pt-4">
      <FactList facts={facts} />
    </div>
  );
}

function LaterActions({ task }: { task: Task }): ReactNode {
  const quiet = { variant: 'ghost', size: 'sm' } as const;
  const claim = (): void => toastFailure(claimTask({ path: { taskId: task.id } }));
  return (
    <div className="-mx-2.5 flex flex-wrap">
      <Button {...quiet} icon={Clock} onClick={() => deferTask(task)}>
        Defer
      </Button>
      <Button
        {...quiet}
        icon={ChevronsUp}
        onClick={() => taskDialog.set({ kind: 'escalate', task })}
      >
        Escalate
      </Button>
      {!task.privateTo && (
        <Button {...quiet} icon={Forward} onClick={() => taskDialog.set({ kind: 'assign', task })}>
          Assign
        </Button>
      )}
      {!task.claimedBy && (
        <Button {...quiet} icon={UserRound} onClick={claim}>
          Claim
        </Button>
      )}
    </div>
  );
}

function Overview({ task, isWaiting }: { task: Task; isWaiting: boolean }): ReactNode {
  const edited = task.decisionData.arguments;
  return (
    <>
      <div className="flex flex-col gap-1">
        <h3 className="text-base font-semibold wrap-anywhere">
          <Literal text={task.title} />
        </h3>
        <div className="flex items-center gap-1.5">
          {isWaiting ? <TimeLeft task={task} /> : <Outcome task={task} />}
          {isWaiting && <Urgency task={task} />}
        </div>
      </div>
      <div className="flex flex-col gap-2">
        <TaskBody task={task} lines={200} isAnswerable={isWaiting} />
        {edited && (
          <>
            <p className="text-xs text-muted">Approved with these arguments instead:</p>
            <ArgumentList values={edited} lines={200} />
          </>
        )}
      </div>
      <Facts task={task} />
    </>
  );
}

function Details({ task }: { task: Task }): ReactNode {
  const [lastTab, setTab] = useState('overview');
  const isClosed = useSelected(closedIds, (ids) => ids.has(task.id));
  const isHeld = useSelected(heldIds, (ids) => ids.has(task.id));
  const isWaiting = isOpen(task) && !isClosed && !isHeld;
  const tab = useStore(isReviewing) ? 'modal' : lastTab;
  const mayAnswer = useMay('tasks:approve');
  const { pipelineId } = task;

  function show(next: string): void {
    isReviewing.set(next === 'modal');
    if (next !== 'modal') setTab(next);
  }

  return (
    <>
      <Tabs value={tab} onValueChange={show} className="flex min-h-0 flex-1 flex-col">
        <div className="shrink-0 overflow-x-auto border-b p-1.5 [&_button]:px-1.5">
          <TabList label="About this task" tabs={pipelineId ? [...TABS, ...EVIDENCE_TABS] : TABS} />
        </div>
        <TabPanel key={tab} value={tab} className={tab === 'modal' ? MODAL_BODY : BODY}>
          <Suspense fallback={<Loading label="Loading" />}>
            {tab === 'overview' && <Overview task={task} isWaiting={isWaiting} />}
            {tab === 'modal' && <ModalTab task={task} />}
            {pipelineId && !TABS.some(({ value }) => value === tab) && (
              <Evidence pipelineId={pipelineId} tab={tab} />
            )}
          </Suspense>
        </TabPanel>
      </Tabs>
      {isWaiting && tab !== 'modal' && (
        <div className="flex flex-col gap-1.5 border-t px-4 pt-3 pb-2">
          <TaskActions task={task} />
          {mayAnswer && <LaterActions task={task} />}
        </div>
      )}
    </>
  );
}

export function ContextPanel({ taskId }: { taskId: string }): ReactNode {
  const { data, error, mutate } = useSWR(['task', taskId], () =>
    dataOf(getTask({ path: { taskId } })),
  );
  useEvents('tasks:*', ({ data: news }) => {
    const id = 'task' in news ? news.task.id : 'taskId' in news && news.taskId;
    if (id === taskId) void mutate();
  });
  return (
    <section
      aria-label="Task details"
      className="flex h-full flex-col"
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && closePanel()}
    >
      <PaneHeader>
        <h2 className="mr-auto font-medium">Details</h2>
        <IconButton label="Close details" keys="Esc" icon={X} onClick={closePanel} />
      </PaneHeader>
      {data && <Details key={taskId} task={data} />}
      {!data && error && <Failed title="Could not load this task" error={error} onRetry={mutate} />}
      {!data && !error && <Loading label="Loading the task" />}
    </section>
  );
}
