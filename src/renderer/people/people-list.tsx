import { Ellipsis, Link, LogOut, Pencil, SquareTerminal, UserMinus } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR from 'swr';
import { createPasswordLink, listPeople } from '../../client/generated/index.ts';
import { removePerson, signPersonOut } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Person } from '../../contracts/people.ts';
import { rights } from '../api/rights.ts';
import type { Command } from '../lib/command.ts';
import { sentence } from '../lib/format.ts';
import { useStore } from '../lib/store.ts';
import { Badge } from '../ui/badge.tsx';
import { IconButton } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { CommandMenu } from '../ui/menu.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { confirmChange } from '../ui/changing.tsx';
import { PersonDialog, showLink } from './person-dialog.tsx';
import { KEEP_FRESH } from './users.ts';

function commandsFor(person: Person): Command[] {
  const { name, email, hasPassword } = person;
  const path = { userId: person.id };
  const link = {
    label: hasPassword ? 'Reset the password' : 'Make a new invitation',
    icon: Link,
    run: () => toastFailure(dataOf(createPasswordLink({ path })).then(showLink)),
  };
  const signingOut = {
    title: `Sign ${name} out everywhere?`,
    description: 'Their browsers and MCP clients must sign in again. Their keys stay.',
    submitLabel: 'Sign out',
  };
  const removing = {
    title: `Remove ${name}?`,
    description:
      'Their keys and sign-ins end now, their chats stop, and their tasks go back to everyone. This cannot be undone.',
    submitLabel: 'Remove',
  };
  return [
    {
      label: 'Change the role or name',
      icon: Pencil,
      run: () => showDialog((close) => <PersonDialog person={person} onClose={close} />),
    },
    ...(email ? [link] : []),
    {
      label: 'Sign out everywhere',
      icon: LogOut,
      run: () => confirmChange(signingOut, () => signPersonOut({ path })),
    },
    {
      label: 'Remove',
      icon: UserMinus,
      isDestructive: true,
      run: () => confirmChange(removing, () => removePerson({ path })),
    },
  ];
}

function PersonRow({ person }: { person: Person }): ReactNode {
  const mine = useStore(rights);
  const { id, name, email, role, hasShell, hasPassword, usesOidc } = person;
  const isInReach = role !== 'owner' || mine?.role === 'owner';
  const more = <IconButton label={`Actions for ${name}`} icon={Ellipsis} disabled={!isInReach} />;
  return (
    <div role="group" aria-label={name}>
      <Row
        title={id === mine?.sub ? `${name} (you)` : name}
        detail={email ?? 'Has no address to sign in with'}
      >
        {email && !hasPassword && !usesOidc && <Badge tone="warning">Invited</Badge>}
        {hasShell && <Badge icon={SquareTerminal}>Shell</Badge>}
        <Badge>{sentence(role)}</Badge>
        <CommandMenu trigger={more} commands={commandsFor(person)} />
      </Row>
    </div>
  );
}

export function PeopleList(): ReactNode {
  const reading = useSWR(['people'], () => dataOf(listPeople()), KEEP_FRESH);
  return (
    <Section title="Everyone" description="A change of role takes effect at once, on every node.">
      <Loaded what="the people" reading={reading}>
        {(people) => (
          <Card>
            {people.map((person) => (
              <PersonRow key={person.id} person={person} />
            ))}
          </Card>
        )}
      </Loaded>
    </Section>
  );
}
