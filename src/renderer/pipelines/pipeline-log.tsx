import { ScrollText } from 'lucide-react';
import { memo, type ReactNode, useEffect, useState } from 'react';
import useSWR from 'swr';
import { listLogLines } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { LogLine } from '../../contracts/pipeline.ts';
import { subscribe } from '../api/events.ts';
import { Loaded } from '../ui/loaded.tsx';
import { LogBox } from '../ui/log-box.tsx';
import { Empty } from '../ui/states.tsx';

const MAX_LINES = 1000;
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

const Line = memo(function Line({ line }: { line: LogLine }): ReactNode {
  return (
    <div className="flex gap-3">
      <span className="shrink-0 text-muted">{clock.format(new Date(line.time))}</span>
      <span className="w-20 shrink-0 text-muted @max-md:hidden">{line.stage}</span>
      <span className="min-w-0">{line.text}</span>
    </div>
  );
});

export function PipelineLog({ pipelineId }: { pipelineId: string }): ReactNode {
  const reading = useSWR(['log', pipelineId], () => dataOf(listLogLines({ path: { pipelineId } })));
  const [heard, setHeard] = useState<LogLine[]>([]);
  const { mutate } = reading;
  useEffect(
    () =>
      subscribe(`pipeline:${pipelineId}`, {
        onLive: () => void mutate(),
        onEvent(event) {
          if (event.type !== 'pipeline.log') return;
          const line = { ...event.data, seq: event.seq, time: event.timestamp };
          setHeard((lines) => [...lines.slice(-MAX_LINES), line]);
        },
      }),
    [pipelineId, mutate],
  );
  function show(stored: LogLine[]): ReactNode {
    const last = stored.at(-1)?.seq ?? 0;
    const lines = [...stored, ...heard.filter(({ seq }) => seq > last)].slice(-MAX_LINES);
    if (lines.length === 0) {
      return (
        <Empty icon={ScrollText} title="Nothing is logged yet">
          Each stage says here what it does, as it works.
        </Empty>
      );
    }
    return (
      <LogBox label="Pipeline log">
        {lines.map((line) => (
          <Line key={line.seq} line={line} />
        ))}
      </LogBox>
    );
  }
  return (
    <Loaded what="the log" reading={reading}>
      {show}
    </Loaded>
  );
}
