// What every modal has: the item, its own controls, and a footer that stays in view.
import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Badge } from './controls.tsx';
import { useReview } from './review.tsx';
import { cx, Literal } from './text.tsx';
import { DocumentBox } from './viewer.tsx';

function ItemHeader(): ReactNode {
  const { itemName, deliverablePreview, testResults, diffSummary, review } = useReview().context;
  const ran = testResults && testResults.passed + testResults.failed;
  return (
    <header className="flex flex-col gap-1.5">
      <h1 className="text-base leading-5 font-semibold wrap-anywhere">
        <Literal text={itemName} />
      </h1>
      {deliverablePreview && (
        <p className="text-xs wrap-anywhere whitespace-pre-wrap text-muted">
          <Literal text={deliverablePreview} />
        </p>
      )}
      <div className="flex flex-wrap gap-1 empty:hidden">
        {testResults && (
          <Badge tone={testResults.failed ? 'danger' : 'success'}>
            {testResults.passed}/{ran} passed
          </Badge>
        )}
        {review.facts.map((fact) => (
          <Badge key={fact}>
            <Literal text={fact} />
          </Badge>
        ))}
        {diffSummary && (
          <Badge>
            +{diffSummary.insertions} −{diffSummary.deletions}
          </Badge>
        )}
      </div>
      {review.warnings.map((warning) => (
        <p
          key={warning}
          className="flex gap-1.5 rounded-md bg-warning-soft px-2 py-1 text-xs text-warning"
        >
          <TriangleAlert className="mt-0.5 size-3.5" />
          <span className="min-w-0 wrap-anywhere">
            <Literal text={warning} />
          </span>
        </p>
      ))}
    </header>
  );
}

export function Problem({ children }: { children: ReactNode }): ReactNode {
  return (
    <p role="alert" className="flex gap-1.5 text-xs text-danger">
      <CircleAlert className="mt-0.5 size-3.5" />
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </p>
  );
}

interface FrameProps {
  /** In place of the item's header, for a modal of several tasks. */
  title?: string;
  /** The modal shows the text itself. */
  hasOwnView?: boolean;
  footer: ReactNode;
  children?: ReactNode;
}

export function Frame({ title, hasOwnView, footer, children }: FrameProps): ReactNode {
  const { context, failure } = useReview();
  const hasText = !hasOwnView && context.review.documents.length > 0;
  return (
    <main className="flex max-h-175 min-h-0 flex-col filling:max-h-none filling:flex-1">
      <div className="relative flex min-h-0 flex-1 flex-col overflow-x-hidden overflow-y-auto">
        <div className="mx-auto flex w-full max-w-5xl flex-1 flex-col gap-4 p-4">
          {title ? <h1 className="text-base leading-5 font-semibold">{title}</h1> : <ItemHeader />}
          <div
            className={cx(
              'flex flex-1 flex-col gap-4',
              hasText && 'wide:grid wide:grid-cols-2 wide:items-start',
            )}
          >
            {hasText && <DocumentBox className="max-h-[clamp(11rem,26dvh,20rem)] wide:max-h-100" />}
            <div className="flex min-w-0 flex-1 flex-col gap-3">{children}</div>
          </div>
        </div>
      </div>
      <footer className="shrink-0 border-t">
        <div className="mx-auto flex max-w-5xl flex-col gap-2 px-4 py-3">
          {failure && <Problem>{failure}</Problem>}
          {footer}
        </div>
      </footer>
    </main>
  );
}
