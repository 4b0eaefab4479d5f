import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../../../contracts/identity.ts';
import type { InstallContext, WantedSecret } from '../../../contracts/install.ts';
import type { LinkRoute } from '../../../contracts/link.ts';
import type { Task } from '../../../contracts/task.ts';
import { AppError } from '../../base/errors.ts';
import { ask } from '../../decisions/asking.ts';
import { toTask } from '../../decisions/task-records.ts';
import { newId } from '../../store/ids.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { joinCommandLine } from '../config/command-line.ts';
import { readEntries } from '../config/entries.ts';
import { keyOf } from '../config/spec.ts';
import type { ExtensionLink } from '../links/link.ts';
import { checkPolicy } from '../links/policy.ts';
import type { Installer, InstallTask } from './installer.ts';
import { checkForMalware } from './malware.ts';
import { proposalOf, replacedBy } from './proposal.ts';
import { dropStash, readStash, savedValue, stashLinkValues } from './stash.ts';

/** A page that opens link after link must not bury the other decisions. */
export const MAX_OPEN_INSTALLS = 10;

type Comparison = Pick<InstallContext, 'replaces' | 'secrets'>;

async function openInstalls(db: Db): Promise<InstallTask[]> {
  const open = db.selectFrom('tasks').selectAll().where('open', '=', 1);
  return (await open.where('kind', '=', 'install').execute()).map(toTask) as InstallTask[];
}

function refuseFlood(open: InstallTask[]): void {
  if (open.length < MAX_OPEN_INSTALLS) return;
  const message = `${open.length} installs already wait in the queue. Answer some, and open the link again.`;
  throw new AppError('RATE_LIMITED', message);
}

/** How an install stands to the entry that has its key now. */
export async function compareWithConfig(
  installer: Installer,
  key: string,
  wanted: Omit<WantedSecret, 'isSaved'>[],
): Promise<Comparison> {
  const replaces = replacedBy(readEntries(installer.config).find((entry) => entry.key === key));
  const secrets: WantedSecret[] = [];
  for (const secret of wanted) {
    const saved = replaces ? await savedValue(installer, key, secret.name) : undefined;
    secrets.push({ ...secret, isSaved: saved !== undefined });
  }
  return { replaces, secrets };
}

export function askForInstall(
  tx: Transaction,
  context: InstallContext,
  assigneeId: string | null,
): Promise<Task> {
  const title = `${context.replaces ? 'Replace' : 'Install'} “${context.entry.name}”`;
  return ask(tx, { type: 'approval', title, priority: 'medium', assigneeId, context });
}

/** Puts a link's extension in the queue, or gives the task that already asks the same. */
export async function askToInstall(
  installer: Installer,
  actor: Actor,
  link: ExtensionLink,
  via: LinkRoute,
): Promise<Task> {
  const { store, config, secrets } = installer;
  const { source, packages, warnings } = await checkPolicy(link, config);
  const { entry, values, secrets: wanted } = proposalOf(link);
  const key = keyOf(entry.name);
  const comparison = await compareWithConfig(installer, key, wanted);
  const looksTheSame = ({ context }: InstallTask): boolean =>
    isDeepStrictEqual([context.entry, context.replaces], [entry, comparison.replaces]);

  const earlier = await openInstalls(store.db);
  for (const task of earlier.filter(looksTheSame)) {
    if (isDeepStrictEqual(await readStash(secrets, task.context, 'link'), values)) return task;
  }
  refuseFlood(earlier);
  const context: InstallContext = {
    kind: 'install',
    summary: entry.command ? joinCommandLine(entry.command, process.platform) : (entry.uri ?? ''),
    ...(link.notes && { details: link.notes }),
    key,
    entry,
    ...comparison,
    via,
    source,
    warnings,
    malware: entry.command ? await checkForMalware(config, packages) : null,
    stashId: newId(),
  };
  let task: Task | undefined;
  try {
    await stashLinkValues(secrets, context, values);
    task = await store.write(actor, async (tx) => {
      // A double click sends the link again before the first has committed.
      const open = await openInstalls(tx.db);
      const twin = open
        .filter(looksTheSame)
        .find(({ id }) => !earlier.some((old) => old.id === id));
      if (twin) return twin;
      refuseFlood(open);
      return askForInstall(tx, context, actor.id);
    });
    return task;
  } finally {
    const isUsed = task?.context.kind === 'install' && task.context.stashId === context.stashId;
    if (!isUsed) await dropStash(secrets, context);
  }
}
