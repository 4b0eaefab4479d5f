import type { ReactNode } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { answerConsent, getAccount, getConsent } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { useAction } from '../lib/use-action.ts';
import { Button, buttonClass } from '../ui/button.tsx';
import { FactList } from '../ui/facts.tsx';
import { Literal } from '../ui/literal.tsx';
import { ErrorNote, Loading } from '../ui/states.tsx';
import { Warning } from '../ui/warning.tsx';
import { Entrance } from './entrance.tsx';

function placeOf(redirectUri: string): string {
  const { protocol, hostname, host } = new URL(redirectUri);
  if (!protocol.startsWith('http')) return `The app that opens ${protocol} links`;
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
  return isLocal ? `A program on this computer (${host})` : host;
}

/** Where an MCP client sends a person, to be let in. */
export default function ConsentScreen({ consentId }: { consentId: string }): ReactNode {
  const action = useAction();
  const path = { consentId };
  const { data, error } = useSWR(['consent', consentId], () =>
    Promise.all([dataOf(getConsent({ path })), dataOf(getAccount())]),
  );
  if (error) {
    return (
      <Entrance title="This client cannot be let in" lead={messageOf(error)}>
        <a href="#/" className={buttonClass()}>
          Go on to GooseFactory
        </a>
      </Entrance>
    );
  }
  if (!data) return <Loading label="Reading the request" />;
  const [{ clientName, redirectUri, resource, scopes }, me] = data;
  const send = (answer: 'allow' | 'allow_reading' | 'deny') => (): void =>
    action.run(async () =>
      location.assign((await dataOf(answerConsent({ path, body: { answer } }))).url),
    );
  const facts = {
    Client: <Literal text={clientName} />,
    'Returns to': placeOf(redirectUri),
    Server: resource,
    'Acts as': `${me.name} (${me.role})`,
  };
  return (
    <Entrance
      title="Let this MCP client in?"
      lead="It can use this one server as you, for 30 days."
    >
      <div className="rounded-lg border bg-raised p-3 shadow-card">
        <FactList facts={facts} />
      </div>
      <Warning text="A client chooses its own name. Allow it only if you have just begun this sign-in yourself." />
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
      <div className="flex flex-col gap-2">
        <Button variant="primary" isBusy={action.isBusy} onClick={send('allow')}>
          Allow
        </Button>
        {scopes.some((scope) => !scope.endsWith(':read')) && (
          <Button onClick={send('allow_reading')}>Allow reading only</Button>
        )}
        <Button variant="ghost" onClick={send('deny')}>
          Deny
        </Button>
      </div>
    </Entrance>
  );
}
