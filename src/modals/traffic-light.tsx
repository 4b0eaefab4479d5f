import { Check, Clock, type LucideIcon, PencilLine, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, Chips, focusSoon, Key, Segmented, TextBox } from './kit/controls.tsx';
import { Frame, Problem } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filled } from './kit/text.tsx';
import { NEEDS_REASON, type Verdict } from './kit/verdicts.tsx';

type Light = Verdict | 'deferred';

const LAMPS: Record<Light, { key: string; icon: LucideIcon; look: string }> = {
  approved: { key: 'A', icon: Check, look: 'tone-success' },
  needs_work: { key: 'W', icon: PencilLine, look: 'tone-warning' },
  deferred: { key: 'D', icon: Clock, look: 'tone-warning' },
  rejected: { key: 'R', icon: X, look: 'tone-danger' },
};
const LATER = { label: 'Later', effect: 'It moves down the queue for an hour.' };
const TAGS = ['naming', 'logic', 'scope', 'errors', 'security', 'tests', 'documentation'];
const SEVERITIES = { minor: 'Minor', moderate: 'Moderate', major: 'Major', critical: 'Critical' };

export default function TrafficLight(): ReactNode {
  const { context, submit } = useReview();
  const { choices: given, approvedElsewhere } = context.review;
  const choices = { ...given, deferred: given.needs_work ? undefined : LATER };
  const lights = (Object.keys(LAMPS) as Light[]).filter((each) => choices[each]);
  const [light, setLight] = useField<Light | null>('decision', null);
  const [reason, setReason] = useField('reason', '');
  const [tags, setTags] = useField<string[]>('tags', []);
  const [severity, setSeverity] = useField<keyof typeof SEVERITIES | undefined>(
    'severity',
    undefined,
  );
  const [wasTried, setTried] = useState(false);
  const lacksReason = Boolean(given.needs_work) && !filled(reason) && tags.length === 0;

  function press(pressed: Light): void {
    if (pressed === 'approved' || pressed === 'deferred')
      return submit({ decision: { decision: pressed } });
    setLight(pressed);
    focusSoon('reason');
  }

  function send(): void {
    setTried(true);
    if (light && !lacksReason)
      submit({ decision: { decision: light, reason: filled(reason), severity, tags } });
  }

  useKeys({
    ...Object.fromEntries(lights.map((each) => [LAMPS[each].key.toLowerCase(), () => press(each)])),
    'mod+enter': send,
  });
  const footer = light ? (
    <>
      {wasTried && lacksReason && <Problem>{NEEDS_REASON}</Problem>}
      <div className="flex items-end gap-2 *:first:flex-1">
        <TextBox
          id="reason"
          label="Reason"
          placeholder="What is wrong?"
          maxLength={10_000}
          value={reason}
          onChange={setReason}
          onEnter={send}
        />
        <Button variant="primary" className="mb-0.5" onClick={send}>
          Send
        </Button>
      </div>
    </>
  ) : (
    <p className="text-xs text-muted">
      {approvedElsewhere ?? 'Green is sent at once. Red asks why.'}
    </p>
  );
  return (
    <Frame footer={footer}>
      <div
        role="group"
        aria-label="Decision"
        className="flex flex-col gap-1 rounded-2xl border bg-sunken p-1.5"
      >
        {lights.map((each) => {
          const { key, icon: Icon, look } = LAMPS[each];
          return (
            <button
              key={each}
              type="button"
              aria-label={choices[each]?.label}
              aria-description={choices[each]?.effect}
              aria-pressed={light === each}
              aria-keyshortcuts={key}
              onClick={(event) => event.detail < 2 && press(each)}
              className={cx(
                look,
                'group flex cursor-pointer items-center gap-3 rounded-xl p-2 pr-3 text-left transition hover:bg-raised aria-pressed:bg-raised aria-pressed:shadow-card aria-pressed:ring aria-pressed:ring-(--tone)/40',
              )}
            >
              <span className="grid size-10 shrink-0 place-items-center rounded-full border-2 border-(--tone)/50 bg-(--tone-soft) text-(--tone) shadow-(color:--tone-fill)/50 transition group-hover:bg-(--tone-fill) group-hover:text-(--tone-on-fill) group-hover:shadow-[0_0_16px] group-aria-pressed:bg-(--tone-fill) group-aria-pressed:text-(--tone-on-fill) group-aria-pressed:shadow-[0_0_16px]">
                <Icon className="size-5 stroke-2" />
              </span>
              <span className="min-w-0 flex-1">
                <span className="block font-medium">{choices[each]?.label}</span>
                <span className="block text-xs text-muted">{choices[each]?.effect}</span>
              </span>
              <Key>{key}</Key>
            </button>
          );
        })}
      </div>
      {light && (
        <>
          <Chips label="What it is about" options={TAGS} chosen={tags} onChange={setTags} />
          <Segmented
            label="Severity"
            options={SEVERITIES}
            value={severity}
            onChange={setSeverity}
          />
        </>
      )}
    </Frame>
  );
}
