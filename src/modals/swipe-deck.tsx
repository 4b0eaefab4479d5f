import { FlipHorizontal2 } from 'lucide-react';
import { type PointerEvent, type ReactNode, useState } from 'react';
import type { ModalItem } from '../contracts/modal.ts';
import { TOOL_ITEM } from '../contracts/modal-messages.ts';
import { Button, Key, TONES } from './kit/controls.tsx';
import {
  allows,
  type Call,
  CALLS,
  type Deck,
  DeckFooter,
  DeckSummary,
  ItemText,
  ItemTitle,
  useDeck,
} from './kit/deck.tsx';
import { followDrag, type Offset } from './kit/drag.ts';
import { Frame } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { cx, Literal } from './kit/text.tsx';

const SWIPE_PX = 72;
const ARROWS: Record<Call, string> = { reject: '←', skip: '↓', love: '↑', approve: '→' };

function callOf({ x, y }: Offset): Call | undefined {
  if (Math.max(Math.abs(x), Math.abs(y)) < SWIPE_PX) return undefined;
  if (Math.abs(x) >= Math.abs(y)) return x > 0 ? 'approve' : 'reject';
  return y < 0 ? 'love' : 'skip';
}

function Card({ item, deck }: { item: ModalItem; deck: Deck }): ReactNode {
  const [flips, setFlips] = useState(0);
  const [offset, setOffset] = useState<Offset>();
  const decide = (call: Call): void => deck.decide(call, flips > 0);
  const flip = (): void => setFlips(flips + 1);
  // A command or a change is never approved unseen.
  const isPlain = item.id.startsWith(TOOL_ITEM) || item.metadata?.format === 'text';
  const showsText = !isPlain || flips % 2 === 1;
  useKeys({
    arrowleft: () => decide('reject'),
    arrowright: () => decide('approve'),
    arrowup: () => decide('love'),
    arrowdown: () => decide('skip'),
    f: isPlain && flip,
  });

  function grab(event: PointerEvent): void {
    if ((event.target as Element).closest('button')) return;
    followDrag(event, setOffset, (end) => {
      setOffset(undefined);
      const call = end && callOf(end);
      if (call) decide(call);
    });
  }

  const leaning = offset && callOf(offset);
  const stamp = leaning && allows(item, leaning) ? CALLS[leaning] : undefined;
  const behind = Math.min(2, deck.items.length - deck.decisions.length - 1);
  return (
    <div className="mx-auto flex w-full max-w-md flex-col gap-6">
      <div className="relative">
        {behind > 1 && (
          <div className="absolute inset-x-5 -bottom-3 h-8 rounded-xl border bg-sunken" />
        )}
        {behind > 0 && (
          <div className="absolute inset-x-2.5 -bottom-1.5 h-8 rounded-xl border bg-raised" />
        )}
        <article
          aria-label={item.name}
          onPointerDown={grab}
          style={
            offset && { translate: `${offset.x}px ${offset.y}px`, rotate: `${offset.x / 20}deg` }
          }
          className={cx(
            stamp && TONES[stamp.tone],
            'relative z-10 flex h-64 animate-appear cursor-grab touch-none flex-col gap-3 rounded-xl border bg-raised p-4 select-none',
            offset ? 'shadow-float' : 'shadow-card transition-[translate,rotate]',
            stamp ? 'border-(--tone)' : 'border-line-strong',
          )}
        >
          <ItemTitle item={item} />
          {showsText ? (
            <ItemText item={item} className="[&>div]:touch-pan-y" />
          ) : (
            <p className="min-h-0 overflow-hidden wrap-anywhere whitespace-pre-wrap">
              <Literal text={item.preview} />
            </p>
          )}
          {item.metadata?.refuses?.includes('approve') && (
            <p className="text-xs text-warning">It can be approved only by itself.</p>
          )}
          {isPlain && (
            <Button
              variant="ghost"
              icon={FlipHorizontal2}
              shortcut="F"
              className="-m-2 mt-auto self-end"
              onClick={flip}
            >
              {showsText ? 'Summary' : 'Details'}
            </Button>
          )}
          {stamp && (
            <span className="absolute top-1/2 left-1/2 -translate-1/2 -rotate-6 rounded-lg border-2 border-current bg-(--tone-soft) px-3 py-1 text-xl font-semibold text-(--tone)">
              {stamp.label}
            </span>
          )}
        </article>
      </div>
      <div className="flex justify-evenly">
        {(Object.keys(CALLS) as Call[]).map((call) => {
          const { label, icon: Icon, tone } = CALLS[call];
          return (
            <button
              key={call}
              type="button"
              aria-label={label}
              disabled={!allows(item, call)}
              onClick={() => decide(call)}
              className={cx(
                TONES[tone],
                'group flex cursor-pointer flex-col items-center gap-1.5 rounded-lg p-1 text-xs text-muted disabled:cursor-default disabled:opacity-45',
              )}
            >
              <span className="grid size-11 place-items-center rounded-full border border-line-strong bg-raised text-(--tone) shadow-card transition group-enabled:group-hover:border-(--tone) group-enabled:group-hover:bg-(--tone-soft)">
                <Icon className="size-5" />
              </span>
              <span className="flex items-center gap-1">
                {label}
                <Key>{ARROWS[call]}</Key>
              </span>
            </button>
          );
        })}
      </div>
    </div>
  );
}

export default function SwipeDeck(): ReactNode {
  const deck = useDeck();
  if (!deck.current) return <DeckSummary deck={deck} />;
  return (
    <Frame title={deck.title} hasOwnView footer={<DeckFooter deck={deck} />}>
      <Card key={deck.current.id} item={deck.current} deck={deck} />
    </Frame>
  );
}
