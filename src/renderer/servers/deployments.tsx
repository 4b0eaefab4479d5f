import { History, Play, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { deployServer, rollBackServer } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Deployment, ServerDetail } from '../../contracts/server.ts';
import type { DeployTarget } from '../../contracts/stage.ts';
import { formatMoment, sentence } from '../lib/format.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Card, Row } from '../ui/page.tsx';
import { Empty, ErrorNote, Spinner } from '../ui/states.tsx';
import { showToast } from '../ui/toast.tsx';
import { Copyable } from '../ui/copyable.tsx';
import { tryTool } from './try-tool.tsx';

const TONES = {
  starting: 'accent',
  live: 'success',
  replaced: 'neutral',
  failed: 'danger',
} as const;

function announce({ status, version, target, error }: Deployment): void {
  if (status === 'failed') throw new Error(error ?? `Build ${version} did not start.`);
  showToast(`Build ${version} ${status === 'live' ? 'serves' : 'is starting'} in ${target}.`);
}

function Target({ server, target }: { server: ServerDetail; target: DeployTarget }): ReactNode {
  const { name } = server;
  const info = server.deployments[target];
  const earlier = server.rollbackVersions[target];
  const latest = server.history.find((deployment) => deployment.target === target);
  if (!info) return <Row title={sentence(target)} detail="Nothing is deployed here." />;
  const rollBack = (): Promise<void> =>
    dataOf(rollBackServer({ path: { name }, body: { target } })).then(announce);
  return (
    <div role="group" aria-label={sentence(target)}>
      <Row
        title={sentence(target)}
        detail={`Build ${info.version} · ${formatMoment(info.deployedAt)}`}
      >
        {info.status !== 'running' && (
          <Badge tone={info.status === 'failed' ? 'danger' : 'neutral'}>
            {sentence(info.status)}
          </Badge>
        )}
        {earlier && info.status !== 'stopped' && (
          <ActionButton icon={Undo2} run={rollBack}>
            Roll back to build {earlier}
          </ActionButton>
        )}
        {info.status !== 'stopped' && (
          <Button size="sm" icon={Play} onClick={() => tryTool({ name, target })}>
            Try a tool
          </Button>
        )}
      </Row>
      <div className="flex flex-col gap-2 px-4 pb-3">
        {latest?.status === 'starting' && (
          <p className="flex items-center gap-1.5 text-xs text-muted">
            <Spinner />
            Build {latest.version} is starting.
          </p>
        )}
        {latest?.status === 'failed' && (
          <ErrorNote>
            Build {latest.version} did not take over. {latest.error}
          </ErrorNote>
        )}
        <Copyable label={`Copy the ${target} URL`} text={info.url} />
      </div>
    </div>
  );
}

export function Targets({ server }: { server: ServerDetail }): ReactNode {
  return (
    <Card>
      <Target server={server} target="production" />
      <Target server={server} target="staging" />
    </Card>
  );
}

function askToDeploy(name: string, { target, version }: Deployment): void {
  showDialog((close) => (
    <FormDialog
      title={`Deploy build ${version} to ${target}?`}
      description="It takes over once it is healthy. Until then, the present version serves."
      submitLabel="Deploy"
      onSubmit={() =>
        dataOf(deployServer({ path: { name }, body: { target, version } })).then(announce)
      }
      onClose={close}
    />
  ));
}

export function Versions({
  server: { name, history, deployments },
}: {
  server: ServerDetail;
}): ReactNode {
  if (history.length === 0) {
    return (
      <Empty icon={History} title="Nothing has been deployed">
        Approving its review deploys it to staging.
      </Empty>
    );
  }
  return (
    <Card>
      {history.map((deployment) => {
        const { id, version, target, status, error, createdAt, checksum } = deployment;
        const facts = [formatMoment(createdAt), checksum.slice(0, 12), error];
        return (
          <Row
            key={id}
            title={`Build ${version} in ${target}`}
            detail={facts.filter(Boolean).join(' · ')}
          >
            {status !== 'starting' && deployments[target]?.version !== version && (
              <Button size="sm" onClick={() => askToDeploy(name, deployment)}>
                Deploy again
              </Button>
            )}
            <Badge tone={TONES[status]}>{sentence(status)}</Badge>
          </Row>
        );
      })}
    </Card>
  );
}
