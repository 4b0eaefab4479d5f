import { Server } from 'lucide-react';
import type { ReactNode } from 'react';
import { listServers } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ServerStatus } from '../../contracts/server.ts';
import { useLive } from '../api/use-live.ts';
import { plural } from '../lib/format.ts';
import { buttonClass } from '../ui/button.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Page } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { Health, POLL_MS } from './health.tsx';

function ServerRow({ server }: { server: ServerStatus }): ReactNode {
  const { name, title, stage, deployments, metrics } = server;
  const versions = (['production', 'staging'] as const).flatMap((target) =>
    deployments[target] ? `Build ${deployments[target].version} in ${target}` : [],
  );
  return (
    <li className="relative flex items-center gap-3 px-4 py-3 first:rounded-t-lg last:rounded-b-lg hover:bg-hover">
      <Server className="text-muted" />
      <div className="min-w-0 flex-1">
        <div className="flex items-center gap-2">
          <a
            href={`#/servers/${name}`}
            className="truncate font-medium after:absolute after:inset-0"
          >
            {title}
          </a>
          <Health server={server} />
        </div>
        <p className="mt-0.5 truncate text-xs text-muted">
          {versions.join(' · ') || (stage === 'published' ? 'Published' : `At ${stage}`)}
        </p>
      </div>
      {metrics.calls > 0 && (
        <span className="text-xs whitespace-nowrap text-muted tabular-nums @max-md:hidden">
          {plural(metrics.calls, 'call')} · {plural(metrics.errors, 'error')}
        </span>
      )}
    </li>
  );
}

function List({ servers }: { servers: ServerStatus[] }): ReactNode {
  if (servers.length === 0) {
    const board = (
      <a href="#/board" className={buttonClass()}>
        Go to the board
      </a>
    );
    return (
      <Empty icon={Server} title="No server is built yet" action={board}>
        A pipeline turns the description of an API into an MCP server, which then shows here.
      </Empty>
    );
  }
  return (
    <ul
      aria-label="Servers"
      className="@container divide-y rounded-lg border bg-raised shadow-card"
    >
      {servers.map((server) => (
        <ServerRow key={server.name} server={server} />
      ))}
    </ul>
  );
}

export function ServerList(): ReactNode {
  const reading = useLive('deploys:*', ['servers'], () => dataOf(listServers()), POLL_MS);
  return (
    <Page title="Servers">
      <Loaded what="the servers" reading={reading}>
        {(servers) => <List servers={servers} />}
      </Loaded>
    </Page>
  );
}
