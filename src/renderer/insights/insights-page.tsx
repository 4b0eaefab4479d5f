import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { type DashboardSummary, getDashboard } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { useLive } from '../api/use-live.ts';
import { formatSpan } from '../lib/format.ts';
import { Activity } from '../pipelines/activity.tsx';
import { Figures } from '../ui/facts.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Page, Section } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { Agents } from './agents.tsx';
import { CalibrationCard } from './calibration.tsx';
import { Lessons } from './lessons.tsx';
import { Reviews } from './reviews.tsx';

/** The summary counts many things, and waits grow with no event. */
const POLL_MS = 5000;

function formatWait(minutes: number): string {
  return minutes < 1 ? '<1 min' : formatSpan(minutes * 60_000);
}

function Dashboard({ summary }: { summary: DashboardSummary }): ReactNode {
  const { pipelines, tasks, slaStatus, recentActivity } = summary;
  const waiting = tasks.pending + tasks.inProgress;
  return (
    <>
      <Section title="Decisions">
        <Figures
          figures={{
            Waiting: waiting,
            'Due soon': slaStatus.warning,
            Overdue: slaStatus.breached,
            'Average wait': waiting > 0 ? formatWait(tasks.avgWaitTimeMinutes) : '–',
          }}
        />
      </Section>
      <Section title="Reviews">
        <Reviews />
      </Section>
      <Section title="Lessons" description="What your reviews have taught, and whether it helped.">
        <Lessons />
      </Section>
      <Section
        title="Predictions"
        description="Before each review, GooseFactory sets down the chance that you approve."
      >
        <CalibrationCard />
      </Section>
      <Section title="Pipelines">
        <Figures
          figures={{
            Active: pipelines.active,
            Paused: pipelines.paused,
            Failed: pipelines.failed,
            Completed: pipelines.completed,
          }}
        />
      </Section>
      <Section title="Agents">
        <Agents />
      </Section>
      <Section title="Recent activity">
        {recentActivity.length > 0 ? (
          <Activity entries={recentActivity} isLinked />
        ) : (
          <Empty icon={History} title="No activity to show" />
        )}
      </Section>
    </>
  );
}

export default function InsightsPage(): ReactNode {
  const reading = useLive('tasks:*', ['dashboard'], () => dataOf(getDashboard()), POLL_MS);
  return (
    <Page title="Insights">
      <Loaded what="the dashboard" reading={reading}>
        {(summary) => <Dashboard summary={summary} />}
      </Loaded>
    </Page>
  );
}
