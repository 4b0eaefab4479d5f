// Items that are answered one after another, and their summary.
import { Check, Heart, type LucideIcon, SkipForward, Undo2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FeedbackPayload } from '../../contracts/feedback.ts';
import type { BatchExtras, ModalItem } from '../../contracts/modal.ts';
import { TOOL_ITEM } from '../../contracts/modal-messages.ts';
import { Badge, Button, Heading, Progress, TextBox, type Tone, TONES } from './controls.tsx';
import { Frame } from './frame.tsx';
import { useKeys } from './keys.ts';
import { useField, useReview } from './review.tsx';
import { useLaps } from './stopwatch.ts';
import { count, cx, filledOnly, firstLine, Literal } from './text.tsx';
import { VerdictBar } from './verdicts.tsx';
import { BOX, TextView } from './viewer.tsx';

export type BatchDecision = NonNullable<FeedbackPayload['batchDecisions']>[number];
export type Call = BatchDecision['decision'];

export const CALLS: Record<Call, { label: string; icon: LucideIcon; tone: Tone }> = {
  reject: { label: 'Reject', icon: X, tone: 'danger' },
  skip: { label: 'Skip', icon: SkipForward, tone: 'neutral' },
  love: { label: 'Love', icon: Heart, tone: 'accent' },
  approve: { label: 'Approve', icon: Check, tone: 'success' },
};

export function allows({ metadata }: ModalItem, call: Call): boolean {
  return call === 'skip' || !metadata?.refuses?.includes(call === 'love' ? 'approve' : call);
}

export interface Deck {
  items: ModalItem[];
  decisions: BatchDecision[];
  /** Nothing once the last is answered, or the person has finished early. */
  current: ModalItem | undefined;
  /** The header of a deck of tasks. One of tools has its gate's. */
  title: string | undefined;
  decide(call: Call, flippedForDetails: boolean): void;
  back(): void;
  finish(): void;
}

export function useDeck(): Deck {
  const { context, endings } = useReview();
  const [made, setMade] = useField<BatchDecision[]>('batchDecisions', []);
  const [isFinished, setFinished] = useField('finished', false);
  const items = (context.items ?? []).filter(({ id }) => !endings[id]);
  const decisions = made.filter(({ itemId }) => items.some(({ id }) => id === itemId));
  const next = items.find(({ id }) => !decisions.some(({ itemId }) => itemId === id));
  const lap = useLaps();
  const isOfTools = items[0]?.id.startsWith(TOOL_ITEM);
  return {
    items,
    decisions,
    current: isFinished ? undefined : next,
    title: isOfTools ? undefined : `${count(items.length, 'decision')} waiting`,
    decide(decision, flippedForDetails) {
      if (!next || !allows(next, decision)) return;
      const timeMs = lap();
      setMade([...decisions, { itemId: next.id, decision, timeMs, flippedForDetails }]);
    },
    back: () => (isFinished ? setFinished(false) : setMade(decisions.slice(0, -1))),
    finish: () => setFinished(true),
  };
}

export function ItemTitle({ item }: { item: ModalItem }): ReactNode {
  const { source, badge, priority, isOverdue } = item.metadata ?? {};
  return (
    <div className="flex flex-col gap-0.5">
      <div className="flex items-start gap-1">
        <h3 className="min-w-0 flex-1 text-base leading-5 font-semibold wrap-anywhere">
          <Literal text={item.name} />
        </h3>
        {badge && <Badge>{badge}</Badge>}
        {isOverdue && <Badge tone="danger">Overdue</Badge>}
        {priority === 'critical' && !isOverdue && <Badge tone="warning">Critical</Badge>}
      </div>
      <p className="text-xs wrap-anywhere text-muted">
        <Literal text={source ?? ''} />
      </p>
    </div>
  );
}

export function ItemText({ item, className }: { item: ModalItem; className?: string }): ReactNode {
  const { name, content: text = item.preview, metadata } = item;
  return (
    <div key={item.id} className={cx(BOX, className)}>
      <TextView shown={{ name, text, format: metadata?.format ?? 'text' }} />
    </div>
  );
}

export function DeckFooter({ deck }: { deck: Deck }): ReactNode {
  const { items, decisions, back, finish } = deck;
  const { itemCount = 0 } = useReview().context.review;
  const hasBegun = decisions.length > 0;
  useKeys({ z: hasBegun && back, 'mod+enter': hasBegun && finish });
  return (
    <>
      <Progress share={decisions.length / items.length} />
      <div className="flex items-center justify-between gap-2">
        <Button variant="ghost" icon={Undo2} shortcut="Z" disabled={!hasBegun} onClick={back}>
          Back
        </Button>
        <span aria-live="polite" className="text-xs text-muted tabular-nums">
          {decisions.length + 1} of {items.length}
          {itemCount > items.length && ` (${itemCount} in all)`}
        </span>
        <Button disabled={!hasBegun} onClick={finish}>
          Finish
        </Button>
      </div>
    </>
  );
}

export function SendButton(props: { label: string; feedback?: FeedbackPayload }): ReactNode {
  const { submit } = useReview();
  const { label, feedback } = props;
  const send = (): void => feedback && submit(feedback);
  useKeys({ 'mod+enter': send, s: send });
  return (
    <Button variant="primary" shortcut="S" disabled={!feedback} onClick={send}>
      {label}
    </Button>
  );
}

/** Nothing is decided until the person has seen all of it here. */
export function DeckSummary({ deck }: { deck: Deck }): ReactNode {
  const { items, decisions, title, back } = deck;
  const [reasons, setReasons] = useField<Record<string, string>>('reasons', {});
  const rejected = decisions.filter(({ decision }) => decision === 'reject');
  const answers = decisions.filter(({ decision }) => decision !== 'skip').length;
  const custom: BatchExtras = {
    reasons: filledOnly(
      Object.fromEntries(rejected.map(({ itemId }) => [itemId, reasons[itemId] ?? ''])),
    ),
  };
  const feedback = { batchDecisions: decisions, custom };
  useKeys({ z: back });
  const backButton = (
    <Button variant="ghost" icon={Undo2} shortcut="Z" onClick={back}>
      Back
    </Button>
  );
  const footer = title ? (
    <div className="flex justify-end">
      <SendButton
        label={`Send ${count(answers, 'answer')}`}
        feedback={answers ? feedback : undefined}
      />
    </div>
  ) : (
    <VerdictBar
      feedback={feedback}
      suggested={rejected.length > 0 ? 'needs_work' : 'approved'}
      hasGrounds={rejected.length > 0}
    />
  );
  return (
    <Frame title={title} hasOwnView footer={footer}>
      <Heading aside={backButton}>Your answers</Heading>
      <ul className="divide-y rounded-lg border">
        {decisions.map(({ itemId, decision }) => {
          const { label, icon: Icon, tone } = CALLS[decision];
          const { name = '', preview = '' } = items.find(({ id }) => id === itemId) ?? {};
          return (
            <li key={itemId} className={cx(TONES[tone], 'flex flex-col gap-1.5 px-3 py-2')}>
              <div className="flex items-start gap-2">
                <span className="min-w-0 flex-1 wrap-anywhere">
                  <Literal text={name} />
                  <span className="block truncate text-xs text-muted">
                    <Literal text={firstLine(preview)} />
                  </span>
                </span>
                <span className="flex items-center gap-1 pt-px text-xs font-medium text-(--tone)">
                  <Icon className="size-3.5" />
                  {label}
                </span>
              </div>
              {decision === 'reject' && (
                <TextBox
                  label={`Why not ${name}`}
                  placeholder="What is wrong with it?"
                  value={reasons[itemId] ?? ''}
                  onChange={(text) => setReasons({ ...reasons, [itemId]: text })}
                />
              )}
            </li>
          );
        })}
      </ul>
    </Frame>
  );
}
