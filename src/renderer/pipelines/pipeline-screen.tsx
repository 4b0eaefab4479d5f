import { MessageSquare, Server } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { failedWith } from '../../client/errors.ts';
import type { PipelineDetail } from '../../contracts/pipeline.ts';
import { isOpen, type Task } from '../../contracts/task.ts';
import { sentence } from '../lib/format.ts';
import { useStore } from '../lib/store.ts';
import { closedIds, heldIds } from '../queue/open-tasks.ts';
import { TaskActions } from '../queue/task-actions.tsx';
import { TaskBody } from '../queue/task-body.tsx';
import { PRIORITY_LABELS, TaskIcon, TimeLeft } from '../queue/task-labels.tsx';
import { ChatButton } from '../servers/chat-button.tsx';
import { buttonClass } from '../ui/button.tsx';
import { Literal } from '../ui/literal.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Page } from '../ui/page.tsx';
import { Failed } from '../ui/states.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { AuditSecrets } from './audit-secrets.tsx';
import { EVIDENCE_TABS } from './evidence-tabs.ts';
import { Evidence } from './evidence.tsx';
import { PipelineState } from './labels.tsx';
import { PipelineActions } from './pipeline-actions.tsx';
import { PipelineLog } from './pipeline-log.tsx';
import { Stages } from './stages.tsx';
import { usePipeline } from './use-pipeline.ts';

const TABS = [{ value: 'log', label: 'Log' }, ...EVIDENCE_TABS];
const AUDIT_TABS = [
  ...TABS.filter(({ value }) => value !== 'diff'),
  { value: 'secrets', label: 'Secrets' },
];
const BOARD = { label: 'Board', href: '#/board' };

function OpenTask({ task }: { task: Task }): ReactNode {
  return (
    <section
      aria-label="Waiting for you"
      className="flex flex-col gap-2 rounded-lg border border-accent/40 bg-raised p-4 shadow-card"
    >
      <div className="flex items-start gap-2">
        <TaskIcon task={task} className="mt-0.5 text-accent-ink" />
        <h2 className="min-w-0 flex-1 font-medium wrap-anywhere">
          <Literal text={task.title} />
        </h2>
        <TimeLeft task={task} />
      </div>
      <TaskBody task={task} lines={12} isAnswerable />
      <div className="mt-1">
        <TaskActions task={task} />
      </div>
    </section>
  );
}

function Summary({ pipeline }: { pipeline: PipelineDetail }): ReactNode {
  const { config, progress, template, priority, slug, status } = pipeline;
  const facts = [
    config.existing ? 'Audit' : sentence(template.replace('mcp-server-', '')),
    config.manual && 'Manual',
    `${PRIORITY_LABELS[priority]} priority`,
    progress.buildVersion && `Build ${progress.buildVersion}`,
    progress.assigneeName,
  ];
  const hasServer = !config.manual && progress.buildVersion !== undefined;
  return (
    <div className="flex flex-wrap items-center gap-2">
      <PipelineState pipeline={pipeline} />
      <p className="mr-auto text-xs text-muted">{facts.filter(Boolean).join(' · ')}</p>
      {hasServer && (
        <a href={`#/servers/${slug}`} className={buttonClass('secondary', 'sm')}>
          <Server />
          Server
        </a>
      )}
      {hasServer && status === 'completed' && <ChatButton name={slug} />}
    </div>
  );
}

function Chats({ chats }: Pick<PipelineDetail, 'chats'>): ReactNode {
  if (chats.length === 0) return null;
  return (
    <section aria-label="Agents’ chats" className="flex flex-wrap gap-x-4 gap-y-1 text-xs">
      <h2 className="text-muted">Agents’ chats</h2>
      {chats.map(({ id, title }) => (
        <a
          key={id}
          href={`#/chat/${id}`}
          className="flex min-w-0 items-center gap-1 text-accent-ink hover:underline"
        >
          <MessageSquare className="size-3.5" />
          <span className="truncate">{title}</span>
        </a>
      ))}
    </section>
  );
}

function Details({ pipeline }: { pipeline: PipelineDetail }): ReactNode {
  const [tab, setTab] = useState('log');
  const [closed, held] = [useStore(closedIds), useStore(heldIds)];
  const waiting = pipeline.tasks.filter(
    (task) => isOpen(task) && !closed.has(task.id) && !held.has(task.id),
  );
  return (
    <div className="@container flex flex-col gap-5">
      <Summary pipeline={pipeline} />
      <Stages pipeline={pipeline} />
      {waiting.map((task) => (
        <OpenTask key={task.id} task={task} />
      ))}
      <Chats chats={pipeline.chats} />
      <Tabs value={tab} onValueChange={setTab} className="flex flex-col gap-3">
        <TabList label="About this pipeline" tabs={pipeline.config.existing ? AUDIT_TABS : TABS} />
        <TabPanel value={tab}>
          {tab === 'log' && <PipelineLog pipelineId={pipeline.id} />}
          {tab === 'secrets' && <AuditSecrets name={pipeline.slug} />}
          {tab !== 'log' && tab !== 'secrets' && <Evidence pipeline={pipeline} tab={tab} />}
        </TabPanel>
      </Tabs>
    </div>
  );
}

export function PipelineScreen({ pipelineId }: { pipelineId: string }): ReactNode {
  const reading = usePipeline(pipelineId);
  const { data, error, mutate } = reading;
  if (failedWith(error, 'NOT_FOUND')) {
    return (
      <Page parent={BOARD} title="Pipeline">
        <Failed title="This pipeline is not here" error={error} onRetry={mutate} />
      </Page>
    );
  }
  return (
    <Page
      parent={BOARD}
      title={data?.name ?? 'Pipeline'}
      actions={data && <PipelineActions pipeline={data} />}
    >
      <Loaded what="the pipeline" reading={reading}>
        {(pipeline) => <Details pipeline={pipeline} />}
      </Loaded>
    </Page>
  );
}
