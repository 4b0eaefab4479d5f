import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../client/errors.ts';
import { Button } from './button.tsx';

export function Spinner(): ReactNode {
  return <LoaderCircle className="size-3.5 animate-spin text-muted" />;
}

export function Loading({ label }: { label: string }): ReactNode {
  return (
    <div
      role="status"
      className="flex animate-late items-center justify-center gap-2 p-6 text-muted"
    >
      <Spinner />
      {label}
    </div>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  /** The next step, as a button or a link. */
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, action, children }: EmptyProps): ReactNode {
  return (
    <div className="m-auto flex max-w-80 flex-col items-center px-4 py-8 text-center">
      <span className="mb-3 grid size-9 place-items-center rounded-lg border bg-raised text-muted shadow-card">
        <Icon />
      </span>
      <p className="font-medium">{title}</p>
      {children && <p className="mt-1 text-xs wrap-anywhere text-muted">{children}</p>}
      {action && <div className="mt-4">{action}</div>}
    </div>
  );
}

/** In place of a list or a page that could not be loaded. */
export function Failed(props: { title: string; error: unknown; onRetry(): unknown }): ReactNode {
  const retry = (
    <Button size="sm" onClick={() => props.onRetry()}>
      Try again
    </Button>
  );
  return (
    <Empty icon={CircleAlert} title={props.title} action={retry}>
      {messageOf(props.error)}
    </Empty>
  );
}

/** Beside the form or the control that failed. */
export function ErrorNote({ children }: { children: ReactNode }): ReactNode {
  return (
    <p
      role="alert"
      className="flex gap-2 rounded-md bg-danger-soft px-2.5 py-2 text-xs text-danger"
    >
      <CircleAlert className="mt-0.5 size-3.5" />
      <span className="min-w-0 wrap-anywhere whitespace-pre-wrap">{children}</span>
    </p>
  );
}
