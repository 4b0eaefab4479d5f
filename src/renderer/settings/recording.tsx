import type { ReactNode } from 'react';
import { changeRecording, eraseFeedback, exportFeedback } from '../../client/generated/index.ts';
import { getRecording } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { EraseQuery, ExportQuery, Recording } from '../../contracts/learning.ts';
import { useLive } from '../api/use-live.ts';
import { saveFile } from '../lib/save-file.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Switch } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { showToast, toastFailure } from '../ui/toast.tsx';

const SWITCHES: Record<keyof Recording, { title: string; detail: string }> = {
  decisions: {
    title: 'Record decisions',
    detail:
      'Each answer with its reason, scores, notes and time of day. Lessons, earned rules and Insights come from these.',
  },
  behaviour: {
    title: 'Record behaviour',
    detail:
      'How long you took, and in a review modal your clicks, where you hovered or paused, how far you scrolled, and the size and kind of your screen.',
  },
};

const ERASURES: Record<EraseQuery['what'], { title: string; detail: string }> = {
  behaviour: { title: 'Erase behaviour', detail: 'What you decided and wrote stays.' },
  everything: {
    title: 'Erase all feedback',
    detail: 'Accepted lessons and rules stay, and so do answered tasks and the audit trail.',
  },
};

async function download(format: ExportQuery['format']): Promise<void> {
  const { data } = await exportFeedback({ query: { format }, parseAs: 'blob' });
  saveFile(`feedback.${format}`, data as Blob);
}

function confirmErasing(what: EraseQuery['what']): void {
  const { title, detail } = ERASURES[what];
  showDialog((close) => (
    <FormDialog
      isDestructive
      title={`${title}?`}
      description={`This cannot be undone. ${detail}`}
      submitLabel="Erase"
      onClose={close}
      onSubmit={() => eraseFeedback({ query: { what } }).then(() => showToast('Erased.'))}
    />
  ));
}

export function RecordingSettings(): ReactNode {
  const reading = useLive('feedback:*', ['recording'], () => dataOf(getRecording()));
  const change = (body: Partial<Recording>): void =>
    toastFailure(reading.mutate(dataOf(changeRecording({ body }))));
  return (
    <>
      <Section
        title="What is recorded"
        description="It stays in GooseFactory’s own database. A model reads only your requests for changes, and the lessons that you accept."
      >
        <Loaded what="the settings" reading={reading}>
          {(recording) => (
            <Card>
              {(['decisions', 'behaviour'] as const).map((name) => (
                <Row key={name} {...SWITCHES[name]}>
                  <Switch
                    aria-label={SWITCHES[name].title}
                    checked={recording[name] && recording.decisions}
                    disabled={name === 'behaviour' && !recording.decisions}
                    onCheckedChange={(isOn) => change({ [name]: isOn })}
                  />
                </Row>
              ))}
            </Card>
          )}
        </Loaded>
      </Section>
      <Section title="Your feedback">
        <Card>
          <Row title="Export" detail="All that is recorded, an event on each line.">
            <ActionButton run={() => download('jsonl')}>JSONL</ActionButton>
            <ActionButton run={() => download('csv')}>CSV</ActionButton>
          </Row>
          {(['behaviour', 'everything'] as const).map((what) => (
            <Row key={what} {...ERASURES[what]}>
              <Button
                size="sm"
                aria-label={ERASURES[what].title}
                onClick={() => confirmErasing(what)}
              >
                Erase…
              </Button>
            </Row>
          ))}
        </Card>
      </Section>
    </>
  );
}
