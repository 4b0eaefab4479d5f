import { Angry, Frown, Laugh, Meh, Smile, ThumbsDown, ThumbsUp, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { FOCUS_RING, Heading, OVERLAID, TextBox, TONES } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filled, Literal } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

const MOODS = [
  { score: 2, label: 'Stuck', icon: Angry, tone: TONES.danger },
  { score: 4, label: 'Lost', icon: Frown, tone: TONES.warning },
  { score: 6, label: 'Unsure', icon: Meh, tone: TONES.warning },
  { score: 8, label: 'Fine', icon: Smile, tone: TONES.success },
  { score: 10, label: 'Glad', icon: Laugh, tone: TONES.success },
];

export default function VoiceOfCustomer(): ReactNode {
  const { persona } = useReview().context;
  const [score, setScore] = useField('score', 0);
  const [liked, setLiked] = useField('liked', '');
  const [disliked, setDisliked] = useField('disliked', '');
  useKeys(byDigit(MOODS, (mood) => setScore(mood.score)));
  const said = { liked: filled(liked), disliked: filled(disliked) };
  const feedback = {
    scores: score ? [{ dimension: 'design_ux' as const, score }] : undefined,
    freeText: (said.liked ?? said.disliked) ? said : undefined,
  };
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={(feedback.scores ?? feedback.freeText) && feedback}
          suggested={score ? (score >= 8 ? 'approved' : 'needs_work') : undefined}
          hasGrounds={Boolean(said.disliked)}
        />
      }
    >
      <div className="flex gap-2.5">
        <span className="grid size-9 shrink-0 place-items-center rounded-full bg-accent-soft text-accent-ink">
          <UserRound />
        </span>
        <div className="min-w-0 flex-1 wrap-anywhere">
          <p className="font-medium">{persona?.name}</p>
          <p className="text-xs text-muted">
            <Literal text={persona?.role ?? ''} />
          </p>
          <p className="mt-2 w-fit rounded-xl rounded-tl-sm bg-accent-soft px-3 py-2 text-xs whitespace-pre-wrap">
            <Literal text={persona?.context ?? ''} />
          </p>
        </div>
      </div>
      <Heading>In their place, how do you feel?</Heading>
      <div role="radiogroup" aria-label="How they feel" className="grid grid-cols-5 gap-1">
        {MOODS.map(({ score: value, label, icon: Icon, tone }) => (
          <label
            key={value}
            className={cx(
              tone,
              FOCUS_RING,
              'relative flex flex-col items-center gap-1 rounded-lg border py-2 text-xs text-muted transition-colors hover:text-ink has-checked:border-(--tone) has-checked:bg-(--tone-soft) has-checked:text-(--tone)',
            )}
          >
            <input
              type="radio"
              name="mood"
              checked={score === value}
              onChange={() => setScore(value)}
              className={OVERLAID}
            />
            <Icon className="size-5" />
            {label}
          </label>
        ))}
      </div>
      <div className="grid grid-cols-[auto_1fr] items-start gap-2 [&>svg]:mt-2">
        <ThumbsUp className="text-success" />
        <TextBox label="What they would like" value={liked} onChange={setLiked} />
        <ThumbsDown className="text-danger" />
        <TextBox label="What would trip them up" value={disliked} onChange={setDisliked} />
      </div>
    </Frame>
  );
}
