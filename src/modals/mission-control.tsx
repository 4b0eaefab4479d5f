import { Check, Clock, X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { BatchExtras, ModalItem } from '../contracts/modal.ts';
import type { Priority } from '../contracts/task.ts';
import { Badge, IconButton, Segmented, TextBox } from './kit/controls.tsx';
import { allows, type BatchDecision, ItemText, SendButton } from './kit/deck.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { useLaps } from './kit/stopwatch.ts';
import { count, cx, filledOnly, Literal } from './kit/text.tsx';

const ORDERS = {
  approve: { label: 'Approve', icon: Check, tone: 'success' },
  defer: { label: 'Defer', icon: Clock, tone: 'warning' },
  reject: { label: 'Reject', icon: X, tone: 'danger' },
} as const;
type Order = keyof typeof ORDERS;
const PRIORITIES = { critical: 'Critical', high: 'High', medium: 'Medium', low: 'Low' };

interface Plan {
  order?: Order;
  priority?: Priority;
  reason?: string;
  timeMs?: number;
}

function Tile({
  label,
  amount,
  isAlarm,
}: {
  label: string;
  amount: number;
  isAlarm?: boolean;
}): ReactNode {
  return (
    <div className="flex flex-col-reverse rounded-lg border bg-sunken px-3 py-2">
      <dt className="text-xs text-muted">{label}</dt>
      <dd
        className={cx('text-xl font-semibold tabular-nums', isAlarm && amount > 0 && 'text-danger')}
      >
        {amount}
      </dd>
    </div>
  );
}

interface TaskRowProps {
  item: ModalItem;
  plan: Plan;
  isOpen: boolean;
  onOpen(): void;
  onOrder(order: Order): void;
  onChange(plan: Plan): void;
}

function TaskRow({ item, plan, isOpen, onOpen, onOrder, onChange }: TaskRowProps): ReactNode {
  const priority = plan.priority ?? item.metadata?.priority;
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isOpen) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isOpen]);
  return (
    <li
      ref={row}
      aria-label={item.name}
      className={cx(
        'flex flex-col gap-2 py-2 pr-2 pl-3',
        isOpen && 'shadow-[inset_2px_0_var(--color-accent)]',
      )}
    >
      <div className="flex items-center gap-0.5">
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={onOpen}
          className="mr-1 min-w-0 flex-1 cursor-pointer rounded text-left"
        >
          <span className="flex items-center gap-1.5">
            <span className="truncate font-medium">
              <Literal text={item.name} />
            </span>
            {item.metadata?.isOverdue ? (
              <Badge tone="danger">Overdue</Badge>
            ) : (
              priority &&
              (priority === 'critical' || plan.priority) && (
                <Badge tone={plan.priority ? 'accent' : 'warning'}>{PRIORITIES[priority]}</Badge>
              )
            )}
          </span>
          <span className="block truncate text-xs text-muted">
            <Literal text={item.preview} />
          </span>
        </button>
        {(Object.keys(ORDERS) as Order[]).map((order) => (
          <IconButton
            key={order}
            {...ORDERS[order]}
            aria-pressed={plan.order === order}
            disabled={order !== 'defer' && !allows(item, order)}
            onClick={() => onOrder(order)}
          />
        ))}
      </div>
      {isOpen && (
        <>
          <ItemText item={item} className="max-h-36" />
          <Segmented
            label="Priority"
            options={PRIORITIES}
            value={priority}
            onChange={(next) => onChange({ priority: next })}
          />
        </>
      )}
      {plan.order === 'reject' && (
        <TextBox
          label="Reason"
          placeholder="What is wrong with it?"
          value={plan.reason ?? ''}
          onChange={(reason) => onChange({ reason })}
        />
      )}
    </li>
  );
}

export default function MissionControl(): ReactNode {
  const { context, endings } = useReview();
  const open = (context.items ?? []).filter(({ id }) => !endings[id]);
  const groups = [...Map.groupBy(open, ({ metadata }) => metadata?.source ?? '')];
  const items = groups.flatMap(([, members]) => members);
  const [plans, setPlans] = useField<Record<string, Plan>>('plans', {});
  const [seen, setSeen] = useState([context.itemId]);
  const current = items.find(({ id }) => id === seen.at(-1));
  const lap = useLaps();
  const change = (id: string, part: Plan): void =>
    setPlans({ ...plans, [id]: { ...plans[id], ...part } });
  const show = (item: ModalItem | undefined): void => item && setSeen([...seen, item.id]);
  const step = (by: number): void => show(items[current ? items.indexOf(current) + by : 0]);

  function give(item: ModalItem | undefined, order: Order): void {
    if (!item || (order !== 'defer' && !allows(item, order))) return;
    const timeMs = lap();
    change(item.id, { order: plans[item.id]?.order === order ? undefined : order, timeMs });
  }

  useKeys({
    ...byDigit(
      Object.keys(PRIORITIES) as Priority[],
      (priority) => current && change(current.id, { priority }),
    ),
    j: () => step(1),
    k: () => step(-1),
    a: () => give(current, 'approve'),
    d: () => give(current, 'defer'),
    r: () => give(current, 'reject'),
  });

  const planned = items.flatMap(({ id, metadata }) => {
    const plan = plans[id] ?? {};
    const priority = plan.priority === metadata?.priority ? undefined : plan.priority;
    return (plan.order ?? priority) ? { ...plan, id, priority } : [];
  });
  const batchDecisions = planned.map(({ id, order, timeMs = 0 }): BatchDecision => ({
    itemId: id,
    decision: order === 'approve' || order === 'reject' ? order : 'skip',
    timeMs,
    flippedForDetails: seen.includes(id),
  }));
  const custom: BatchExtras = {
    deferred: planned.flatMap(({ id, order }) => (order === 'defer' ? id : [])),
    priorities: Object.fromEntries(
      planned.flatMap(({ id, priority }) => (priority ? [[id, priority]] : [])),
    ),
    reasons: filledOnly(
      Object.fromEntries(
        planned.map(({ id, order, reason = '' }) => [id, order === 'reject' ? reason : '']),
      ),
    ),
  };
  const facts = items.map(({ metadata }) => metadata ?? {});
  return (
    <Frame
      title="Mission control"
      hasOwnView
      footer={
        <div className="flex items-center justify-end gap-2">
          <p className="flex-1 text-xs text-muted pointer-coarse:hidden">
            J, K to move. A, D, R to answer.
          </p>
          <SendButton
            label={`Send ${count(planned.length, 'change')}`}
            feedback={planned.length > 0 ? { batchDecisions, custom } : undefined}
          />
        </div>
      }
    >
      <dl className="grid grid-cols-3 gap-1.5">
        <Tile label="Waiting" amount={items.length} />
        <Tile
          label="Urgent"
          amount={
            facts.filter(({ priority }) => priority === 'critical' || priority === 'high').length
          }
        />
        <Tile label="Overdue" amount={facts.filter(({ isOverdue }) => isOverdue).length} isAlarm />
      </dl>
      {groups.map(([source, members]) => (
        <section key={source} className="flex flex-col gap-1">
          <h2 className="truncate text-xs font-medium text-muted">
            <Literal text={source} />
          </h2>
          <ul className="divide-y overflow-hidden rounded-lg border">
            {members.map((item) => (
              <TaskRow
                key={item.id}
                item={item}
                plan={plans[item.id] ?? {}}
                isOpen={item === current}
                onOpen={() => setSeen([...seen, item === current ? '' : item.id])}
                onOrder={(order) => give(item, order)}
                onChange={(part) => change(item.id, part)}
              />
            ))}
          </ul>
        </section>
      ))}
    </Frame>
  );
}
