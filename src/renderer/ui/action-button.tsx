import { type ComponentProps, type ReactNode, useState } from 'react';
import { Button } from './button.tsx';
import { toastFailure } from './toast.tsx';

type ActionButtonProps = ComponentProps<typeof Button> & { run(): Promise<unknown> };

/** A button that is busy while its work runs, and shows a failure in a toast. */
export function ActionButton({ run, ...rest }: ActionButtonProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  function start(): void {
    if (isBusy) return;
    setBusy(true);
    toastFailure(run().finally(() => setBusy(false)));
  }
  return <Button size="sm" isBusy={isBusy} onClick={start} {...rest} />;
}
