import * as Radix from '@radix-ui/react-dropdown-menu';
import { Check, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Command } from '../lib/command.ts';
import { cx } from './cx.ts';

const ITEM =
  'flex cursor-default gap-2 rounded-md px-2 py-1.5 outline-none select-none data-highlighted:bg-active';

interface MenuProps {
  trigger: ReactNode;
  align?: 'start' | 'end';
  children: ReactNode;
}

export function Menu({ trigger, align = 'end', children }: MenuProps): ReactNode {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className="z-50 max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-48 animate-appear overflow-y-auto rounded-lg border bg-raised p-1 shadow-float outline-none"
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  icon: LucideIcon;
  isDestructive?: boolean;
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, isDestructive, ...rest }: MenuItemProps): ReactNode {
  return (
    <Radix.Item
      className={cx(ITEM, 'items-center', isDestructive && 'text-danger')}
      onSelect={rest.onSelect}
    >
      <Icon className={isDestructive ? undefined : 'text-muted'} />
      {rest.children}
    </Radix.Item>
  );
}

export function CommandMenu(props: { commands: Command[]; trigger: ReactNode }): ReactNode {
  return (
    <Menu trigger={props.trigger}>
      {props.commands.map(({ label, icon, isDestructive, run }) => (
        <MenuItem key={label} icon={icon} isDestructive={isDestructive} onSelect={run}>
          {label}
        </MenuItem>
      ))}
    </Menu>
  );
}

/** In place of the items that there are none of. */
export function MenuNote({ children }: { children: ReactNode }): ReactNode {
  return (
    <Radix.Item disabled className="px-2 py-3 text-xs text-muted">
      {children}
    </Radix.Item>
  );
}

export function MenuSeparator(): ReactNode {
  return <Radix.Separator className="-mx-1 my-1 border-t" />;
}

export interface Choice<Value> {
  value: Value;
  label: string;
  description?: string;
  isDisabled?: boolean;
}

interface MenuChoicesProps<Value> {
  label: string;
  choices: readonly Choice<Value>[];
  value: Value;
  onChange(value: Value): void;
}

export function MenuChoices<Value extends string>(props: MenuChoicesProps<Value>): ReactNode {
  return (
    <Radix.RadioGroup aria-label={props.label} value={props.value}>
      <Radix.Label className="px-2 py-1 text-xs text-muted">{props.label}</Radix.Label>
      {props.choices.map(({ value, label, description, isDisabled }) => (
        <Radix.RadioItem
          key={value}
          value={value}
          disabled={isDisabled}
          className={cx(ITEM, 'wrap-anywhere data-disabled:text-muted')}
          onSelect={() => props.onChange(value)}
        >
          <span className="flex-1">
            {label}
            {description && <span className="block text-xs text-muted">{description}</span>}
          </span>
          <Check className={cx('mt-0.5', value !== props.value && 'invisible')} />
        </Radix.RadioItem>
      ))}
    </Radix.RadioGroup>
  );
}
