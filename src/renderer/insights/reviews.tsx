import { MessageSquareText } from 'lucide-react';
import type { ReactNode } from 'react';
import { getFeedbackStats } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { FeedbackStats } from '../../contracts/learning.ts';
import { useLive } from '../api/use-live.ts';
import { useNow } from '../lib/clock.ts';
import { formatShare, formatSpan, sentence } from '../lib/format.ts';
import { Figures } from '../ui/facts.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';

const DAYS = 30;
const DAY_MS = 86_400_000;
const ROWS = 8;

function Panel({ title, children }: { title: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="flex min-w-0 flex-1 basis-64 flex-col gap-2 rounded-lg border bg-raised px-4 py-3 shadow-card">
      <h3 className="flex gap-3 text-xs text-muted">{title}</h3>
      {children}
    </div>
  );
}

function Bars(props: { title: string; rows: [string, number, string][]; full: number }): ReactNode {
  if (props.rows.length === 0) return null;
  return (
    <Panel title={props.title}>
      <dl className="grid grid-cols-[minmax(0,8rem)_1fr] items-center gap-x-3 gap-y-1.5">
        {props.rows.slice(0, ROWS).map(([name, value, shown]) => (
          <div key={name} className="contents">
            <dt className="truncate">{sentence(name)}</dt>
            <dd className="flex items-center gap-2 tabular-nums">
              <span className="h-1.5 flex-1 rounded-full bg-hover">
                <span
                  className="block h-full rounded-full bg-accent"
                  style={{ width: formatShare(value / props.full) }}
                />
              </span>
              <span className="w-7 text-right">{shown}</span>
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

function Trend({ trends }: Pick<FeedbackStats, 'trends'>): ReactNode {
  const now = useNow();
  const days = Array.from({ length: DAYS }, (_, at) => {
    const day = new Date(now - (DAYS - 1 - at) * DAY_MS).toISOString().slice(0, 10);
    const { approved = 0, rejected = 0 } = trends.find((each) => each.day === day) ?? {};
    return { day, approved, rejected, label: `${day}: ${approved} approved, ${rejected} rejected` };
  });
  const most = Math.max(1, ...days.map(({ approved, rejected }) => approved + rejected));
  const busy = days.filter(({ approved, rejected }) => approved + rejected > 0);
  const key = (tone: string, name: string): ReactNode => (
    <span className="flex items-center gap-1.5">
      <span className={`size-2 rounded-xs ${tone}`} />
      {name}
    </span>
  );
  const title = (
    <>
      <span className="mr-auto">The last {DAYS} days</span>
      {key('bg-accent', 'Approved')}
      {key('bg-warning', 'Rejected, on top')}
    </>
  );
  return (
    <Panel title={title}>
      <div
        role="img"
        aria-label={busy.map(({ label }) => label).join('. ') || 'No decisions'}
        className="flex h-20 gap-1 border-b"
      >
        {days.map(({ day, approved, rejected, label }) => (
          <div key={day} title={label} className="flex flex-1 flex-col justify-end">
            <div className="bg-warning" style={{ height: formatShare(rejected / most) }} />
            <div className="bg-accent" style={{ height: formatShare(approved / most) }} />
          </div>
        ))}
      </div>
    </Panel>
  );
}

function Stats({ stats }: { stats: FeedbackStats }): ReactNode {
  const { total, approvalRate, timeToDecide, timeInModal, themes, scoresByDimension } = stats;
  if (total === 0) {
    return (
      <Card>
        <Empty icon={MessageSquareText} title="No feedback yet">
          Each decision in the queue adds to it.
        </Empty>
      </Card>
    );
  }
  return (
    <>
      <Figures
        figures={{
          Reviews: total,
          Approved: approvalRate === null ? '–' : formatShare(approvalRate),
          'Median time to decide': timeToDecide ? formatSpan(timeToDecide.medianMs) : '–',
          'Median time in a modal': timeInModal ? formatSpan(timeInModal.medianMs) : '–',
        }}
      />
      <div className="flex">
        <Trend trends={stats.trends} />
      </div>
      <div className="flex flex-wrap gap-3 empty:hidden">
        <Bars
          title="Themes, by how many reviews raise them"
          full={themes[0]?.count ?? 1}
          rows={themes.map(({ theme, count }) => [theme, count, String(count)])}
        />
        <Bars
          title="Average scores out of 10, lowest first"
          full={10}
          rows={scoresByDimension.map((each) => [
            each.dimension,
            each.average,
            each.average.toFixed(1),
          ])}
        />
      </div>
    </>
  );
}

export function Reviews(): ReactNode {
  const reading = useLive('feedback:*', ['feedback-stats'], () => dataOf(getFeedbackStats()));
  return (
    <Loaded what="the feedback" reading={reading}>
      {(stats) => <Stats stats={stats} />}
    </Loaded>
  );
}
