import type { ReactNode } from 'react';
import { type InstallContext, isInstalled } from '../../contracts/install.ts';
import { ErrorNote } from '../ui/states.tsx';

export function InstallOutcome({ context }: { context: InstallContext }): ReactNode {
  const { outcome, key } = context;
  if (!outcome) return null;
  if (!isInstalled(outcome)) return <ErrorNote>{outcome.message}</ErrorNote>;
  return (
    <p className="wrap-anywhere">
      {outcome.message}{' '}
      <a href={`#/extensions/${key}`} className="text-accent-ink underline">
        Open its page
      </a>
    </p>
  );
}
