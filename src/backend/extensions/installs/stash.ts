// The values of an install's secrets, from when they are given until it is carried out or dropped.
import type { Actor } from '../../../contracts/identity.ts';
import type { InstallContext, InstallSecrets } from '../../../contracts/install.ts';
import { isOpen } from '../../../contracts/task.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { readTask } from '../../decisions/task-records.ts';
import { requireTrustWithServer } from '../../identity/confinement.ts';
import type { Secrets } from '../../identity/secrets.ts';
import { readEntries } from '../config/entries.ts';
import { ownSecretName } from '../config/variables.ts';
import { NOT_IN_HEADER } from '../links/extension-link.ts';
import { splitHeader } from '../links/outline.ts';
import type { Installer } from './installer.ts';

type Stash = Pick<InstallContext, 'stashId' | 'secrets'>;

/** Typed values stand apart from the link's, so that leaving a field blank restores the link's. */
function nameIn({ stashId }: Stash, from: 'link' | 'person', name: string): string {
  return `install.${stashId}.${from}.${name}`;
}

export async function stashLinkValues(
  secrets: Secrets,
  stash: Stash,
  values: Map<string, string>,
): Promise<void> {
  for (const [name, value] of values) await secrets.set(nameIn(stash, 'link', name), value);
}

export async function readStash(
  secrets: Secrets,
  stash: Stash,
  from: 'link' | 'person',
): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  for (const { name } of stash.secrets) {
    const value = await secrets.get(nameIn(stash, from, name));
    if (value !== undefined) values.set(name, value);
  }
  return values;
}

export async function dropStash(secrets: Secrets, stash: Stash): Promise<void> {
  for (const { name } of stash.secrets) {
    await secrets.delete(nameIn(stash, 'link', name));
    await secrets.delete(nameIn(stash, 'person', name));
  }
}

/** What the extension with this key has of its own. Never the environment's, or a shared secret. */
export async function savedValue(
  { config, secrets }: Installer,
  key: string,
  name: string,
): Promise<string | undefined> {
  const envs = readEntries(config).find((entry) => entry.key === key)?.spec?.envs ?? {};
  return Object.hasOwn(envs, name) ? envs[name] : secrets.get(ownSecretName(key, name));
}

function checked({ entry, secrets }: InstallContext, name: string, value: string): string {
  const header = secrets.find((secret) => secret.name === name)?.header;
  if (value.includes('\0')) throw invalid('secrets', `The value of ${name} has a NUL character.`);
  if (!header) return value;
  if (NOT_IN_HEADER.test(value.trim())) {
    throw invalid('secrets', `The header ${header} has a character that HTTP does not allow.`);
  }
  // "Bearer abc", given for "Bearer ${…}", would say the word twice.
  const template = entry.headers.find((each) => each.name === header)?.template ?? '';
  return splitHeader(template).scheme ? splitHeader(value.trim()).rest : value.trim();
}

/** Replaces all that was given for this task before. Nothing of it reaches the store. */
export async function setInstallSecrets(
  installer: Installer,
  actor: Actor,
  taskId: string,
  input: InstallSecrets,
): Promise<void> {
  requireTrustWithServer(actor, 'install an extension');
  const { store, secrets } = installer;
  const task = await readTask(store.db, taskId);
  const { context } = task;
  if (context.kind !== 'install') throw invalid('taskId', 'Only an install takes secrets.');
  if (!isOpen(task)) throw new AppError('CONFLICT', 'This task is already answered.');
  const values = new Map<string, string>();
  for (const { name, value: typed } of input.secrets) {
    if (!context.secrets.some((secret) => secret.name === name)) {
      throw invalid('secrets', `This install does not ask for ${name}.`);
    }
    const value = typed ?? (await savedValue(installer, context.key, name));
    if (value === undefined) throw invalid('secrets', `${name} has no saved value to keep.`);
    values.set(name, checked(context, name, value));
  }
  for (const { name } of context.secrets) {
    const value = values.get(name);
    const place = nameIn(context, 'person', name);
    await (value === undefined ? secrets.delete(place) : secrets.set(place, value));
  }
  // After a rejection that came meanwhile, nobody else would clear them.
  if ((await readTask(store.db, taskId)).decision === 'rejected') await dropStash(secrets, context);
}
