import type { ComponentProps, ReactNode } from 'react';
import { MIN_PASSWORD_LENGTH } from '../../contracts/people.ts';
import { Field, Input } from './fields.tsx';

type TextFieldProps = ComponentProps<'input'> & { label: string; hint?: string };

export function TextField({ label, hint, required = true, ...rest }: TextFieldProps): ReactNode {
  return (
    <Field label={label} hint={hint} isOptional={!required}>
      {(control) => <Input {...control} required={required} {...rest} />}
    </Field>
  );
}

export function NewPasswordField(props: ComponentProps<'input'>): ReactNode {
  return (
    <TextField
      label="New password"
      hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}
      type="password"
      autoComplete="new-password"
      minLength={MIN_PASSWORD_LENGTH}
      {...props}
    />
  );
}
