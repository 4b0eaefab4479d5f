import { ScrollText } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { getServerLog } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ServerDetail } from '../../contracts/server.ts';
import type { DeployTarget } from '../../contracts/stage.ts';
import { Loaded } from '../ui/loaded.tsx';
import { LogBox } from '../ui/log-box.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Empty } from '../ui/states.tsx';
import { POLL_MS } from './health.tsx';

const TARGETS = [
  { value: 'production', label: 'Production' },
  { value: 'staging', label: 'Staging' },
] as const;

export function ServerLog({ server: { name, deployments } }: { server: ServerDetail }): ReactNode {
  const [target, setTarget] = useState<DeployTarget>(
    deployments.production ? 'production' : 'staging',
  );
  const reading = useSWR(
    ['server-log', name, target],
    () => dataOf(getServerLog({ path: { name }, query: { target } })),
    { refreshInterval: POLL_MS },
  );
  return (
    <div className="flex flex-col gap-3">
      <div>
        <Segmented label="Target" choices={TARGETS} value={target} onChange={setTarget} />
      </div>
      <Loaded what="the log" reading={reading}>
        {({ text }) =>
          text.trim() ? (
            <LogBox label="Server log">{text}</LogBox>
          ) : (
            <Empty icon={ScrollText} title={`Nothing is logged in ${target}`}>
              A deployed server starts on its first call.
            </Empty>
          )
        }
      </Loaded>
    </div>
  );
}
