import type { LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId } from 'react';
import { cx, toggled } from './text.tsx';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

export const TONES: Record<Tone, string> = {
  neutral: 'tone-neutral',
  accent: 'tone-accent',
  success: 'tone-success',
  warning: 'tone-warning',
  danger: 'tone-danger',
};

/** The real control lies unseen over its label, so that keys, touch and readers all work. */
export const OVERLAID = 'absolute inset-0 size-full cursor-pointer opacity-0';
export const FOCUS_RING = 'outline-offset-1 outline-accent has-focus-visible:outline-2';

const PRESSABLE =
  'inline-flex shrink-0 cursor-pointer items-center justify-center gap-1.5 rounded-md text-xs font-medium whitespace-nowrap transition-colors select-none disabled:cursor-default disabled:opacity-45 [&>svg]:size-3.5';
const VARIANTS = {
  primary: 'bg-accent text-on-accent shadow-card enabled:hover:brightness-95',
  secondary: 'border border-line-strong bg-raised shadow-card enabled:hover:bg-sunken',
  ghost: 'text-muted enabled:hover:bg-hover enabled:hover:text-ink',
};

export function Key({ children }: { children: ReactNode }): ReactNode {
  return (
    <kbd
      aria-hidden
      className="min-w-4 rounded-sm border border-current/25 px-0.5 text-center font-sans text-[10px] leading-3.5 font-normal max-[21rem]:hidden pointer-coarse:hidden"
    >
      {children}
    </kbd>
  );
}

interface ButtonProps extends ComponentProps<'button'> {
  variant?: keyof typeof VARIANTS;
  icon?: LucideIcon;
  shortcut?: string;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant = 'secondary', icon: Icon, shortcut, className, children, ...rest } = props;
  return (
    <button
      type="button"
      aria-keyshortcuts={shortcut}
      data-name={typeof children === 'string' ? children : undefined}
      className={cx(PRESSABLE, VARIANTS[variant], 'h-7 px-2.5 pointer-coarse:h-10', className)}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
      {shortcut && <Key>{shortcut}</Key>}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  label: string;
  icon: LucideIcon;
  /** Its colour while it is pressed. */
  tone?: Tone;
}

export function IconButton(props: IconButtonProps): ReactNode {
  const { label, icon: Icon, tone = 'accent', className, ...rest } = props;
  const pressed =
    'aria-pressed:bg-(--tone-soft)! aria-pressed:text-(--tone)! aria-pressed:ring aria-pressed:ring-(--tone)/40';
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={cx(
        PRESSABLE,
        VARIANTS.ghost,
        TONES[tone],
        pressed,
        'size-7 pointer-coarse:size-9',
        className,
      )}
      {...rest}
    >
      <Icon />
    </button>
  );
}

export function Badge(props: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={cx(
        TONES[props.tone ?? 'neutral'],
        'max-w-full shrink-0 rounded bg-(--tone-soft) px-1.5 py-px text-xs font-medium wrap-anywhere text-(--tone) tabular-nums',
      )}
    >
      {props.children}
    </span>
  );
}

export function Heading(props: { aside?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="flex items-center justify-between gap-2">
      <h2 className="min-w-0 font-medium wrap-anywhere">{props.children}</h2>
      <span className="shrink-0 text-xs text-muted tabular-nums">{props.aside}</span>
    </div>
  );
}

interface SegmentedProps<Value> {
  label: string;
  /** Each value's label. */
  options: Partial<Record<Value & string, string>>;
  value: Value | undefined;
  onChange(value: NoInfer<Value>): void;
}

export function Segmented<Value extends string>(props: SegmentedProps<Value>): ReactNode {
  const name = useId();
  return (
    <div
      role="radiogroup"
      aria-label={props.label}
      className="flex rounded-lg border bg-sunken p-0.5"
    >
      {(Object.entries(props.options) as [Value, string][]).map(([value, label]) => (
        <label
          key={value}
          className={cx(
            FOCUS_RING,
            'relative flex-auto rounded-md px-1 py-[3px] text-center text-xs font-medium whitespace-nowrap text-muted hover:text-ink has-checked:bg-[light-dark(var(--color-raised),var(--color-line-strong))] has-checked:text-ink has-checked:ring has-checked:ring-line-strong pointer-coarse:py-2',
          )}
        >
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
            className={OVERLAID}
          />
          {label}
        </label>
      ))}
    </div>
  );
}

interface ChipsProps {
  label: string;
  options: readonly string[];
  chosen: string[];
  onChange(chosen: string[]): void;
}

export function Chips({ label, options, chosen, onChange }: ChipsProps): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex flex-wrap gap-1.5">
      {options.map((option) => (
        <button
          key={option}
          type="button"
          aria-pressed={chosen.includes(option)}
          onClick={() => onChange(toggled(chosen, option))}
          className="h-6.5 cursor-pointer rounded-full border border-line-strong px-2.5 text-xs text-muted transition-colors first-letter:uppercase hover:text-ink aria-pressed:border-accent aria-pressed:bg-accent-soft aria-pressed:text-accent-ink pointer-coarse:h-9"
        >
          {option}
        </button>
      ))}
    </div>
  );
}

interface TextBoxProps {
  label: string;
  placeholder?: string;
  value: string;
  /** An element's id. */
  id?: string;
  maxLength?: number;
  onChange(value: string): void;
  /** Enter does this, and Shift+Enter begins a new line. */
  onEnter?(): void;
}

export function TextBox(props: TextBoxProps): ReactNode {
  const { label, placeholder = label, value, id, maxLength = 1500, onChange, onEnter } = props;
  return (
    <textarea
      {...{ id, placeholder, value, maxLength }}
      aria-label={label}
      rows={1}
      onChange={(event) => onChange(event.currentTarget.value)}
      onKeyDown={(event) => {
        const isPlain = !event.shiftKey && !event.ctrlKey && !event.metaKey;
        if (event.key !== 'Enter' || !isPlain || event.nativeEvent.isComposing || !onEnter) return;
        event.preventDefault();
        onEnter();
      }}
      className="field-sizing-content block max-h-28 w-full min-w-0 shrink-0 resize-none rounded-md border border-line-strong bg-raised px-2.5 py-[5px] -outline-offset-1 pointer-coarse:py-2 pointer-coarse:text-[16px]"
    />
  );
}

/** Once the element is drawn, which may be after the state that shows it has changed. */
export function focusSoon(id: string): void {
  queueMicrotask(() => queueMicrotask(() => document.getElementById(id)?.focus()));
}

export function Tick(props: {
  label: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}): ReactNode {
  return (
    <label className="flex cursor-pointer items-start gap-2 pointer-coarse:py-1.5">
      <input
        type="checkbox"
        checked={props.isOn}
        onChange={() => props.onChange(!props.isOn)}
        className="mt-[3px] size-3.5 shrink-0 accent-accent"
      />
      {props.label}
    </label>
  );
}

export function Progress({ share, tone = 'accent' }: { share: number; tone?: Tone }): ReactNode {
  return (
    <div
      aria-hidden
      className={cx(TONES[tone], 'h-1 shrink-0 overflow-hidden rounded-full bg-active')}
    >
      <div
        className="h-full rounded-full bg-(--tone) transition-[width]"
        style={{ width: `${share * 100}%` }}
      />
    </div>
  );
}
