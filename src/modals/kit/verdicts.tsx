import { type ReactNode, useState } from 'react';
import type { FeedbackPayload } from '../../contracts/feedback.ts';
import { Button, focusSoon, TextBox } from './controls.tsx';
import { Problem } from './frame.tsx';
import { useKeys } from './keys.ts';
import { useField, useReview } from './review.tsx';
import { filled } from './text.tsx';

export const VERDICT_KEYS = { approved: 'A', needs_work: 'W', rejected: 'R' } as const;
export type Verdict = keyof typeof VERDICT_KEYS;

export const NEEDS_REASON = 'Say what should change, so that it can be put right.';

interface VerdictBarProps {
  /** Nothing until the modal's own controls have been used. A function is asked when it is sent. */
  feedback: FeedbackPayload | (() => FeedbackPayload | undefined) | undefined;
  /** What the entries point to. With none, they are only saved. */
  suggested?: Verdict;
  /** The entries say what is wrong, so no further reason is needed. */
  hasGrounds?: boolean;
  /** What is missing for an approval. */
  beforeApproval?: string;
}

/** Decides the task with the modal's feedback, or saves the feedback alone. */
export function VerdictBar(props: VerdictBarProps): ReactNode {
  const { feedback, hasGrounds, beforeApproval } = props;
  const { context, submit } = useReview();
  const { choices, approvedElsewhere } = context.review;
  const [reason, setReason] = useField('reason', '');
  const [tried, setTried] = useState<Verdict>();
  const verdicts = (Object.keys(VERDICT_KEYS) as Verdict[]).filter((each) => choices[each]);
  const suggested = verdicts.find((each) => each === props.suggested);
  const hasEntries = Boolean(feedback ?? filled(reason));

  const entries = (): FeedbackPayload | undefined =>
    typeof feedback === 'function' ? feedback() : feedback;

  function obstacleTo(verdict: Verdict | undefined): string | undefined {
    if (verdict === 'approved') return beforeApproval;
    const needsReason = verdict && choices.needs_work && !hasGrounds && !filled(reason);
    return needsReason ? NEEDS_REASON : undefined;
  }

  function decide(verdict: Verdict): void {
    setTried(verdict);
    const obstacle = obstacleTo(verdict);
    if (obstacle === NEEDS_REASON) focusSoon('reason');
    if (!obstacle)
      submit({ ...entries(), decision: { decision: verdict, reason: filled(reason) } });
  }

  function save(): void {
    if (!hasEntries) return;
    const generalNotes = filled(reason);
    const given = entries();
    submit(
      generalNotes ? { ...given, freeText: { ...given?.freeText, generalNotes } } : { ...given },
    );
  }

  useKeys({
    ...Object.fromEntries(
      verdicts.map((each) => [VERDICT_KEYS[each].toLowerCase(), () => decide(each)]),
    ),
    s: save,
    n: () => focusSoon('reason'),
    'mod+enter': () => (suggested ? decide(suggested) : save()),
  });
  const obstacle = obstacleTo(tried);
  const pending = tried && tried !== 'approved' ? () => decide(tried) : undefined;
  return (
    <>
      {obstacle && <Problem>{obstacle}</Problem>}
      <div className="flex flex-col gap-2 wide:flex-row wide:items-end">
        <div className="flex min-w-0 flex-1 items-end gap-1.5 *:first:flex-1">
          <TextBox
            id="reason"
            label="Reason"
            placeholder="Add a reason or a note"
            maxLength={10_000}
            value={reason}
            onChange={setReason}
            onEnter={pending}
          />
          <Button
            variant={feedback && !suggested ? 'primary' : 'ghost'}
            title="Keep the feedback and decide nothing (S)"
            aria-keyshortcuts="S"
            disabled={!hasEntries}
            className="mb-0.5"
            onClick={save}
          >
            Save
          </Button>
        </div>
        <div className="flex flex-wrap gap-1.5 wide:pb-0.5">
          {verdicts.map((verdict) => (
            <Button
              key={verdict}
              variant={verdict === suggested ? 'primary' : 'secondary'}
              title={choices[verdict]?.effect}
              shortcut={VERDICT_KEYS[verdict]}
              className="flex-auto px-2!"
              // The second click of a double click could land on the next task.
              onClick={(event) => event.detail < 2 && decide(verdict)}
            >
              {choices[verdict]?.label}
            </Button>
          ))}
        </div>
      </div>
      {approvedElsewhere && <p className="text-xs text-muted">{approvedElsewhere}</p>}
    </>
  );
}
