import { Check, CircleAlert, CircleCheck, Flag, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChecklistItem } from '../contracts/modal.ts';
import { focusSoon, Heading, IconButton, OVERLAID, Progress, TextBox } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filledOnly, Literal, toggled } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

function Finding({ item: { aiAssessment, aiPasses } }: { item: ChecklistItem }): ReactNode {
  if (!aiAssessment) return null;
  const Icon = aiPasses === undefined ? Info : aiPasses ? CircleCheck : CircleAlert;
  const colour = aiPasses === undefined ? 'text-muted' : aiPasses ? 'text-success' : 'text-danger';
  return (
    <span className={cx('flex gap-1 text-xs', colour)}>
      <Icon className="mt-[3px] size-3" />
      <span className="min-w-0">
        <Literal text={aiAssessment} />
      </span>
    </span>
  );
}

export default function ChecklistCeremony(): ReactNode {
  const { checklistItems: items = [] } = useReview().context;
  const [checkOrder, setChecked] = useField<string[]>('checks', []);
  const [flagged, setFlagged] = useField<string[]>('flags', []);
  const [typed, setTyped] = useField<Record<string, string>>('notes', {});

  function check({ id }: ChecklistItem): void {
    setChecked(toggled(checkOrder, id));
    if (flagged.includes(id)) setFlagged(toggled(flagged, id));
  }

  function flag({ id }: ChecklistItem): void {
    setFlagged(toggled(flagged, id));
    if (checkOrder.includes(id)) setChecked(toggled(checkOrder, id));
    focusSoon(`note-${id}`);
  }

  const next = items.find(({ id }) => !checkOrder.includes(id) && !flagged.includes(id));
  useKeys({
    ...byDigit(items, check),
    c: next && (() => check(next)),
    f: next && (() => flag(next)),
  });
  const allClear = items.every(({ id }) => checkOrder.includes(id));
  const checklist = {
    // A point that was neither confirmed nor flagged was not judged, and is left out.
    checks: Object.fromEntries(
      [...checkOrder, ...flagged].map((id) => [id, checkOrder.includes(id)]),
    ),
    notes: filledOnly(Object.fromEntries(flagged.map((id) => [id, typed[id] ?? '']))),
    checkOrder,
    allClear,
    completionRate: checkOrder.length / items.length,
  };
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={checkOrder.length + flagged.length > 0 ? { checklist } : undefined}
          suggested={allClear ? 'approved' : flagged.length > 0 ? 'needs_work' : undefined}
          hasGrounds={flagged.length > 0}
          beforeApproval={next && 'Confirm or flag each point first.'}
        />
      }
    >
      <Heading aside={`${checkOrder.length} of ${items.length}`}>
        {allClear ? 'All clear' : 'Confirm each point'}
      </Heading>
      <Progress share={checklist.completionRate} tone={allClear ? 'success' : 'accent'} />
      <ul className="-mt-1 divide-y">
        {items.map((item, at) => (
          <li key={item.id} className="flex flex-col gap-1.5 py-2">
            <div className="flex items-start gap-1">
              <label className="group relative flex min-w-0 flex-1 gap-2.5">
                <input
                  type="checkbox"
                  checked={checkOrder.includes(item.id)}
                  onChange={() => check(item)}
                  className={OVERLAID}
                />
                <span
                  aria-hidden
                  className="grid size-5 shrink-0 place-items-center rounded-full border border-line-strong text-[10px] text-muted outline-offset-1 outline-accent transition-colors group-hover:border-muted group-has-checked:border-success group-has-checked:bg-success group-has-checked:text-canvas group-has-focus-visible:outline-2"
                >
                  {checkOrder.includes(item.id) ? (
                    <Check className="size-3 animate-appear stroke-3" />
                  ) : (
                    at + 1
                  )}
                </span>
                <span className="min-w-0 wrap-anywhere">
                  <Literal text={item.label} />
                  {item.description && (
                    <span className="block text-xs text-muted">
                      <Literal text={item.description} />
                    </span>
                  )}
                  <Finding item={item} />
                </span>
              </label>
              <IconButton
                label={`Flag: ${item.label}`}
                icon={Flag}
                tone="danger"
                aria-pressed={flagged.includes(item.id)}
                className="-my-1"
                onClick={() => flag(item)}
              />
            </div>
            {flagged.includes(item.id) && (
              <div className="pl-7.5">
                <TextBox
                  id={`note-${item.id}`}
                  label="What is wrong?"
                  value={typed[item.id] ?? ''}
                  onChange={(text) => setTyped({ ...typed, [item.id]: text })}
                />
              </div>
            )}
          </li>
        ))}
      </ul>
      <p className="-mt-2 text-xs text-muted pointer-coarse:hidden">
        C confirms the next point, and F flags it.
      </p>
    </Frame>
  );
}
