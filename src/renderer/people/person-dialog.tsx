import { type ReactNode, useState } from 'react';
import { invitePerson, updatePerson } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Role } from '../../contracts/identity.ts';
import type { PasswordLink, Person } from '../../contracts/people.ts';
import { rights } from '../api/rights.ts';
import { sentence } from '../lib/format.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Select, Switch } from '../ui/fields.tsx';
import { changing, showSecret } from '../ui/changing.tsx';
import { TextField } from '../ui/text-field.tsx';

const ROLES: Record<Role, string> = {
  owner: 'Everything, and makes other owners.',
  admin: 'Everything, but cannot change an owner.',
  operator: 'Chats, builds and decides. Cannot deploy to production or change settings.',
  viewer: 'Sees the board and the queue, and changes nothing.',
  agent: 'For a program: runs pipelines and uploads assets, and decides nothing.',
};

export function showLink({ person, url }: PasswordLink): void {
  const words = `Send this to ${person.name}. With it they choose a password, once, within 7 days. It is not shown again.`;
  showSecret(person.hasPassword ? 'Password link' : 'Invitation', words, url);
}

/** With no person, it invites one. */
export function PersonDialog({ person, onClose }: { person?: Person; onClose(): void }): ReactNode {
  const [email, setEmail] = useState(person?.email ?? '');
  const [name, setName] = useState(person?.name ?? '');
  const [role, setRole] = useState<Role>(person?.role ?? 'operator');
  const [hasShell, setShell] = useState(person?.hasShell ?? false);
  const isOwner = rights.get()?.role === 'owner';
  const roles = (Object.keys(ROLES) as Role[]).filter((each) => isOwner || each !== 'owner');

  async function submit(): Promise<unknown> {
    const body = {
      name: name.trim() || undefined,
      role,
      hasShell: hasShell && role === 'operator',
    };
    if (!person)
      return showLink(await changing(dataOf(invitePerson({ body: { ...body, email } }))));
    const path = { userId: person.id };
    return changing(updatePerson({ path, body: { ...body, email: email || undefined } }));
  }

  return (
    <FormDialog
      title={person ? `Change ${person.name}` : 'Invite someone'}
      submitLabel={person ? 'Save' : 'Make the invitation'}
      onClose={onClose}
      onSubmit={submit}
    >
      <TextField
        label="Email"
        type="email"
        required={person?.email !== null}
        value={email}
        onChange={(event) => setEmail(event.target.value)}
      />
      <TextField
        label="Name"
        required={Boolean(person)}
        maxLength={100}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <Field label="Role" hint={ROLES[role]}>
        {(control) => (
          <Select
            {...control}
            value={role}
            onChange={(event) => setRole(event.target.value as Role)}
          >
            {roles.map((each) => (
              <option key={each} value={each}>
                {sentence(each)}
              </option>
            ))}
          </Select>
        )}
      </Field>
      {role === 'operator' && (
        <Field
          label="Shell"
          hint="Lets them run commands, add extensions and read files on the server. That reaches all that the server holds, so give it only to someone you would make an admin."
        >
          {(control) => <Switch {...control} checked={hasShell} onCheckedChange={setShell} />}
        </Field>
      )}
    </FormDialog>
  );
}
