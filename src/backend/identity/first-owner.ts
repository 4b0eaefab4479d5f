import type { PasswordLink, Person } from '../../contracts/people.ts';
import { AppError } from '../base/errors.ts';
import type { Store } from '../store/store.ts';
import { hashPassword, storePassword } from './passwords.ts';
import { issueLink, readPerson, requireFreeAddress } from './people.ts';
import { localOwner } from './users.ts';

export interface FirstOwner {
  email: string;
  name?: string;
  password?: string;
}

export async function requireNoOwnerYet(store: Store): Promise<void> {
  const { name, email } = await readPerson(store.db, (await localOwner(store)).id);
  if (!email) return;
  const message = `${name} (${email}) is the owner already. For a new password, run: goosefactory users reset ${email}`;
  throw new AppError('CONFLICT', message);
}

/**
 * Gives an address to the owner that commands act as, so all that it has done so far is theirs.
 * With no password, it gives the link that sets one.
 */
export async function makeFirstOwner(
  store: Store,
  { email, name = email.replace(/@.*/, ''), password }: FirstOwner,
  origin: string,
): Promise<PasswordLink | { person: Person }> {
  await requireNoOwnerYet(store);
  const owner = await localOwner(store);
  const passwordHash = password && (await hashPassword(password));
  return store.write({ ...owner, name }, async (tx) => {
    await requireFreeAddress(tx.db, email);
    await tx.db.updateTable('users').set({ name, email }).where('id', '=', owner.id).execute();
    const data = { name, email, role: 'owner' };
    await tx.emit({ type: 'user.added', entityType: 'user', entityId: owner.id, data });
    if (!passwordHash) return issueLink(tx, owner.id, origin);
    await storePassword(tx, { passwordHash });
    return { person: await readPerson(tx.db, owner.id) };
  });
}
