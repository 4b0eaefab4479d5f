import { GraduationCap, Hourglass, MoveRight, TrendingDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { changeLesson, listLessons } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Lesson, LessonChange } from '../../contracts/learning.ts';
import { useLive } from '../api/use-live.ts';
import { plural, sentence } from '../lib/format.ts';
import { Points } from '../queue/pipeline-body.tsx';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Literal } from '../ui/literal.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { LessonDialog } from './lesson-dialog.tsx';

const VERDICTS = {
  fell: { label: 'Rejections fell', tone: 'success', icon: TrendingDown },
  not_fallen: { label: 'Rejections have not fallen', tone: 'warning', icon: MoveRight },
  too_early: { label: 'Too early to tell', tone: 'neutral', icon: Hourglass },
} as const;

function Effect({ effect }: { effect: NonNullable<Lesson['effect']> }): ReactNode {
  const { label, ...look } = VERDICTS[effect.verdict];
  const { before, since } = effect;
  return (
    <p className="flex flex-wrap items-center gap-2 text-xs text-muted">
      <Badge {...look}>{label}</Badge>
      {before.rejections} of {plural(before.reviews, 'review')} before, {since.rejections} of{' '}
      {since.reviews} since
    </p>
  );
}

function LessonRow({ lesson }: { lesson: Lesson }): ReactNode {
  const { id, theme, text, status, audience, evidence, effect } = lesson;
  const change = (body: LessonChange) => changeLesson({ path: { lessonId: id }, body });
  const edit = (): void =>
    showDialog((close) => (
      <LessonDialog
        text={text}
        submitLabel="Save"
        onSubmit={(edited) => change({ text: edited })}
        onClose={close}
      />
    ));
  const isActive = status === 'active';
  return (
    <div
      role="group"
      aria-label={`Lesson about ${theme}`}
      className="flex flex-col gap-2 px-4 py-3"
    >
      <div className="flex items-center gap-2">
        <h3 className="truncate font-medium">{sentence(theme)}</h3>
        <Badge>{isActive ? `For ${audience}` : 'Retired'}</Badge>
        <Button size="sm" className="ml-auto" onClick={edit}>
          Edit
        </Button>
        <ActionButton run={() => change({ status: isActive ? 'retired' : 'active' })}>
          {isActive ? 'Retire' : 'Restore'}
        </ActionButton>
      </div>
      <p className="wrap-anywhere whitespace-pre-wrap">
        <Literal text={text} />
      </p>
      {effect && <Effect effect={effect} />}
      {evidence.length > 0 && (
        <Disclosure label="Evidence">
          <Points
            title={`From ${plural(evidence.length, 'review')}`}
            points={evidence.map((each) => `${each.about}: ${each.text}`)}
            lines={evidence.length}
          />
        </Disclosure>
      )}
    </div>
  );
}

export function Lessons(): ReactNode {
  const reading = useLive('feedback:*', ['lessons'], async () =>
    (await dataOf(listLessons())).filter(({ acceptedAt }) => acceptedAt !== null),
  );
  return (
    <Loaded what="the lessons" reading={reading}>
      {(lessons) => (
        <Card>
          {lessons.map((lesson) => (
            <LessonRow key={lesson.id} lesson={lesson} />
          ))}
          {lessons.length === 0 && (
            <Empty icon={GraduationCap} title="No lessons yet">
              Give a reason when you reject something. One that comes up three times is proposed in
              the queue.
            </Empty>
          )}
        </Card>
      )}
    </Loaded>
  );
}
