import { Pause, Play, Timer } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { ModalItem } from '../contracts/modal.ts';
import { Button, IconButton, Progress } from './kit/controls.tsx';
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
import { Frame } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { useReview } from './kit/review.tsx';

const USUAL_SECONDS = 15;
const KEYS = { approve: 'A', reject: 'R', skip: 'D' } as const;

interface TurnProps {
  item: ModalItem;
  deck: Deck;
  isRunning: boolean;
  onToggle(): void;
}

function Turn({ item, deck, isRunning, onToggle }: TurnProps): ReactNode {
  const { timerSeconds = USUAL_SECONDS } = useReview().context;
  const [left, setLeft] = useState(timerSeconds);
  const decide = (call: Call): void => deck.decide(call, false);
  useEffect(() => {
    const timer = isRunning ? setInterval(() => setLeft((now) => now - 1), 1000) : undefined;
    return () => clearInterval(timer);
  }, [isRunning]);
  // Time never decides: what runs out stays in the queue.
  useEffect(() => {
    if (left <= 0) deck.decide('skip', false);
  }, [left, deck]);
  useKeys({
    a: () => decide('approve'),
    r: () => decide('reject'),
    d: () => decide('skip'),
    p: onToggle,
  });
  return (
    <div className="mx-auto flex w-full max-w-xl flex-col gap-3">
      <div className="flex items-center gap-2">
        <Timer className="text-muted" />
        <span role="timer" className="w-8 font-medium tabular-nums">
          {left} s
        </span>
        <div className="flex-1">
          <Progress share={left / timerSeconds} tone={left <= 5 ? 'warning' : 'accent'} />
        </div>
        <IconButton
          label={isRunning ? 'Pause (P)' : 'Start the clock (P)'}
          icon={isRunning ? Pause : Play}
          onClick={onToggle}
        />
      </div>
      <article
        aria-label={item.name}
        className="flex h-56 animate-appear flex-col gap-3 rounded-xl border border-line-strong bg-raised p-4 shadow-card"
      >
        <ItemTitle item={item} />
        <ItemText item={item} />
        {!allows(item, 'approve') && (
          <p className="text-xs text-warning">It can be approved only by itself.</p>
        )}
      </article>
      <div className="grid grid-cols-3 gap-1.5">
        {(Object.keys(KEYS) as (keyof typeof KEYS)[]).map((call) => (
          <Button
            key={call}
            variant={call === 'approve' ? 'primary' : 'secondary'}
            shortcut={KEYS[call]}
            disabled={!allows(item, call)}
            className="h-10!"
            onClick={() => decide(call)}
          >
            {CALLS[call].label}
          </Button>
        ))}
      </div>
      <p className="text-center text-xs text-muted">
        The clock starts with your first answer. When it runs out, the task is skipped.
      </p>
    </div>
  );
}

export default function SpeedRound(): ReactNode {
  const deck = useDeck();
  const [wantsClock, setWantsClock] = useState<boolean>();
  const isRunning = wantsClock ?? deck.decisions.length > 0;
  if (!deck.current) return <DeckSummary deck={deck} />;
  return (
    <Frame title={deck.title} hasOwnView footer={<DeckFooter deck={deck} />}>
      <Turn
        key={deck.current.id}
        item={deck.current}
        {...{ deck, isRunning }}
        onToggle={() => setWantsClock(!isRunning)}
      />
    </Frame>
  );
}
