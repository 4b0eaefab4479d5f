import { Play, Plus, Repeat2, Square, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FeedbackPayload } from '../contracts/feedback.ts';
import { Button, focusSoon, IconButton, Key, TextBox, TONES } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField } from './kit/review.tsx';
import { cx } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

type Retrospective = NonNullable<FeedbackPayload['retrospective']>;
type Column = keyof Retrospective;

const COLUMNS = [
  { id: 'start', label: 'Start', prompt: 'What is missing?', icon: Play, tone: TONES.success },
  { id: 'stop', label: 'Stop', prompt: 'What should go?', icon: Square, tone: TONES.danger },
  {
    id: 'continue_',
    label: 'Continue',
    prompt: 'What works well?',
    icon: Repeat2,
    tone: TONES.accent,
  },
] as const;
const PRIORITIES = { important: 'Important', urgent: 'Urgent', idea: 'Idea' };
const NEXT_PRIORITY = { important: 'urgent', urgent: 'idea', idea: 'important' } as const;

export default function StartStopContinue(): ReactNode {
  const [notes, setNotes] = useField<Retrospective>('retrospective', {
    start: [],
    stop: [],
    continue_: [],
  });
  const [typed, setTyped] = useField<Partial<Record<Column, string>>>('typed', {});
  useKeys(byDigit(COLUMNS, ({ id }) => focusSoon(id)));

  // A note that is typed but not yet added is sent too.
  function withTyped(id: Column): Retrospective[Column] {
    const text = typed[id]?.trim();
    return text ? [...notes[id], { text, priority: 'important' }] : notes[id];
  }

  function add(id: Column): void {
    setNotes({ ...notes, [id]: withTyped(id) });
    setTyped({ ...typed, [id]: '' });
  }

  const retrospective = {
    start: withTyped('start'),
    stop: withTyped('stop'),
    continue_: withTyped('continue_'),
  };
  const changes = [...retrospective.start, ...retrospective.stop];
  const hasNotes = changes.length + retrospective.continue_.length > 0;
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={hasNotes ? { retrospective } : undefined}
          suggested={
            changes.some(({ priority }) => priority === 'urgent') ? 'needs_work' : undefined
          }
          hasGrounds={changes.length > 0}
        />
      }
    >
      {COLUMNS.map(({ id, label, prompt, icon: Icon, tone }, column) => (
        <section key={id} aria-label={label} className={cx(tone, 'flex flex-col gap-1.5')}>
          <h2 className="flex items-center gap-2 font-medium">
            <span className="grid size-5.5 place-items-center rounded-md bg-(--tone-soft) text-(--tone)">
              <Icon className="size-3 stroke-2" />
            </span>
            {label}
            <span className="flex text-muted">
              <Key>{column + 1}</Key>
            </span>
          </h2>
          {notes[id].map(({ text, priority = 'important' }, at) => (
            <div
              key={at}
              className="flex animate-appear items-start rounded-md border-l-2 border-(--tone) bg-sunken py-0.5 pr-0.5 pl-2.5"
            >
              <p className="min-w-0 flex-1 py-1 wrap-anywhere whitespace-pre-wrap">{text}</p>
              <Button
                variant="ghost"
                title="Change its priority"
                className={cx('px-1.5!', priority === 'urgent' && 'text-danger!')}
                onClick={() =>
                  setNotes({
                    ...notes,
                    [id]: notes[id].with(at, { text, priority: NEXT_PRIORITY[priority] }),
                  })
                }
              >
                {PRIORITIES[priority]}
              </Button>
              <IconButton
                label={`Remove ${text}`}
                icon={X}
                onClick={() => setNotes({ ...notes, [id]: notes[id].toSpliced(at, 1) })}
              />
            </div>
          ))}
          <div className="flex items-end gap-1 *:first:flex-1">
            <TextBox
              id={id}
              label={prompt}
              value={typed[id] ?? ''}
              onChange={(text) => setTyped({ ...typed, [id]: text })}
              onEnter={() => add(id)}
            />
            <IconButton
              label={`Add to ${label}`}
              icon={Plus}
              disabled={!typed[id]?.trim()}
              className="mb-0.5"
              onClick={() => add(id)}
            />
          </div>
        </section>
      ))}
    </Frame>
  );
}
