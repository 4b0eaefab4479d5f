import { type ReactNode, useState } from 'react';
import { Field, Input } from './fields.tsx';

interface LineFormProps {
  label: string;
  hint?: string;
  placeholder: string;
  onSubmit(text: string): void;
  /** Its submit button. */
  children: ReactNode;
}

/** One line of text with its button beside it, for a dialog that has more than this form. */
export function LineForm({
  label,
  hint,
  placeholder,
  onSubmit,
  children,
}: LineFormProps): ReactNode {
  const [text, setText] = useState('');
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(text);
      }}
    >
      <Field label={label} hint={hint}>
        {(control) => (
          <div className="flex gap-2">
            <Input
              {...control}
              required
              autoFocus
              placeholder={placeholder}
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
            {children}
          </div>
        )}
      </Field>
    </form>
  );
}
