import type { Actor } from '../../../contracts/identity.ts';
import { inBackground } from '../../base/log.ts';
import { redact } from '../../base/redaction.ts';
import { shorten } from '../../base/text.ts';
import { assertLease } from '../../store/leases.ts';
import type { Lease } from '../../store/leases.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Factory } from '../factory.ts';
import { emitPipelineEvent, readPipelineRow } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';

const LOG_BATCH_MS = 150;
const MAX_LINE = 2000;
const MAX_LINES = 2000;

interface Holdings {
  /** As it was when the work began. */
  row: PipelineRow;
  actor: Actor;
  lease: Lease;
  signal: AbortSignal;
}

/** One go at a piece of a pipeline's work. It may be cut off at any point, and run again. */
export class StageRun implements Holdings {
  readonly factory: Factory;
  readonly row: PipelineRow;
  readonly actor: Actor;
  readonly lease: Lease;
  readonly signal: AbortSignal;
  #unsaved: string[] = [];
  #lines = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(factory: Factory, { row, actor, lease, signal }: Holdings) {
    this.factory = factory;
    this.row = row;
    this.actor = actor;
    this.lease = lease;
    this.signal = signal;
  }

  /** Nothing lands once the pipeline has moved, paused or gone. `row` is as it is now. */
  write<Result>(work: (tx: Transaction, row: PipelineRow) => Promise<Result>): Promise<Result> {
    return this.factory.store.write(this.actor, async (tx) => {
      this.signal.throwIfAborted();
      await assertLease(tx, this.lease);
      await this.#saveLines(tx);
      return work(tx, await readPipelineRow(tx.db, this.row.id));
    });
  }

  readonly log = (text: string): void => {
    if (++this.#lines > MAX_LINES) return;
    this.#unsaved.push(
      this.#lines < MAX_LINES ? shorten(redact(text), MAX_LINE) : 'The rest is left out.',
    );
    this.#timer ??= setTimeout(() => inBackground('Saving a log', this.flush()), LOG_BATCH_MS);
  };

  async flush(): Promise<void> {
    if (this.#unsaved.length > 0)
      await this.factory.store.write(this.actor, (tx) => this.#saveLines(tx));
  }

  async #saveLines(tx: Transaction): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { id, currentStage: stage } = this.row;
    for (const text of this.#unsaved.splice(0))
      await emitPipelineEvent(tx, 'pipeline.log', id, { stage, text }, false);
  }
}
