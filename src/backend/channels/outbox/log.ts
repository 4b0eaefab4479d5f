import type { SelectQueryBuilder } from 'kysely';
import type { Page } from '../../../contracts/common.ts';
import type {
  DeliveryAttempt,
  DeliveryQuery,
  DeliveryRecord,
} from '../../../contracts/delivery.ts';
import { notFound } from '../../base/errors.ts';
import { readPage } from '../../store/queries.ts';
import type { Database } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { sendAgain } from './lanes.ts';
import type { DeliveryRow } from './lanes.ts';

/** The deliveries that someone may see. */
export type Log = SelectQueryBuilder<Database, 'deliveries', object>;

export function toRecord(row: DeliveryRow): DeliveryRecord {
  const { id, channel, subject, status, attemptCount, createdAt } = row;
  return {
    id,
    channel,
    subject,
    status,
    attemptCount,
    attempts: JSON.parse(row.attempts) as DeliveryAttempt[],
    nextAttemptAt: status === 'pending' ? row.dueAt : null,
    body: channel === 'webhook' ? row.payload : null,
    createdAt,
  };
}

export async function readLog(log: Log, query: DeliveryQuery): Promise<Page<DeliveryRecord>> {
  const rows = log.selectAll().where((where) => where.and({ status: query.status }));
  const { items, pagination } = await readPage(rows.orderBy('id', 'desc'), query);
  return { items: items.map(toRecord), pagination };
}

export async function replay(tx: Transaction, log: Log, id: string): Promise<DeliveryRecord> {
  const found = log.selectAll().where('id', '=', id);
  const row = await found.executeTakeFirst();
  if (!row) throw notFound('delivery', id);
  await sendAgain(tx, row, { id });
  await tx.emit({ type: 'delivery.replayed', entityType: 'delivery', entityId: id });
  return toRecord(await found.executeTakeFirstOrThrow());
}
