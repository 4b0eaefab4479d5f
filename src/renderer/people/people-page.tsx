import { UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsTeam, useMay } from '../api/rights.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Page } from '../ui/page.tsx';
import { Warning } from '../ui/warning.tsx';
import { Account } from './account.tsx';
import { KeyList } from './key-list.tsx';
import { PeopleList } from './people-list.tsx';
import { PersonDialog } from './person-dialog.tsx';

export default function PeoplePage(): ReactNode {
  const [isAdmin, isTeam] = [useMay('agents:manage'), useIsTeam()];
  const invite = (
    <Button
      size="sm"
      variant="primary"
      icon={UserPlus}
      onClick={() => showDialog((close) => <PersonDialog onClose={close} />)}
    >
      Invite
    </Button>
  );
  return (
    <Page title="People" actions={isAdmin && invite}>
      {isAdmin && !isTeam && (
        <Warning text="This is one person's store: an operator can run commands as you, and an admin sees every chat. A team server keeps people apart." />
      )}
      {isAdmin && <PeopleList />}
      <Account />
      <KeyList />
    </Page>
  );
}
