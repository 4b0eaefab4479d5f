import { Hand } from 'lucide-react';
import { type DragEvent, memo, type ReactNode, useState } from 'react';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { cx } from '../ui/cx.ts';
import { LoadMore } from '../ui/load-more.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { Card, CARD_TYPE } from './card.tsx';
import { cards } from './cards.ts';
import { type Grouping, type Lane, laneKeyOf } from './grouping.ts';

const CARDS_AT_ONCE = 30;

interface ColumnProps {
  lane: Lane;
  grouping: Grouping;
  pipelines: Pipeline[];
}

function isSame(before: ColumnProps, after: ColumnProps): boolean {
  return (
    before.lane === after.lane &&
    before.pipelines.length === after.pipelines.length &&
    before.pipelines.every((pipeline, at) => pipeline === after.pipelines[at])
  );
}

/** An empty one shrinks to a strip with its name on end. In a narrow pane, each is a row. */
export const Column = memo(function Column({ lane, grouping, pipelines }: ColumnProps): ReactNode {
  const [limit, setLimit] = useState(CARDS_AT_ONCE);
  const [isOver, setOver] = useState(false);
  function offer(event: DragEvent): void {
    if (!event.dataTransfer.types.includes(CARD_TYPE)) return;
    event.preventDefault();
    setOver(true);
  }
  function take(event: DragEvent): void {
    setOver(false);
    const pipeline = cards.get()?.get(event.dataTransfer.getData(CARD_TYPE));
    if (!pipeline) return;
    event.preventDefault();
    if (laneKeyOf(pipeline, grouping) !== lane.key) toastFailure(lane.take(pipeline));
  }
  return (
    <section
      aria-label={lane.label}
      data-lane={lane.key}
      className={cx(
        '@container flex flex-col rounded-lg @xl/board:max-w-80',
        pipelines.length > 0 ? 'min-w-41 @xl/board:flex-[3]' : 'min-w-8 @xl/board:flex-1',
        isOver ? 'bg-accent-soft ring ring-accent' : 'bg-sunken',
      )}
      onDragOver={offer}
      onDragLeave={() => setOver(false)}
      onDrop={take}
    >
      <h2 className="flex shrink-0 items-center gap-1.5 p-2 text-xs font-medium @max-[6rem]:px-0 @max-[6rem]:py-2.5 @max-[6rem]:[writing-mode:vertical-lr]">
        <span className={cx('truncate', pipelines.length === 0 && 'text-muted')}>{lane.label}</span>
        {lane.isGate && (
          <span title="A gate: it waits here for an approval">
            <Hand className="size-3 text-muted" />
            <span className="sr-only">, a gate</span>
          </span>
        )}
        {pipelines.length > 0 && (
          <span className="ml-auto font-normal text-muted tabular-nums">{pipelines.length}</span>
        )}
      </h2>
      <div className="overflow-y-auto px-1 has-[li]:pb-1 @max-xl/board:max-h-72">
        <ul className="grid gap-1 *:min-w-0 @max-xl/board:grid-cols-2">
          {pipelines.slice(0, limit).map((pipeline) => (
            <Card key={pipeline.id} pipeline={pipeline} grouping={grouping} />
          ))}
        </ul>
        {pipelines.length > limit && (
          <LoadMore
            label="Show more"
            isBusy={false}
            onLoad={() => setLimit(limit + CARDS_AT_ONCE)}
          />
        )}
      </div>
    </section>
  );
}, isSame);
