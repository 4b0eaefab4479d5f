import { Blocks, Globe, Link, Plus, Search, Terminal, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR from 'swr';
import { listExtensions } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Extension } from '../../contracts/extension.ts';
import { useSettings } from '../api/config.ts';
import { askForLink } from '../links/open-link.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Page } from '../ui/page.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { EnabledSwitch } from './controls.tsx';
import { openExtensionDialog } from './extension-dialog.tsx';
import { openRegistry } from './registry-dialog.tsx';
import { costOf, formatTokens, StatusBadge } from './status.tsx';

const ICONS = { builtin: Wrench, stdio: Terminal, streamable_http: Globe, sse: Globe };

function ExtensionRow({ extension }: { extension: Extension }): ReactNode {
  const { key, name, status, error, description, commandLine, uri } = extension;
  const Icon = extension.type ? ICONS[extension.type] : Blocks;
  const problem = status === 'failed' || status === 'invalid' ? error : null;
  const words = problem || description;
  return (
    <li className="relative flex items-center gap-3 px-4 py-3 first:rounded-t-lg last:rounded-b-lg hover:bg-hover">
      <Icon className="text-muted" />
      <div className="min-w-0 flex-1">
        <div className="flex items-center gap-2">
          <a
            href={`#/extensions/${key}`}
            className="truncate font-medium after:absolute after:inset-0"
          >
            {name}
          </a>
          <StatusBadge status={status} />
        </div>
        <p className={cx('mt-0.5 truncate text-xs text-muted', !words && 'font-mono')}>
          {words || commandLine || uri}
        </p>
      </div>
      <span className="text-xs whitespace-nowrap text-muted tabular-nums @max-md:hidden">
        {costOf(extension)}
      </span>
      <span className="relative flex">
        <EnabledSwitch extension={extension} />
      </span>
    </li>
  );
}

function Actions(): ReactNode {
  return (
    <>
      <IconButton label="Open a link" icon={Link} onClick={askForLink} />
      <Button size="sm" icon={Search} onClick={openRegistry}>
        Registry
      </Button>
      <Button variant="primary" size="sm" icon={Plus} onClick={() => openExtensionDialog()}>
        Add extension
      </Button>
    </>
  );
}

function List({ extensions }: { extensions: Extension[] }): ReactNode {
  const tokens = extensions.reduce((sum, one) => sum + (one.enabled ? (one.tokens ?? 0) : 0), 0);
  return (
    <div className="@container flex flex-col gap-3">
      <p className="text-muted">
        MCP servers give the model its tools.
        {tokens > 0 && ` Those that are on take about ${formatTokens(tokens)}.`}
      </p>
      <ul aria-label="Extensions" className="divide-y rounded-lg border bg-raised shadow-card">
        {extensions.map((extension) => (
          <ExtensionRow key={extension.key} extension={extension} />
        ))}
      </ul>
      {extensions.every(({ type }) => type === 'builtin') && (
        <Empty icon={Blocks} title="Connect your own tools">
          Search the registry, paste an install link, or choose Add extension for a command or an
          address.
        </Empty>
      )}
    </div>
  );
}

export function ExtensionList(): ReactNode {
  const cwd = useSettings().data?.cwd;
  // With the next chat's folder they start, so their tools and their cost are known.
  const { data, error, mutate } = useSWR(
    ['extensions', 'in', cwd],
    () => dataOf(listExtensions({ query: { cwd } })),
    { keepPreviousData: true },
  );
  return (
    <Page title="Extensions" actions={<Actions />}>
      {error ? (
        <Failed title="Could not list the extensions" error={error} onRetry={() => mutate()} />
      ) : data ? (
        <List extensions={data} />
      ) : (
        <Loading label="Loading the extensions" />
      )}
    </Page>
  );
}
