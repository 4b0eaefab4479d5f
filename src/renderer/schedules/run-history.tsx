import type { ReactNode } from 'react';
import { listScheduleRuns } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { ScheduleRun } from '../../contracts/schedule.ts';
import { useLiveList } from '../api/use-live-list.ts';
import { formatMoment, formatSpan } from '../lib/format.ts';
import { Badge, type Tone } from '../ui/badge.tsx';
import { Listed } from '../ui/loaded.tsx';

const STATUSES: Record<ScheduleRun['status'], [string, Tone]> = {
  running: ['Running', 'accent'],
  waiting: ['Waits for you', 'warning'],
  succeeded: ['Succeeded', 'success'],
  failed: ['Failed', 'danger'],
  stopped: ['Stopped', 'neutral'],
  skipped: ['Skipped', 'neutral'],
};
const TRIGGERS = {
  timer: undefined,
  made_up: 'made up for a missed time',
  manual: 'started by hand',
};

export function RunBadge({ run }: { run: ScheduleRun }): ReactNode {
  const [label, tone] = STATUSES[run.status];
  return <Badge tone={tone}>{label}</Badge>;
}

function RunRow({ run }: { run: ScheduleRun }): ReactNode {
  const { chatId, startedAt, endedAt, trigger, detail } = run;
  const length = chatId && endedAt && formatSpan(Date.parse(endedAt) - Date.parse(startedAt));
  return (
    <li className="flex items-baseline gap-2 py-1 text-xs">
      <span className="w-24 shrink-0">
        <RunBadge run={run} />
      </span>
      <span className="line-clamp-3 min-w-0 flex-1 wrap-anywhere">
        <span className="text-ink">{formatMoment(startedAt)}</span>
        {[length, TRIGGERS[trigger], detail].map((note) => (note ? ` · ${note}` : ''))}
      </span>
      {chatId && (
        <a href={`#/chat/${chatId}`} className="font-medium text-accent-ink hover:underline">
          Open the chat
        </a>
      )}
    </li>
  );
}

export function RunHistory(props: { scheduleId: string; lastRun: ScheduleRun | null }): ReactNode {
  const { scheduleId, lastRun } = props;
  const list = useLiveList('config:*', { runsOf: scheduleId }, (page) =>
    pageOf(listScheduleRuns({ path: { scheduleId }, query: { page, limit: 10 } })),
  );
  return (
    <Listed what="the runs" list={list} empty={<p className="py-1 text-xs">It has not run yet.</p>}>
      {(runs) => (
        <ul aria-label={`Runs of ${scheduleId}`}>
          {runs.map((run) => (
            <RunRow key={run.id} run={run.id === lastRun?.id ? lastRun : run} />
          ))}
        </ul>
      )}
    </Listed>
  );
}
