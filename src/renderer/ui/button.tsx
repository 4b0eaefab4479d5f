import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { cx } from './cx.ts';
import { Tooltip } from './tooltip.tsx';

const VARIANTS = {
  primary: 'bg-accent text-on-accent shadow-card hover:brightness-95',
  secondary: 'border border-line-strong bg-raised text-ink shadow-card hover:bg-sunken',
  ghost: 'text-muted hover:bg-hover hover:text-ink aria-expanded:bg-hover',
  danger: 'border border-danger/30 bg-danger-soft text-danger hover:border-danger/60',
};
const SIZES = { sm: 'h-7 px-2.5 text-xs [&>svg]:size-3.5', md: 'h-8 px-3 text-sm' };
const BASE =
  'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap select-none disabled:pointer-events-none disabled:opacity-45';

type Variant = keyof typeof VARIANTS;
type Size = keyof typeof SIZES;

/** For a link that looks like a button. */
export function buttonClass(variant: Variant = 'secondary', size: Size = 'md'): string {
  return cx(BASE, VARIANTS[variant], SIZES[size]);
}

interface ButtonProps extends ComponentProps<'button'> {
  variant?: Variant;
  size?: Size;
  icon?: LucideIcon;
  isBusy?: boolean;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant, size, icon: Icon, isBusy, className, children, ...rest } = props;
  return (
    <button
      type="button"
      aria-busy={isBusy}
      className={cx(buttonClass(variant, size), className)}
      {...rest}
    >
      {isBusy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  /** Its accessible name and its tooltip. */
  label: string;
  icon: LucideIcon;
  keys?: string;
  variant?: Variant;
}

export function IconButton(props: IconButtonProps): ReactNode {
  const { label, icon: Icon, keys, variant = 'ghost', className, ...rest } = props;
  return (
    <Tooltip label={label} keys={keys}>
      <button
        type="button"
        aria-label={label}
        className={cx(BASE, VARIANTS[variant], 'size-7', className)}
        {...rest}
      >
        <Icon />
      </button>
    </Tooltip>
  );
}
