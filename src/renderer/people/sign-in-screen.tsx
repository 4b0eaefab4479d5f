import { type ReactNode, useState } from 'react';
import useSWR, { type SWRResponse } from 'swr';
import { getSignInOptions, logIn } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { SignInOptions } from '../../contracts/people.ts';
import { anonymous, leaveForOidc, signInWith } from '../api/session.ts';
import { useAction } from '../lib/use-action.ts';
import { Button } from '../ui/button.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { Entrance, EntranceForm } from './entrance.tsx';
import { TextField } from '../ui/text-field.tsx';

export function useSignInOptions(): SWRResponse<SignInOptions> {
  return useSWR(['sign-in options'], () => dataOf(getSignInOptions({ client: anonymous })));
}

export function OidcButton({ name }: { name: string }): ReactNode {
  const action = useAction();
  return (
    <>
      <Button isBusy={action.isBusy} onClick={() => action.run(leaveForOidc)}>
        Sign in with {name}
      </Button>
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
      <p className="flex items-center gap-3 text-xs text-muted before:flex-1 before:border-t after:flex-1 after:border-t">
        or
      </p>
    </>
  );
}

function Ways({ isTeam, hasAccounts, oidcName }: SignInOptions): ReactNode {
  const [byKey, setByKey] = useState(!hasAccounts);
  return (
    <>
      {!hasAccounts && (
        <p className="text-center text-muted">
          {isTeam ? (
            <>
              Nobody has an account yet. On the server, run{' '}
              <code>goosefactory users owner EMAIL</code>.
            </>
          ) : (
            <>
              Open the link that <code>goosefactory serve</code> prints when it starts. Each link
              works once.
            </>
          )}
        </p>
      )}
      {oidcName && <OidcButton name={oidcName} />}
      <EntranceForm
        key={String(byKey)}
        submitLabel="Sign in"
        onSubmit={(body) => signInWith(logIn({ client: anonymous, body }))}
      >
        {byKey ? (
          <TextField label="API key" name="api_key" type="password" />
        ) : (
          <>
            <TextField label="Email" name="email" type="email" autoComplete="username" />
            <TextField
              label="Password"
              name="password"
              type="password"
              autoComplete="current-password"
              hint="If you have lost it, an admin can give you a link to choose another."
            />
          </>
        )}
      </EntranceForm>
      {hasAccounts && (
        <Button variant="ghost" size="sm" onClick={() => setByKey(!byKey)}>
          {byKey ? 'Use a password' : 'Use an API key'}
        </Button>
      )}
    </>
  );
}

export default function SignInScreen({ cause }: { cause: string | null }): ReactNode {
  return (
    <Entrance title="Sign in to GooseFactory">
      {cause && <ErrorNote>{cause}</ErrorNote>}
      <Loaded what="the ways to sign in" reading={useSignInOptions()}>
        {(options) => <Ways {...options} />}
      </Loaded>
    </Entrance>
  );
}
