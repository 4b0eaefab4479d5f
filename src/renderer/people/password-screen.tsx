import type { ReactNode } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { acceptPasswordLink, readPasswordLink } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { anonymous, leavePasswordLink, signInWith } from '../api/session.ts';
import { Button } from '../ui/button.tsx';
import { Loading } from '../ui/states.tsx';
import { Entrance, EntranceForm } from './entrance.tsx';
import { OidcButton, useSignInOptions } from './sign-in-screen.tsx';
import { NewPasswordField, TextField } from '../ui/text-field.tsx';

/** Where an invitation or a password reset leads. */
export default function PasswordScreen({ code }: { code: string }): ReactNode {
  const oidcName = useSignInOptions().data?.oidcName;
  const { data: person, error } = useSWR(['link', code], () =>
    dataOf(readPasswordLink({ client: anonymous, body: { code } })),
  );
  if (error) {
    return (
      <Entrance title="This link does not work" lead={messageOf(error)}>
        <Button onClick={leavePasswordLink}>Go on to GooseFactory</Button>
      </Entrance>
    );
  }
  if (!person) return <Loading label="Opening the link" />;
  const isNew = !person.hasPassword && !person.usesOidc;
  return (
    <Entrance
      title={isNew ? 'Welcome to GooseFactory' : 'Choose a new password'}
      lead={
        isNew ? `You are invited with the role ${person.role}.` : 'Your other sign-ins will end.'
      }
    >
      {isNew && oidcName && <OidcButton name={oidcName} />}
      <EntranceForm
        submitLabel={isNew ? 'Join' : 'Set the password'}
        onSubmit={({ name, password = '' }) =>
          signInWith(acceptPasswordLink({ client: anonymous, body: { code, name, password } }))
        }
      >
        <TextField label="Email" readOnly autoComplete="username" value={person.email ?? ''} />
        {isNew && (
          <TextField label="Your name" name="name" maxLength={100} defaultValue={person.name} />
        )}
        <NewPasswordField name="password" />
      </EntranceForm>
    </Entrance>
  );
}
