import type { Task } from '../../contracts/task.ts';
import { plural } from '../lib/format.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Literal } from '../ui/literal.tsx';
import { batchOf, startBatch } from './batch.ts';
import { deploysToProduction } from './kinds.tsx';

/** Asks once more if any of it deploys to production. */
export function approveBatch(ticked: Task[]): void {
  const weighty = ticked.filter(({ context }) => deploysToProduction(context));
  if (weighty.length === 0) return startBatch('approve', ticked);
  showDialog((close) => (
    <FormDialog
      title="Deploy to production?"
      description={`This batch deploys ${plural(weighty.length, 'server')} to production.`}
      submitLabel={`Approve ${batchOf('approve', ticked).length} and deploy`}
      onSubmit={async () => startBatch('approve', ticked)}
      onClose={close}
    >
      <ul className="list-disc pl-4 wrap-anywhere">
        {weighty.map(({ id, title }) => (
          <li key={id}>
            <Literal text={title} />
          </li>
        ))}
      </ul>
    </FormDialog>
  ));
}
