import { memo, type ReactNode, useEffect, useRef } from 'react';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { useNow } from '../lib/clock.ts';
import { formatAgo, sentence } from '../lib/format.ts';
import { GradeBadge, PipelineState, TestsBadge } from '../pipelines/labels.tsx';
import { Badge } from '../ui/badge.tsx';
import type { Grouping } from './grouping.ts';

/** The type of a dragged card's data, which is its pipeline's id. */
export const CARD_TYPE = 'application/x-goosefactory-pipeline';

/** A card that changes column is a new element, and takes the focus along. */
let focusedId: string | null = null;

function Age({ since }: { since: string }): ReactNode {
  return <span className="shrink-0">{formatAgo(since, useNow())}</span>;
}

export const Card = memo(function Card(props: {
  pipeline: Pipeline;
  grouping: Grouping;
}): ReactNode {
  const { pipeline, grouping } = props;
  const { id, priority, progress } = pipeline;
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    if (focusedId === id && document.activeElement === document.body) link.current?.focus();
  }, [id]);
  const isUrgent = grouping !== 'priority' && (priority === 'critical' || priority === 'high');
  const facts = [
    grouping === 'stage' ? pipeline.platform : sentence(pipeline.currentStage),
    grouping !== 'assignee' && progress.assigneeName,
  ];
  return (
    <li>
      <a
        ref={link}
        href={`#/board/${id}`}
        data-pipeline={id}
        className="relative flex h-full flex-col gap-1.5 rounded-lg border bg-raised p-2.5 shadow-card -outline-offset-1 hover:border-line-strong"
        onFocus={() => (focusedId = id)}
        onBlur={() => (focusedId = null)}
        onDragStart={({ dataTransfer }) => {
          dataTransfer.clearData();
          dataTransfer.setData(CARD_TYPE, id);
          dataTransfer.effectAllowed = 'move';
        }}
      >
        <span className="line-clamp-2 font-medium wrap-anywhere">{pipeline.name}</span>
        <span className="flex flex-wrap gap-1 empty:hidden">
          <PipelineState pipeline={pipeline} />
          {isUrgent && (
            <Badge tone={priority === 'critical' ? 'danger' : 'neutral'}>
              {sentence(priority)}
            </Badge>
          )}
          {progress.grade ? (
            <GradeBadge grade={progress.grade} />
          ) : (
            progress.testResults && <TestsBadge results={progress.testResults} />
          )}
        </span>
        <span className="mt-auto flex justify-between gap-2 text-xs text-muted">
          <span className="truncate">{facts.filter(Boolean).join(' · ')}</span>
          <Age since={pipeline.updatedAt} />
        </span>
        <span className="h-0.5 rounded-full bg-active">
          <span
            className="block h-full rounded-full bg-accent"
            style={{ width: `${progress.progressPercent}%` }}
          />
        </span>
      </a>
    </li>
  );
});
