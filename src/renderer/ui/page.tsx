import { ChevronRight } from 'lucide-react';
import { type ReactNode, useId } from 'react';

/** The bar at the top of a pane. */
export function PaneHeader({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex h-11 shrink-0 items-center gap-1 border-b pr-2 pl-4">{children}</div>;
}

/** A screen of the middle pane. */
export function Page(props: {
  title: string;
  /** The page that lists this one. */
  parent?: { label: string; href: string };
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <PaneHeader>
        {props.parent && (
          <>
            <a href={props.parent.href} className="text-muted hover:text-ink">
              {props.parent.label}
            </a>
            <ChevronRight className="size-3.5 text-muted" />
          </>
        )}
        <h1 className="mr-auto truncate font-medium">{props.title}</h1>
        {props.actions}
      </PaneHeader>
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        <div className="mx-auto flex max-w-3xl flex-col gap-8 p-6">{props.children}</div>
      </div>
    </>
  );
}

interface SectionProps {
  title: string;
  description?: ReactNode;
  children: ReactNode;
}

export function Section({ title, description, children }: SectionProps): ReactNode {
  const id = useId();
  return (
    <section aria-labelledby={id} className="flex flex-col gap-3">
      <div>
        <h2 id={id} className="text-base font-semibold">
          {title}
        </h2>
        {description && <p className="text-muted">{description}</p>}
      </div>
      {children}
    </section>
  );
}

/** A bordered stack of `Row`s. */
export function Card({ children }: { children: ReactNode }): ReactNode {
  return <div className="divide-y rounded-lg border bg-raised shadow-card">{children}</div>;
}

export function Row(props: {
  title: ReactNode;
  detail?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
      <div className="min-w-0 flex-1 basis-40">
        <div className="font-medium wrap-anywhere">{props.title}</div>
        {props.detail && <div className="text-xs wrap-anywhere text-muted">{props.detail}</div>}
      </div>
      <div className="flex max-w-full items-center gap-2">{props.children}</div>
    </div>
  );
}
