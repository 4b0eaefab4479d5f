import { Bot } from 'lucide-react';
import type { ReactNode } from 'react';
import { listAgents } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { WorkerAgent } from '../../contracts/worker-agent.ts';
import { useLive } from '../api/use-live.ts';
import { formatSpan, plural, sentence } from '../lib/format.ts';
import { Badge } from '../ui/badge.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';

const TONES = { idle: 'neutral', active: 'accent', error: 'danger', offline: 'warning' } as const;

function Agent({ agent }: { agent: WorkerAgent }): ReactNode {
  const { name, status, health, avgTaskDurationSeconds: seconds, currentPipelineId } = agent;
  const facts = [
    `${plural(health.tasksCompleted24h, 'job')} in 24 h`,
    seconds !== null && `${formatSpan(seconds * 1000)} each`,
    health.errorRate > 0 && `${Math.round(health.errorRate * 100)}% failed`,
  ];
  return (
    <Row title={name} detail={facts.filter(Boolean).join(' · ')}>
      {currentPipelineId && (
        <a
          href={`#/board/${currentPipelineId}`}
          className="text-xs text-accent-ink hover:underline"
        >
          Its pipeline
        </a>
      )}
      <Badge tone={TONES[status]}>{sentence(status)}</Badge>
    </Row>
  );
}

export function Agents(): ReactNode {
  const reading = useLive('agents:*', ['agents'], () => dataOf(listAgents()));
  return (
    <Loaded what="the agents" reading={reading}>
      {(agents) =>
        agents.length === 0 ? (
          <Empty icon={Bot} title="No agent has reported yet">
            They show here once they work on a pipeline.
          </Empty>
        ) : (
          <Card>
            {agents.map((agent) => (
              <Agent key={agent.id} agent={agent} />
            ))}
          </Card>
        )
      }
    </Loaded>
  );
}
