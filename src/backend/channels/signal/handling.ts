// What a paired contact's message does: it is a command, an answer to a task, or for the agent.
import type { Selectable } from 'kysely';
import { AppError } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { SYSTEM } from '../../identity/access.ts';
import { actorOf } from '../../identity/users.ts';
import { DatabaseAwayError } from '../../store/engine.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { answerByReply, sendOpenTasks } from './answers.ts';
import { stopChat, tellAgent } from './chatting.ts';
import { changeContact, findContact, recipientOf, say } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { Daemon } from './daemon.ts';
import { endJob, INBOUND_JOB } from './jobs.ts';
import type { Gateway } from './jobs.ts';
import { replyIn } from './prompts.ts';
import { readSignalSetup } from './setup.ts';

const HELP = ['/new starts a new chat.', '/stop stops the agent.'];
const LINKED_HELP = ['/tasks sends what waits for you.', 'To answer one, reply yes or no to it.'];

type MessageRow = Selectable<Database['signalMessages']>;

function oldestNew(db: Db, contactId: string): Promise<MessageRow | undefined> {
  return db
    .selectFrom('signalMessages')
    .selectAll()
    .where((where) => where.and({ contactId, state: 'new' }))
    .orderBy('serial')
    .limit(1)
    .executeTakeFirst();
}

/** Says whether it was one. */
async function obey(tx: Transaction, contact: ContactRow, body: string): Promise<boolean> {
  const { id, linkedUserId } = contact;
  const command = body.toLowerCase();
  if (command === '/help') {
    await say(tx, id, [...HELP, ...(linkedUserId ? LINKED_HELP : [])].join('\n'));
  } else if (command === '/tasks' && linkedUserId) {
    await sendOpenTasks(tx, id);
  } else if (command === '/stop') {
    if (!(await stopChat(tx, contact))) await say(tx, id, 'Nothing is running.');
  } else if (command === '/new') {
    await stopChat(tx, contact);
    await changeContact(tx, id, { chatId: null });
    await say(tx, id, 'Your next message starts a new chat.');
  } else if (/^[Ll]ink [A-Z\d]{8}$/.test(body)) {
    await say(tx, id, 'That code is wrong or has expired. Get a new one on the Channels page.');
  } else if (body === '') {
    await say(tx, id, 'I can read only text.');
  } else return false;
  return true;
}

async function act(
  tx: Transaction,
  gateway: Gateway,
  contact: ContactRow,
  message: MessageRow,
): Promise<MessageRow['state']> {
  if (await obey(tx, contact, message.body)) return 'spent';
  const reply = contact.linkedUserId ? await replyIn(tx.db, contact, message) : undefined;
  if (reply) {
    await answerByReply(tx, gateway, reply);
    return 'spent';
  }
  const { config } = gateway;
  if (readSignalSetup(config)?.replies) await tellAgent(tx, config, contact, message.body);
  return 'said';
}

/** Does the work and marks the message in one commit, unless another has got to it. */
function settle(
  { contactId, serial }: MessageRow,
  work: (tx: Transaction, contact: ContactRow) => Promise<MessageRow['state']>,
): (tx: Transaction) => Promise<void> {
  return async (tx) => {
    const contact = await findContact(tx.db, { id: contactId });
    if (!contact || (await oldestNew(tx.db, contactId))?.serial !== serial) return;
    const state = await work(tx, contact);
    const change = state === 'spent' ? { state, body: '' } : { state };
    await tx.db.updateTable('signalMessages').set(change).where('serial', '=', serial).execute();
  };
}

async function handle(gateway: Gateway, ownerId: string, message: MessageRow): Promise<void> {
  const { store } = gateway;
  try {
    const owner = await actorOf(store.db, ownerId);
    await store.write(
      owner,
      settle(message, (tx, contact) => act(tx, gateway, contact, message)),
    );
  } catch (error) {
    if (error instanceof DatabaseAwayError) throw error;
    if (!(error instanceof AppError)) log.error('A Signal message failed', { error });
    const refuse = settle(message, async (tx, contact) => {
      // A guest is not told about the owner's settings or rights.
      const isTold =
        error instanceof AppError && (contact.linkedUserId || error.code === 'RATE_LIMITED');
      await say(tx, contact.id, isTold ? error.message : 'I cannot answer right now.');
      return 'spent';
    });
    await store.write(SYSTEM, refuse);
  }
}

export async function handleInbound(
  gateway: Gateway,
  contactId: string,
  shutdown: AbortSignal,
): Promise<void> {
  const { store, config } = gateway;
  for (let isDone = false; !isDone;) {
    shutdown.throwIfAborted();
    const contact = await findContact(store.db, { id: contactId });
    const message = await oldestNew(store.db, contactId);
    if (!contact?.ownerId) return;
    if (message) {
      const receipt = {
        recipient: recipientOf(contact),
        targetTimestamp: [message.sentAt],
        type: 'read',
      };
      await Promise.all([
        Daemon.hint(config, 'sendReceipt', receipt),
        handle(gateway, contact.ownerId, message),
      ]);
    }
    isDone = await store.write(SYSTEM, async (tx) => {
      if (await oldestNew(tx.db, contactId)) return false;
      await endJob(tx, INBOUND_JOB, contactId);
      return true;
    });
  }
}
