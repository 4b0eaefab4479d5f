import { ChevronDown, GripVertical, Lock } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react';
import type { ModalItem } from '../contracts/modal.ts';
import { TOOL_ITEM } from '../contracts/modal-messages.ts';
import { focusSoon, Heading, IconButton, TextBox } from './kit/controls.tsx';
import { ItemText, SendButton } from './kit/deck.tsx';
import { followDrag } from './kit/drag.ts';
import { Frame } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filledOnly, firstLine, Literal, toggled } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** Moves one item to a place. Locked ones keep theirs, and the rest flow around them. */
function moved(order: string[], locked: string[], id: string, to: number): string[] {
  const free = order.filter((each) => !locked.includes(each));
  const place = free.indexOf(order[to] ?? '');
  if (place < 0 || !free.includes(id)) return order;
  const flow = free.filter((each) => each !== id).toSpliced(place, 0, id);
  return order.map((each) => (locked.includes(each) ? each : (flow.shift() ?? each)));
}

export default function RankingArena(): ReactNode {
  const { items = [] } = useReview().context;
  const ids = items.map(({ id }) => id);
  const [entered, setOrder] = useField('ranking', ids);
  const [rankingChanges, setChanges] = useField('rankingChanges', 0);
  const [lockedItems, setLocked] = useField<string[]>('lockedItems', []);
  const [expandedItems, setExpanded] = useField<string[]>('expandedItems', []);
  const [notes, setNotes] = useField<Record<string, string>>('perItemNotes', {});
  const [openId, setOpenId] = useState<string>();
  const [draggedId, setDraggedId] = useState<string>();
  // A draft may be older than the list.
  const order = [...new Set([...entered, ...ids])].filter((id) => ids.includes(id));
  useKeys({ j: () => focusSoon(`grip-${order[0]}`) });

  function onKeyDown(event: KeyboardEvent, id: string): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    let to = order.indexOf(id) + step;
    while (lockedItems.includes(order[to] ?? '')) to += step;
    if (!order[to]) return;
    setOrder(moved(order, lockedItems, id, to));
    setChanges(rankingChanges + 1);
    focusSoon(`grip-${id}`);
  }

  function grab(event: PointerEvent, id: string): void {
    if (lockedItems.includes(id)) return;
    let latest = order;
    setOpenId(undefined);
    setDraggedId(id);
    const onMove = (_offset: unknown, { clientY }: { clientY: number }): void => {
      const rows = [...document.querySelectorAll('ol > li')];
      const under = rows.findIndex((row) => clientY < row.getBoundingClientRect().bottom);
      const next = moved(latest, lockedItems, id, under < 0 ? rows.length - 1 : under);
      if (next.indexOf(id) !== latest.indexOf(id)) setOrder((latest = next));
    };
    followDrag(event, onMove, () => {
      setDraggedId(undefined);
      if (latest.indexOf(id) !== order.indexOf(id)) setChanges(rankingChanges + 1);
    });
  }

  function expand(id: string): void {
    setOpenId(openId === id ? undefined : id);
    if (!expandedItems.includes(id)) setExpanded([...expandedItems, id]);
  }

  const perItemNotes = filledOnly(notes);
  const feedback = {
    ranking: { finalRanking: order, rankingChanges, lockedItems, expandedItems, perItemNotes },
  };
  const isOfTools = ids[0]?.startsWith(TOOL_ITEM);
  const footer = isOfTools ? (
    <VerdictBar feedback={feedback} hasGrounds={Object.keys(perItemNotes).length > 0} />
  ) : (
    <div className="flex items-center justify-between gap-2">
      <p className="text-xs text-muted">It is kept as feedback, and decides nothing.</p>
      <SendButton label="Save" feedback={feedback} />
    </div>
  );
  return (
    <Frame title={isOfTools ? undefined : 'Rank what waits'} hasOwnView footer={footer}>
      <Heading aside="Drag, or J ↑ ↓">Most important first</Heading>
      <ol className="flex flex-col gap-1.5">
        {order.map((id, at) => {
          const item = items.find((each) => each.id === id) as ModalItem;
          const isLocked = lockedItems.includes(id);
          return (
            <li
              key={id}
              className={cx(
                'rounded-lg border bg-raised transition-shadow',
                draggedId === id ? 'border-accent shadow-float' : 'shadow-card',
              )}
            >
              <div className="flex items-center gap-1 p-1.5 select-none">
                <IconButton
                  id={`grip-${id}`}
                  label={`Move ${item.name}, now number ${at + 1}`}
                  icon={GripVertical}
                  disabled={isLocked}
                  className="-mr-1 touch-none enabled:cursor-grab"
                  onPointerDown={(event) => grab(event, id)}
                  onKeyDown={(event) => onKeyDown(event, id)}
                />
                <span
                  className={cx(
                    'mr-1 grid size-5.5 shrink-0 place-items-center rounded-full text-xs font-semibold tabular-nums',
                    at === 0
                      ? 'bg-accent text-on-accent'
                      : at < 3
                        ? 'bg-accent-soft text-accent-ink'
                        : 'text-muted',
                  )}
                >
                  {at + 1}
                </span>
                <div className="min-w-0 flex-1 *:truncate">
                  <p className="font-medium">
                    <Literal text={item.name} />
                  </p>
                  <p className="text-xs text-muted">
                    <Literal text={firstLine(item.preview)} />
                  </p>
                </div>
                <IconButton
                  label={`Lock ${item.name}`}
                  icon={Lock}
                  aria-pressed={isLocked}
                  onClick={() => setLocked(toggled(lockedItems, id))}
                />
                <IconButton
                  label={`Look at ${item.name}`}
                  icon={ChevronDown}
                  aria-expanded={openId === id}
                  className="aria-expanded:rotate-180"
                  onClick={() => expand(id)}
                />
              </div>
              {openId === id && (
                <div className="flex flex-col gap-2 px-2.5 pb-2.5">
                  <ItemText item={item} className="max-h-40" />
                  <TextBox
                    label={`Note on ${item.name}`}
                    placeholder="Add a note"
                    value={notes[id] ?? ''}
                    onChange={(text) => setNotes({ ...notes, [id]: text })}
                  />
                </div>
              )}
            </li>
          );
        })}
      </ol>
    </Frame>
  );
}
