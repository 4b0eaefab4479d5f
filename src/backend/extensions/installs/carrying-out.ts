// What follows the answer to an install task.
import { isDeepStrictEqual } from 'node:util';
import type { ExtensionDetail } from '../../../contracts/extension.ts';
import type { InstallContext, InstallOutcome } from '../../../contracts/install.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import { shorten } from '../../base/text.ts';
import { changeTask, emitTaskEvent, readTask } from '../../decisions/task-records.ts';
import { SYSTEM } from '../../identity/access.ts';
import { requireTrustWithServer } from '../../identity/confinement.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Replacement } from '../config/editor.ts';
import { entryOf } from '../config/entries.ts';
import type { Entry } from '../config/entries.ts';
import { fillIn } from '../config/variables.ts';
import { referenceIn, splitHeader } from '../links/outline.ts';
import { checkPolicy } from '../links/policy.ts';
import { askForInstall, compareWithConfig } from './asking.ts';
import type { Installer, InstallTask } from './installer.ts';
import { checkForMalware } from './malware.ts';
import { replacedBy } from './proposal.ts';
import { dropStash, readStash } from './stash.ts';

export const INSTALL_JOB = 'install';

/** The job also follows a rejection, to clear the secrets that waited. */
export async function answerInstall(tx: Transaction, task: InstallTask): Promise<void> {
  if (task.decision === 'approved') requireTrustWithServer(tx.actor, 'install an extension');
  await tx.enqueue(INSTALL_JOB, task.id);
}

class EntryChanged extends Error {}

async function record(tx: Transaction, task: InstallTask, outcome: InstallOutcome): Promise<void> {
  const context = JSON.stringify({ ...task.context, outcome });
  await emitTaskEvent(tx, 'task.updated', await changeTask(tx, task.id, { context }));
}

/**
 * A secret with no value is left out of the entry. Listed there, it would be filled from the
 * environment or the shared secrets, and a link could name any of those.
 */
function fieldsOf({ entry }: InstallContext, values: Map<string, string>): Replacement['fields'] {
  const { name, description, timeout, command, uri } = entry;
  const headers = entry.headers
    .filter(({ template }) => values.has(referenceIn(splitHeader(template).rest) ?? ''))
    .map((header) => [header.name, header.template]);
  return {
    enabled: true,
    name,
    ...(description && { description }),
    ...(command
      ? { type: 'stdio', cmd: command[0], args: command.slice(1) }
      : { type: 'streamable_http', uri }),
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    ...(values.size > 0 && { env_keys: [...values.keys()] }),
    timeout,
  };
}

async function save(installer: Installer, context: InstallContext): Promise<void> {
  const { config, secrets, extensions } = installer;
  const { command, uri = '', variables } = context.entry;
  const server = command ? { command } : { uri, headers: [] };
  const named = variables.map((name) => ({ name, hint: '' }));
  const { packages } = await checkPolicy({ server, variables: named }, config);
  await checkForMalware(config, packages);

  const typed = await readStash(secrets, context, 'person');
  const values = new Map(typed);
  for (const [name, value] of await readStash(secrets, context, 'link')) {
    if (!typed.has(name)) values.set(name, fillIn(value, Object.fromEntries(typed)));
  }
  const fields = fieldsOf(context, values);
  function check(old: Entry | undefined): void {
    // After a crash, the entry may be this install's own.
    const expected = [context.replaces, replacedBy(entryOf(context.key, fields))];
    if (!expected.some((each) => isDeepStrictEqual(each, replacedBy(old))))
      throw new EntryChanged();
  }
  await extensions.replace({ key: context.key, fields, secrets: values, check });
}

async function askAgain(installer: Installer, task: InstallTask): Promise<void> {
  const { context } = task;
  const comparison = await compareWithConfig(installer, context.key, context.secrets);
  await installer.store.write(SYSTEM, async (tx) => {
    const { id } = await askForInstall(tx, { ...context, ...comparison }, task.assigneeId);
    const message = `Nothing was installed, since ${context.entry.name} changed after this was asked. The queue asks again.`;
    await record(tx, task, { state: 'asked_again', message, taskId: id });
  });
}

/** The server's own error and output stay out of the task: they may hold a secret. */
function outcomeOf({ name, status, tools }: ExtensionDetail): InstallOutcome {
  if (status === 'running') {
    const offered = shorten(tools.map((tool) => tool.name).join(', '), 500);
    const message = `${name} is installed, and offers ${offered || 'no tool'}.`;
    return { state: status, message };
  }
  return status === 'needs_sign_in'
    ? { state: status, message: `${name} is installed, and wants you to sign in on its page.` }
    : { state: 'failed', message: `${name} is installed, but did not start. Its page says why.` };
}

async function install(
  installer: Installer,
  task: InstallTask,
  signal: AbortSignal,
): Promise<void> {
  const { store, extensions } = installer;
  const { context } = task;
  const note = (outcome: InstallOutcome): Promise<void> =>
    store.write(SYSTEM, (tx) => record(tx, task, outcome));
  if (!context.outcome) {
    try {
      await save(installer, context);
    } catch (error) {
      if (error instanceof EntryChanged) return askAgain(installer, task);
      const message = `${context.entry.name} was not installed. ${redact(messageOf(error))}`;
      return note({ state: 'refused', message });
    }
  }
  const { name } = context.entry;
  const [started] = await Promise.all([
    extensions.start(context.key, { signal }).then(outcomeOf, (error: unknown): InstallOutcome => {
      if (!(error instanceof AppError)) throw error;
      return { state: 'failed', message: `${name} did not start. ${error.message}` };
    }),
    note({ state: 'starting', message: `${name} is installed, and is starting.` }),
  ]);
  signal.throwIfAborted();
  await note(started);
}

/** Each step can be done twice, so a crash at any point is made good by running it again. */
export async function runInstall(
  installer: Installer,
  taskId: string,
  signal: AbortSignal,
): Promise<void> {
  const read = (): Promise<InstallTask> =>
    readTask(installer.store.db, taskId) as Promise<InstallTask>;
  const task = await read();
  const state = task.context.outcome?.state ?? 'starting';
  if (task.decision === 'approved' && state === 'starting') await install(installer, task, signal);
  // The task that asks again takes the values over.
  const isHandedOn = (await read()).context.outcome?.state === 'asked_again';
  if (!isHandedOn) await dropStash(installer.secrets, task.context);
}
