import { RefreshCw, SquareKanban } from 'lucide-react';
import type { ReactNode } from 'react';
import { checkDescription, getServer } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ServerDetail } from '../../contracts/server.ts';
import { useLive } from '../api/use-live.ts';
import { TestsBadge } from '../pipelines/labels.tsx';
import { showTask } from '../queue/selection.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { buttonClass } from '../ui/button.tsx';
import { Figures } from '../ui/facts.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Page, Section } from '../ui/page.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { showToast } from '../ui/toast.tsx';
import { ChatButton } from './chat-button.tsx';
import { Targets, Versions } from './deployments.tsx';
import { formatLatency, Health, POLL_MS } from './health.tsx';
import { Published } from './published.tsx';
import { Secrets } from './secrets.tsx';
import { ServerLog } from './server-log.tsx';
import { ToolTable } from './tool-metrics.tsx';

const SERVERS = { label: 'Servers', href: '#/servers' };
const TABS = [
  { value: 'overview', label: 'Overview' },
  { value: 'calls', label: 'Calls' },
  { value: 'versions', label: 'Versions' },
  { value: 'logs', label: 'Logs' },
  { value: 'secrets', label: 'Secrets' },
];

async function check(name: string): Promise<void> {
  const { taskId } = await dataOf(checkDescription({ path: { name } }));
  if (taskId) showTask(taskId);
  else showToast('Its description has not changed.');
}

function Details({ server }: { server: ServerDetail }): ReactNode {
  const { name, pipelineId, metrics, publication, lastTestRun } = server;
  const figures = {
    'Calls in 24 h': metrics.calls,
    Errors: metrics.errors,
    Average: metrics.calls > 0 ? formatLatency(metrics.avgLatencyMs) : '–',
  };
  return (
    <Tabs defaultValue="overview" className="flex flex-col gap-4">
      <div className="flex flex-wrap items-center gap-2">
        <div className="mr-auto flex gap-1.5">
          <Health server={server} />
          {lastTestRun && <TestsBadge results={lastTestRun} />}
        </div>
        <a href={`#/board/${pipelineId}`} className={buttonClass('secondary', 'sm')}>
          <SquareKanban />
          Pipeline
        </a>
        {publication && (
          <ActionButton icon={RefreshCw} run={() => check(name)}>
            Check the description
          </ActionButton>
        )}
      </div>
      <Figures figures={figures} />
      <TabList label="About this server" tabs={TABS} />
      <TabPanel value="overview" className="flex flex-col gap-6 empty:hidden">
        <Section
          title="Deployed"
          description={
            <>
              Each URL takes a key from <code className="text-xs">goosefactory keys create</code> as
              its bearer token.
            </>
          }
        >
          <Targets server={server} />
        </Section>
        {publication && <Published publication={publication} />}
      </TabPanel>
      <TabPanel value="calls">
        <ToolTable tools={server.tools} />
      </TabPanel>
      <TabPanel value="versions">
        <Versions server={server} />
      </TabPanel>
      <TabPanel value="logs">
        <ServerLog server={server} />
      </TabPanel>
      <TabPanel value="secrets">
        <Secrets server={server} />
      </TabPanel>
    </Tabs>
  );
}

export function ServerScreen({ name }: { name: string }): ReactNode {
  const read = (): Promise<ServerDetail> => dataOf(getServer({ path: { name } }));
  const reading = useLive('pipeline:*', ['server', name], read, POLL_MS);
  const { data } = reading;
  const isUsable = data?.publication ?? data?.deployments.production ?? data?.deployments.staging;
  return (
    <Page
      parent={SERVERS}
      title={data?.title ?? name}
      actions={isUsable && <ChatButton name={name} />}
    >
      <Loaded what="the server" reading={reading}>
        {(server) => <Details server={server} />}
      </Loaded>
    </Page>
  );
}
