import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { endSignIn, getAccount, listSignIns, setLogin } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Person, SignInInfo } from '../../contracts/people.ts';
import { desktop, signOut } from '../api/session.ts';
import { formatMoment, sentence } from '../lib/format.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Literal } from '../ui/literal.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { changing } from '../ui/changing.tsx';
import { NewPasswordField, TextField } from '../ui/text-field.tsx';

function PasswordDialog({ me, onClose }: { me: Person; onClose(): void }): ReactNode {
  const [email, setEmail] = useState(me.email ?? '');
  const [current, setCurrent] = useState('');
  const [password, setPassword] = useState('');
  return (
    <FormDialog
      title="Set your password"
      description="Your other sign-ins will end."
      submitLabel="Set the password"
      onClose={onClose}
      onSubmit={() => changing(setLogin({ body: { email, password, current_password: current } }))}
    >
      {!me.email && (
        <TextField
          label="Email"
          type="email"
          value={email}
          onChange={(event) => setEmail(event.target.value)}
        />
      )}
      {me.hasPassword && (
        <TextField
          label="Current password"
          type="password"
          autoComplete="current-password"
          value={current}
          onChange={(event) => setCurrent(event.target.value)}
        />
      )}
      <NewPasswordField value={password} onChange={(event) => setPassword(event.target.value)} />
    </FormDialog>
  );
}

function SignInRow({ id, kind, name, isCurrent, createdAt }: SignInInfo): ReactNode {
  const what = kind === 'mcp_client' ? 'MCP client' : isCurrent && 'This browser';
  return (
    <Row
      title={<Literal text={name ?? 'A program'} />}
      detail={[what, `Signed in ${formatMoment(createdAt)}`].filter(Boolean).join(' · ')}
    >
      {!isCurrent && (
        <ActionButton run={() => changing(endSignIn({ path: { id } }))}>End</ActionButton>
      )}
    </Row>
  );
}

export function Account(): ReactNode {
  const reading = useSWR(['people', 'me'], () =>
    Promise.all([dataOf(getAccount()), dataOf(listSignIns())]),
  );
  return (
    <Section title="You" description="Your account, and where it is signed in.">
      <Loaded what="your account" reading={reading}>
        {([me, signIns]) => (
          <Card>
            <Row title={me.name} detail={[me.email, sentence(me.role)].filter(Boolean).join(' · ')}>
              <Button
                size="sm"
                onClick={() => showDialog((close) => <PasswordDialog me={me} onClose={close} />)}
              >
                {me.hasPassword ? 'Change password' : 'Set a password'}
              </Button>
              {!desktop && <ActionButton run={signOut}>Sign out</ActionButton>}
            </Row>
            {signIns.map((signIn) => (
              <SignInRow key={signIn.id} {...signIn} />
            ))}
          </Card>
        )}
      </Loaded>
    </Section>
  );
}
