import { type ReactNode, useId } from 'react';
import type { Choice } from './menu.tsx';

interface SegmentedProps<Value> {
  label: string;
  choices: readonly Choice<Value>[];
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** A few exclusive choices, side by side. */
export function Segmented<Value extends string>(props: SegmentedProps<Value>): ReactNode {
  const name = useId();
  return (
    <div
      role="radiogroup"
      aria-label={props.label}
      className="inline-flex shrink-0 rounded-lg border bg-sunken p-0.5"
    >
      {props.choices.map(({ value, label }) => (
        <label
          key={value}
          className="relative rounded-md px-2.5 py-[3px] text-xs font-medium text-muted outline-accent select-none hover:text-ink has-checked:bg-[light-dark(var(--color-raised),var(--color-line-strong))] has-checked:text-ink has-checked:ring has-checked:ring-line-strong has-focus-visible:outline-2"
        >
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
            className="absolute inset-0 size-full opacity-0"
          />
          {label}
        </label>
      ))}
    </div>
  );
}
