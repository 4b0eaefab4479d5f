import { type ReactNode, useState } from 'react';
import { submitOnEnter } from '../lib/keyboard.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Textarea } from '../ui/fields.tsx';

export function LessonDialog(props: {
  text: string;
  submitLabel: string;
  onSubmit(text: string): Promise<unknown>;
  onClose(): void;
}): ReactNode {
  const [text, setText] = useState(props.text);
  return (
    <FormDialog
      title="Edit the lesson"
      submitLabel={props.submitLabel}
      onClose={props.onClose}
      onSubmit={() => props.onSubmit(text)}
    >
      <Field label="Lesson" hint="A model reads this, so say what to do.">
        {(control) => (
          <Textarea
            {...control}
            required
            className="min-h-24"
            maxLength={2000}
            value={text}
            onChange={(event) => setText(event.target.value)}
            onKeyDown={submitOnEnter}
          />
        )}
      </Field>
    </FormDialog>
  );
}
