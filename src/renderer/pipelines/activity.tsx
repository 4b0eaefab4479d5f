import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { listTimeline } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { AuditEntry } from '../../contracts/audit.ts';
import { useLiveList } from '../api/use-live-list.ts';
import { useNow } from '../lib/clock.ts';
import { formatAgo, formatMoment, sentence } from '../lib/format.ts';
import { Listed } from '../ui/loaded.tsx';
import { Empty } from '../ui/states.tsx';

const HEADLINES: Record<string, string> = {
  'approval.pending': 'Gate opened',
  'approval.approved': 'Gate passed',
  'approval.rejected': 'Gate rejected',
  'approval.expired': 'Gate withdrawn',
  'pipeline.built': 'Built',
  'pipeline.tested': 'Tested',
  'pipeline.published': 'Published',
  'pipeline.rebuild_requested': 'Rebuild requested',
};
const TELLING = ['title', 'name', 'target', 'reason', 'notes', 'error'];
const PLACES: Record<string, string> = { pipeline: 'board', task: 'task' };

function isPlain(value: unknown): value is string | number {
  return (typeof value === 'string' && value !== '') || typeof value === 'number';
}

function headlineOf({ action, changes }: AuditEntry): string {
  const stage = changes.currentStage?.to;
  return isPlain(stage) ? `Moved to ${stage}` : (HEADLINES[action] ?? sentence(action));
}

function detailsOf({ action, changes, metadata }: AuditEntry): (string | number)[] {
  const changed = Object.entries(action === 'pipeline.updated' ? changes : {}).map(
    ([name, { to }]) =>
      isPlain(to) && !name.endsWith('Id')
        ? `${sentence(name)}: ${to}`
        : sentence(name.replace(/Id$/, '')),
  );
  const version = isPlain(metadata.version) ? [`version ${metadata.version}`] : [];
  return [...changed, ...TELLING.map((name) => metadata[name]).filter(isPlain), ...version];
}

function Entry({ entry, isLinked }: { entry: AuditEntry; isLinked: boolean }): ReactNode {
  const now = useNow();
  const place = isLinked && PLACES[entry.entityType];
  const about = isLinked && entry.metadata.pipelineName;
  const details = [about, ...detailsOf(entry), entry.actorName].filter(isPlain);
  return (
    <li className="relative border-l border-line-strong pb-3 pl-4 before:absolute before:top-1.5 before:-left-[4.5px] before:size-2 before:rounded-full before:bg-line-strong last:border-transparent last:pb-0">
      <div className="flex items-baseline justify-between gap-3">
        {place ? (
          <a href={`#/${place}/${entry.entityId}`} className="hover:underline">
            {headlineOf(entry)}
          </a>
        ) : (
          headlineOf(entry)
        )}
        <time title={formatMoment(entry.createdAt)} className="shrink-0 text-xs text-muted">
          {formatAgo(entry.createdAt, now)}
        </time>
      </div>
      <p className="line-clamp-4 text-xs wrap-anywhere text-muted">{details.join(' · ')}</p>
    </li>
  );
}

/** Entries of the audit trail. `isLinked` is for a list that is about many things. */
export function Activity(props: { entries: AuditEntry[]; isLinked?: boolean }): ReactNode {
  return (
    <ol aria-label="Activity" className="ml-1">
      {props.entries.map((entry) => (
        <Entry key={entry.id} entry={entry} isLinked={props.isLinked ?? false} />
      ))}
    </ol>
  );
}

export function Timeline({ pipelineId }: { pipelineId: string }): ReactNode {
  const list = useLiveList<AuditEntry>(`pipeline:${pipelineId}`, { of: 'timeline' }, (page) =>
    pageOf(listTimeline({ path: { pipelineId }, query: { page, limit: 50 } })),
  );
  const empty = <Empty icon={History} title="Nothing has happened yet" />;
  return (
    <Listed what="the timeline" list={list} empty={empty}>
      {(entries) => <Activity entries={entries} />}
    </Listed>
  );
}
