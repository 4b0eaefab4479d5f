import * as RadixSwitch from '@radix-ui/react-switch';
import { ChevronDown, Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId } from 'react';
import { cx } from './cx.ts';

const CONTROL =
  'w-full rounded-md border border-line-strong bg-raised px-2.5 text-ink focus-visible:-outline-offset-1 disabled:opacity-55 aria-invalid:border-danger';

export function Input({ className, ...rest }: ComponentProps<'input'>): ReactNode {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      className={cx(CONTROL, 'h-8', className)}
      {...rest}
    />
  );
}

/** Grows with its text. */
export function Textarea({ className, ...rest }: ComponentProps<'textarea'>): ReactNode {
  return (
    <textarea
      spellCheck={false}
      className={cx(
        CONTROL,
        'block field-sizing-content max-h-72 min-h-8 resize-none py-[5px]',
        className,
      )}
      {...rest}
    />
  );
}

export function Select({ className, ...rest }: ComponentProps<'select'>): ReactNode {
  return (
    <span className={cx('relative block', className)}>
      <select className={cx(CONTROL, 'h-8 appearance-none truncate pr-7')} {...rest} />
      <ChevronDown className="pointer-events-none absolute top-2 right-2 text-muted" />
    </span>
  );
}

export function SearchInput(props: ComponentProps<'input'> & { label: string }): ReactNode {
  const { label, className, ...rest } = props;
  return (
    <span className={cx('relative block', className)}>
      <Search className="pointer-events-none absolute top-[9px] left-2.5 size-3.5 text-muted" />
      <Input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        className="pl-8"
        {...rest}
      />
    </span>
  );
}

export function Switch(props: ComponentProps<typeof RadixSwitch.Root>): ReactNode {
  return (
    <RadixSwitch.Root
      className="h-4.5 w-8 shrink-0 rounded-full bg-muted/60 p-0.5 disabled:opacity-50 aria-checked:bg-accent"
      {...props}
    >
      <RadixSwitch.Thumb className="block size-3.5 rounded-full bg-on-accent transition-transform data-[state=checked]:translate-x-3.5" />
    </RadixSwitch.Root>
  );
}

export interface ControlProps {
  id: string;
  'aria-describedby': string | undefined;
  'aria-invalid': true | undefined;
}

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: string | null;
  isOptional?: boolean;
  /** Spread the argument on the control, to tie it to the label and the hint. */
  children(control: ControlProps): ReactNode;
}

export function Field({ label, hint, error, isOptional, children }: FieldProps): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <div className="flex items-baseline gap-1.5 text-xs">
        <label htmlFor={id} className="font-medium wrap-anywhere">
          {label}
        </label>
        {isOptional && <span className="text-muted">optional</span>}
      </div>
      {children({
        id,
        'aria-describedby': note ? `${id}-note` : undefined,
        'aria-invalid': error ? true : undefined,
      })}
      {note && (
        <p
          id={`${id}-note`}
          className={cx('text-xs wrap-anywhere', error ? 'text-danger' : 'text-muted')}
        >
          {note}
        </p>
      )}
    </div>
  );
}
