import { type ReactNode, useState } from 'react';
import useSWR, { mutate } from 'swr';
import { runImport } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { KIND_NAMES, SOURCE_NAMES } from '../../contracts/moving.ts';
import type { MovedItem, MoveReport, MoveSource } from '../../contracts/moving.ts';
import { plural } from '../lib/format.ts';
import { useAction } from '../lib/use-action.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Literal } from '../ui/literal.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { ErrorNote } from '../ui/states.tsx';

const MAX_NAMED = 8;

/** An item with more to say gets a line, and the others share one. */
function Items({ items }: { items: MovedItem[] }): ReactNode {
  const isTold = ({ kind, outcome, detail, note }: MovedItem): boolean =>
    outcome === 'left' || (kind !== 'chat' && Boolean(detail ?? note));
  const plain = items.filter((item) => !isTold(item)).map(({ name }) => name);
  const more = plain.length > MAX_NAMED ? ` and ${plain.length - MAX_NAMED} more` : '';
  return (
    <dd className="flex min-w-0 flex-col gap-1 wrap-anywhere">
      {plain.length > 0 && (
        <p>
          <Literal text={plain.slice(-MAX_NAMED).join(', ') + more} />
        </p>
      )}
      {items.filter(isTold).map(({ name, detail, note }, at) => (
        <p key={at}>
          <Literal text={name} />{' '}
          <span className="ml-1 font-mono text-xs text-muted">
            <Literal text={detail ?? ''} />
          </span>
          {note && <span className="block text-xs text-muted">{note}</span>}
        </p>
      ))}
    </dd>
  );
}

function Group({ title, items }: { title: string; items: MovedItem[] }): ReactNode {
  if (items.length === 0) return null;
  return (
    <section aria-label={title} tabIndex={0}>
      <h3 className="mb-1.5 font-medium">{title}</h3>
      <dl className="divide-y rounded-lg border">
        {[...Map.groupBy(items, ({ kind }) => kind)].map(([kind, own]) => (
          <div key={kind} className="grid grid-cols-[8.5rem_minmax(0,1fr)] gap-3 px-3 py-2">
            <dt className="text-muted">{KIND_NAMES[kind]}</dt>
            <Items items={own} />
          </div>
        ))}
      </dl>
    </section>
  );
}

function Report({ report: { items, dryRun } }: { report: MoveReport }): ReactNode {
  const { brought = [], present = [], left = [] } = Object.groupBy(items, (it) => it.outcome);
  const lead = dryRun ? 'There is nothing new to bring.' : 'Nothing was brought.';
  const summary = [
    brought.length === 0 ? lead : !dryRun && `Brought ${plural(brought.length, 'item')}.`,
    present.length > 0 && `${plural(present.length, 'item')} had been brought before.`,
  ].filter(Boolean);
  return (
    <>
      {summary.length > 0 && <p role="status">{summary.join(' ')}</p>}
      {dryRun && <Group title="To bring" items={brought} />}
      <Group title="Left behind" items={left} />
    </>
  );
}

function ImportDialog({ source, onClose }: { source: MoveSource; onClose(): void }): ReactNode {
  const [openedAt] = useState(Date.now);
  const [report, setReport] = useState<MoveReport>();
  const action = useAction();
  const preview = useSWR(
    ['import', source, openedAt],
    () => dataOf(runImport({ body: { source, dryRun: true } })),
    { revalidateOnFocus: false },
  );
  const hasNews = preview.data?.items.some(({ outcome }) => outcome === 'brought');
  async function bring(): Promise<void> {
    setReport(await dataOf(runImport({ body: { source } })));
    await mutate(['imports']);
  }
  const name = SOURCE_NAMES[source];
  return (
    <Dialog
      isWide
      title={report ? `Imported from ${name}` : `Import from ${name}`}
      description={`The files of ${name} stay as they are, and nothing here is replaced.`}
      onClose={onClose}
      footer={
        report ? (
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
        ) : (
          <>
            <Button onClick={onClose}>Cancel</Button>
            <Button
              variant="primary"
              disabled={!hasNews}
              isBusy={action.isBusy}
              onClick={() => action.run(bring)}
            >
              Import
            </Button>
          </>
        )
      }
    >
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
      <Loaded what={`the files of ${name}`} reading={preview}>
        {(previewed) => <Report report={report ?? previewed} />}
      </Loaded>
    </Dialog>
  );
}

export function openImport(source: MoveSource): void {
  showDialog((close) => <ImportDialog source={source} onClose={close} />);
}
