import type { ComponentProps, ReactNode } from 'react';

/** A row of the sidebar. */
export function NavLink(props: ComponentProps<'a'> & { isCurrent: boolean }): ReactNode {
  const { isCurrent, ...rest } = props;
  return (
    <a
      aria-current={isCurrent ? 'page' : undefined}
      className="flex h-7.5 min-w-0 items-center gap-2 rounded-md px-2 -outline-offset-2 hover:bg-hover aria-[current]:bg-active aria-[current]:font-medium"
      {...rest}
    />
  );
}
