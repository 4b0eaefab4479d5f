import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { UNDO_SECONDS } from '../../contracts/modal-messages.ts';
import type { Task } from '../../contracts/task.ts';
import { useStore } from '../lib/store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { approveBatch } from './batch-dialog.tsx';
import { type Batch, batchOf, canBatch, startBatch } from './batch.ts';
import { undoableBatches, undoBatch } from './batch.ts';
import { focusQueue } from './focus.ts';
import { tickedIds } from './selection.ts';

function Countdown({ batch }: { batch: Batch }): ReactNode {
  const [seconds, setSeconds] = useState(UNDO_SECONDS);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((left) => Math.max(left - 1, 1)), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="flex items-center justify-between gap-2 border-t bg-accent-soft py-2 pr-2 pl-4">
      <p role="status" className="min-w-0 wrap-anywhere tabular-nums">
        {batch.label}
        <span aria-hidden> in {seconds} s</span>
      </p>
      <Button size="sm" onClick={() => undoBatch(batch)}>
        Undo
      </Button>
    </div>
  );
}

export function BatchBar({ tasks, ticked }: { tasks: Task[]; ticked: Task[] }): ReactNode {
  const all = tasks.filter(canBatch);
  const approvable = batchOf('approve', ticked).length;
  return (
    // The pressed button goes away, and would take the focus with it.
    <div onClick={focusQueue}>
      {useStore(undoableBatches).map((batch) => (
        <Countdown key={batch.taskIds[0]} batch={batch} />
      ))}
      {ticked.length > 0 && (
        <div className="flex flex-wrap items-center gap-1.5 border-t bg-canvas p-2">
          {approvable > 0 && (
            <Button variant="primary" size="sm" onClick={() => approveBatch(ticked)}>
              Approve {approvable}
            </Button>
          )}
          <Button size="sm" onClick={() => startBatch('reject', ticked)}>
            Reject {ticked.length}
          </Button>
          {all.length > ticked.length && (
            <Button
              variant="ghost"
              size="sm"
              onClick={() => tickedIds.set(new Set(all.map((task) => task.id)))}
            >
              Select {all.length}
            </Button>
          )}
          <IconButton
            label="Clear the batch"
            icon={X}
            className="ml-auto"
            onClick={() => tickedIds.set(new Set())}
          />
        </div>
      )}
    </div>
  );
}
