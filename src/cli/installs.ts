// What `queue approve` does for an install, before and after the answer.
import { invalid } from '../backend/base/errors.ts';
import { readTask } from '../backend/decisions/task-records.ts';
import type { Installer } from '../backend/extensions/installs/installer.ts';
import { setInstallSecrets } from '../backend/extensions/installs/stash.ts';
import type { Store } from '../backend/store/store.ts';
import type { Actor } from '../contracts/identity.ts';
import { isInstalled } from '../contracts/install.ts';
import type { InstallOutcome } from '../contracts/install.ts';
import { isOpen } from '../contracts/task.ts';
import type { Task } from '../contracts/task.ts';
import { printNote } from './output.ts';

const PATIENCE_MS = 30_000;

/** Values come from the environment, since arguments show in the process list and the history. */
export async function giveSecrets(
  installer: Installer,
  actor: Actor,
  task: Task,
  names: string[] = [],
): Promise<void> {
  const secrets = names.map((name) => {
    if (name.includes('=')) throw invalid('secret', '--secret takes a name, without its value.');
    const value = process.env[name];
    if (value) return { name, value };
    throw invalid('secret', `--secret reads ${name} from the environment, where it is not set.`);
  });
  if (secrets.length > 0) await setInstallSecrets(installer, actor, task.id, { secrets });
  if (task.context.kind !== 'install' || !isOpen(task)) return;
  const left = task.context.secrets.filter(
    ({ name, isInLink }) => !isInLink && !names.includes(name),
  );
  if (left.length === 0) return;
  const list = left.map(({ name }) => name).join(', ');
  printNote(
    `No --secret gives ${list}. What has no value is left out; add it on the extension's page.`,
  );
}

/** Waits a while for the worker to carry an approved install out, and says how that went. */
export async function reportInstall(store: Store, { id, context, decision }: Task): Promise<void> {
  if (context.kind !== 'install' || decision !== 'approved') return;
  async function settled(): Promise<InstallOutcome | undefined> {
    const now = (await readTask(store.db, id)).context;
    return now.kind === 'install' && now.outcome?.state !== 'starting' ? now.outcome : undefined;
  }
  const impatient = new AbortController();
  const timer = setTimeout(() => impatient.abort(), PATIENCE_MS);
  try {
    const outcome = await store.events.waitUntil(id, settled, impatient.signal);
    printNote(outcome.message);
    if (!isInstalled(outcome)) process.exitCode = 1;
  } catch (error) {
    if (!impatient.signal.aborted) throw error;
    printNote(`It is still starting. See: goosefactory queue show ${id}`);
  } finally {
    clearTimeout(timer);
  }
}
