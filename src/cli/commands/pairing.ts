import { openBackend } from '../../backend/backend.ts';
import { AppError } from '../../backend/base/errors.ts';
import {
  findByAddress,
  findContact,
  toContact,
} from '../../backend/channels/signal/contact-records.ts';
import { listContacts, revokeContact } from '../../backend/channels/signal/pairing.ts';
import { answerTask } from '../../backend/decisions/answering.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { isWorkerAlive } from '../../backend/store/worker.ts';
import type { SignalContact } from '../../contracts/signal.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

function describe({ code, status, address, name, linkedUser }: SignalContact): string {
  const facts = [
    address,
    name && JSON.stringify(name),
    linkedUser && `linked to ${linkedUser.name}`,
  ];
  return [(code ?? status).padEnd(6), ...facts].filter(Boolean).join('  ');
}

export async function list(options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const contacts = await listContacts(backend.store, await localOwner(backend.store));
  printResult(options, contacts, contacts.map(describe).join('\n') || 'Nobody has written yet.');
}

export async function answer(
  decision: 'approved' | 'rejected',
  code: string,
  options: OutputOptions & { me?: boolean },
): Promise<void> {
  refuseUnderAgent(decision === 'approved' ? 'pairing approve' : 'pairing deny');
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const owner = await localOwner(store);
  const asking = await findContact(store.db, { code: code.trim().toUpperCase() });
  if (!asking?.taskId) {
    throw new AppError('NOT_FOUND', `Nobody waits with the code ${code}. A code lasts an hour.`);
  }
  await answerTask(backend, owner, asking.taskId, { decision, decisionData: { isMe: options.me } });
  const row = (await findContact(store.db, { id: asking.id })) ?? asking;
  const contact = await toContact(store.db, owner, row);
  printResult(options, contact, describe(contact));
  if (decision === 'approved' && !(await isWorkerAlive(store.db)))
    printNote(
      'No worker is running. They are told when you start the app or `goosefactory serve`.',
    );
}

export async function revoke(address: string, options: OutputOptions): Promise<void> {
  refuseUnderAgent('pairing revoke');
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const contact = await findByAddress(store.db, address);
  if (!contact) throw new AppError('NOT_FOUND', `There is no Signal contact ${address}.`);
  await revokeContact(store, await localOwner(store), contact.id);
  printResult(options, { revoked: address }, `${address} must now pair again.`);
}
