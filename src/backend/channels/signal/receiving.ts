// An event from the daemon becomes a stored message, once however often it arrives.
import * as z from 'zod';
import { oneLine, shorten } from '../../base/text.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import { plain } from '../notify/message.ts';
import { changeContact, findContact, forgetContact } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { beginJob, INBOUND_JOB } from './jobs.ts';
import { askToPair, hasRoomToAsk, link, takeLinkCode } from './pairing.ts';

const KEPT_MESSAGES = 1000;
const MAX_TEXT = 100_000;
const MAX_NAME = 60;

const Event = z.object({
  account: z.string().nullish(),
  envelope: z.object({
    sourceNumber: z.string().nullish(),
    sourceUuid: z.string().nullish(),
    sourceName: z.string().nullish(),
    dataMessage: z.object({
      timestamp: z.int(),
      message: z.string().nullish(),
      quote: z.object({ id: z.int() }).nullish(),
      attachments: z.array(z.unknown()).nullish(),
      groupInfo: z.unknown().optional(),
    }),
  }),
});

export interface Inbound extends Pick<ContactRow, 'uuid' | 'number' | 'name'> {
  sentAt: number;
  /** Empty for a file with no words. */
  body: string;
  quotedAt: number | null;
}

function parseOrNothing(json: string): z.infer<typeof Event> | undefined {
  try {
    return Event.safeParse(JSON.parse(json)).data;
  } catch {
    return undefined;
  }
}

/**
 * Only what someone else wrote straight to our number. Our own messages are left out in every form,
 * so that an agent that can send cannot thereby answer.
 */
export function parseInbound(json: string, account: string): Inbound | undefined {
  const event = parseOrNothing(json);
  if (!event || (event.account ?? account) !== account) return undefined;
  const { sourceNumber, sourceUuid, sourceName, dataMessage } = event.envelope;
  const { timestamp, message, quote, attachments, groupInfo } = dataMessage;
  const body = shorten((message ?? '').replaceAll('\0', '').trim(), MAX_TEXT).toWellFormed();
  if (groupInfo || sourceNumber === account || !(sourceNumber || sourceUuid)) return undefined;
  if (!body && !attachments?.length) return undefined;
  return {
    uuid: sourceUuid?.toLowerCase() || null,
    number: sourceNumber || null,
    name: shorten(oneLine(plain(sourceName ?? '')), MAX_NAME) || null,
    sentAt: timestamp,
    body,
    quotedAt: quote?.id ?? null,
  };
}

/** Signal's id decides. Whoever gets a contact's old number is a stranger. */
async function recognise(tx: Transaction, inbound: Inbound): Promise<ContactRow | undefined> {
  const { uuid, number, name } = inbound;
  const byId = uuid ? await findContact(tx.db, { uuid }) : undefined;
  const byNumber = number ? await findContact(tx.db, { number }) : undefined;
  const known = byId ?? (uuid && byNumber?.uuid ? undefined : byNumber);
  if (byNumber && byNumber.id !== known?.id) {
    if (byNumber.uuid) await changeContact(tx, byNumber.id, { number: null });
    else await forgetContact(tx, byNumber, 'Its number belongs to another contact.');
  }
  if (!known) return undefined;
  const facts = {
    uuid: uuid ?? known.uuid,
    number: number ?? known.number,
    name: name ?? known.name,
  };
  await changeContact(tx, known.id, facts);
  return { ...known, ...facts };
}

function addContact(tx: Transaction, { uuid, number, name }: Inbound): Promise<ContactRow> {
  return tx.db
    .insertInto('signalContacts')
    .values({ id: newId(), uuid, number, name, status: 'pending', createdAt: tx.now })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Says whether it is new. One that is not for the agent is kept only so that it is known again. */
async function store(
  { db }: Transaction,
  contactId: string,
  { sentAt, body, quotedAt }: Inbound,
  isWanted: boolean,
): Promise<boolean> {
  const content = isWanted
    ? ({ body, state: 'new' } as const)
    : ({ body: '', state: 'spent' } as const);
  const stored = await db
    .insertInto('signalMessages')
    .values({ contactId, sentAt, quotedAt, ...content })
    .onConflict((conflict) => conflict.columns(['contactId', 'sentAt']).doNothing())
    .returning('serial')
    .executeTakeFirst();
  const theirs = db
    .selectFrom('signalMessages')
    .select('serial')
    .where('contactId', '=', contactId);
  await db
    .deleteFrom('signalMessages')
    .where('contactId', '=', contactId)
    .where('state', '!=', 'new')
    .where('serial', '<=', theirs.orderBy('serial', 'desc').limit(1).offset(KEPT_MESSAGES))
    .execute();
  return stored !== undefined;
}

export async function receive(tx: Transaction, inbound: Inbound): Promise<void> {
  const known = await recognise(tx, inbound);
  if (known?.status === 'denied') return;
  const userId = await takeLinkCode(tx, inbound.body);
  if (!known && !userId && !(await hasRoomToAsk(tx))) return;
  const contact = known ?? (await addContact(tx, inbound));
  const isWanted = contact.status === 'paired' && !userId;
  if (!(await store(tx, contact.id, inbound, isWanted))) return;
  if (userId) await link(tx, contact, userId);
  else if (!known) await askToPair(tx, contact);
  else if (isWanted) await beginJob(tx, INBOUND_JOB, contact.id);
}
