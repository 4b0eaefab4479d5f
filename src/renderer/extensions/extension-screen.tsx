import { ArrowLeft, FlaskConical, RotateCw } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import useSWR from 'swr';
import { getExtension, listExtensions, testExtension } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ExtensionDetail } from '../../contracts/extension.ts';
import { useSettings } from '../api/config.ts';
import { plural } from '../lib/format.ts';
import { useAction } from '../lib/use-action.ts';
import { CODE_BOX } from '../tools/call-details.tsx';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { Page } from '../ui/page.tsx';
import { ErrorNote, Failed, Loading } from '../ui/states.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { showToast, toastFailure } from '../ui/toast.tsx';
import { EnabledSwitch, SignIn } from './controls.tsx';
import { ExtensionMenu } from './extension-menu.tsx';
import { Prompts, Resources, Tools } from './offers.tsx';
import { costOf, StatusBadge } from './status.tsx';

/** What a server prints raises no event. */
const LOG_REFRESH_MS = 2000;

function TestButton(props: { extension: ExtensionDetail; cwd: string | undefined }): ReactNode {
  const {
    extension: { key, status },
    cwd,
  } = props;
  const hasFailed = status === 'failed';
  const action = useAction();
  async function test(): Promise<void> {
    const { name, error, tools } = await dataOf(testExtension({ path: { key }, body: { cwd } }));
    if (error) showToast(`${name}: ${error}`, { isError: true });
    else showToast(`${name} works, and offers ${plural(tools.length, 'tool')}.`);
  }
  useEffect(() => {
    if (action.error) showToast(action.error, { isError: true });
  }, [action.error]);
  return (
    <Button
      size="sm"
      icon={hasFailed ? RotateCw : FlaskConical}
      isBusy={action.isBusy}
      onClick={() => action.run(test)}
    >
      {hasFailed ? 'Retry' : 'Test'}
    </Button>
  );
}

function Summary({ extension }: { extension: ExtensionDetail }): ReactNode {
  const { key, status, error, description, server, type } = extension;
  const target = extension.commandLine ?? extension.uri;
  const about = server && `${server.name} ${server.version} · MCP ${server.protocol}`;
  const facts = [costOf(extension), type === 'builtin' ? 'Built in' : about];
  return (
    <div className="flex flex-col gap-3">
      <div className="flex items-center gap-2">
        <StatusBadge status={status} />
        <span className="mr-auto min-w-0 text-xs wrap-anywhere text-muted">
          {facts.filter(Boolean).join(' · ')}
        </span>
        <EnabledSwitch extension={extension} />
      </div>
      {description && <p className="wrap-anywhere">{description}</p>}
      {target && (
        <p className={CODE_BOX}>
          <Literal text={target} />
        </p>
      )}
      {status === 'needs_sign_in' ? (
        <SignIn extensionKey={key} />
      ) : (
        error && <ErrorNote>{error}</ErrorNote>
      )}
    </div>
  );
}

function Log({ text }: { text: string }): ReactNode {
  if (!text) return <p className="p-6 text-center text-muted">It has printed nothing.</p>;
  return (
    <div className="relative">
      {/* A reversed column keeps the end in view as lines come. */}
      <div
        role="region"
        aria-label="What the server printed"
        tabIndex={0}
        className={cx(CODE_BOX, 'flex max-h-[55vh] min-h-9 flex-col-reverse overflow-y-auto pr-10')}
      >
        <div>{text}</div>
      </div>
      <span className="absolute top-1 right-2">
        <CopyButton label="Copy the log" text={text} />
      </span>
    </div>
  );
}

function BackLink(): ReactNode {
  return (
    <a
      href="#/extensions"
      className="-mb-4 flex w-fit items-center gap-1 rounded text-xs text-muted hover:text-ink"
    >
      <ArrowLeft className="size-3.5" />
      All extensions
    </a>
  );
}

export function ExtensionScreen({ extensionKey: key }: { extensionKey: string }): ReactNode {
  const cwd = useSettings().data?.cwd;
  const [chosenTab, setTab] = useState<string>();
  const { data, error, mutate } = useSWR(
    ['extensions', 'detail', key],
    () => dataOf(getExtension({ path: { key } })),
    {
      refreshInterval: (latest) =>
        chosenTab === 'log' || latest?.status === 'starting' ? LOG_REFRESH_MS : 0,
    },
  );
  const isIdle = data?.status === 'idle';
  useEffect(() => {
    // Asking with a folder starts it, so one that was just added or edited shows what it offers.
    if (isIdle && cwd) toastFailure(listExtensions({ query: { cwd } }));
  }, [isIdle, cwd]);

  if (!data || error) {
    return (
      <Page title="Extension">
        <BackLink />
        {error ? (
          <Failed title="Could not show this extension" error={error} onRetry={() => mutate()} />
        ) : (
          <Loading label="Loading the extension" />
        )}
      </Page>
    );
  }
  const hasRun = data.toolCount !== null;
  const counted = (label: string, { length }: unknown[]): string =>
    length > 0 ? `${label} ${length}` : label;
  const tabs = [
    { value: 'tools', label: counted('Tools', data.tools), isShown: hasRun },
    { value: 'prompts', label: counted('Prompts', data.prompts), isShown: data.prompts.length > 0 },
    {
      value: 'resources',
      label: counted('Resources', data.resources),
      isShown: data.resources.length > 0,
    },
    { value: 'log', label: 'Log', isShown: data.type === 'stdio' || data.stderr !== '' },
  ].filter(({ isShown }) => isShown);
  const tab = (tabs.find(({ value }) => value === chosenTab) ?? tabs[0])?.value;
  const actions = (
    <>
      {data.type !== null && <TestButton extension={data} cwd={cwd} />}
      {data.type !== 'builtin' && <ExtensionMenu extension={data} />}
    </>
  );
  return (
    <Page title={data.name} actions={actions}>
      <BackLink />
      <Summary extension={data} />
      {tab && (
        <Tabs value={tab} onValueChange={setTab}>
          <TabList label="What it offers" tabs={tabs} />
          <TabPanel value={tab} className="mt-3 flex flex-col gap-3 outline-offset-4">
            {tab === 'tools' && <Tools extension={data} cwd={cwd} />}
            {tab === 'prompts' && <Prompts extension={data} cwd={cwd} />}
            {tab === 'resources' && <Resources extension={data} cwd={cwd} />}
            {tab === 'log' && <Log text={data.stderr} />}
          </TabPanel>
        </Tabs>
      )}
    </Page>
  );
}
