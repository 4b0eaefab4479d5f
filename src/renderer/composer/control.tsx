import type { ComponentProps, ReactNode } from 'react';
import { Button } from '../ui/button.tsx';

/** One of the settings under the message box. */
export function Control(
  props: ComponentProps<typeof Button> & { name: string; text: string },
): ReactNode {
  const { name, text, ...rest } = props;
  return (
    <Button
      variant="ghost"
      size="sm"
      aria-label={`${name}: ${text}`}
      className="min-w-0 shrink! px-2! font-normal"
      {...rest}
    >
      <span className="truncate">{text}</span>
    </Button>
  );
}
