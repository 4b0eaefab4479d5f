import type { ReactNode } from 'react';
import { getSignal, setUpSignal, turnOffSignal } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { SignalSetup, SignalStatus } from '../../contracts/signal.ts';
import { useFields } from '../lib/use-fields.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { changing } from '../ui/changing.tsx';
import { Copyable } from '../ui/copyable.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Switch } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { TextField } from '../ui/text-field.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { useReading } from './readings.ts';
import { SignalAgents, SignalContacts } from './signal-lists.tsx';

const DAEMON = 'signal-cli daemon --http 127.0.0.1:8080 --receive-mode on-connection';

function SetupDialog({
  saved,
  onClose,
}: {
  saved: SignalSetup | null;
  onClose(): void;
}): ReactNode {
  const [fields, bind] = useFields({
    url: saved?.url ?? 'http://127.0.0.1:8080',
    account: saved?.account ?? '',
  });
  return (
    <FormDialog
      title="Set up Signal"
      description="Register a number with signal-cli, and keep its daemon running:"
      submitLabel="Connect"
      onClose={onClose}
      onSubmit={() => changing(setUpSignal({ body: { ...saved, ...fields } }))}
    >
      <Copyable label="Copy the command" text={DAEMON} />
      <TextField label="The daemon's address" type="url" {...bind('url')} />
      <TextField label="Its number" type="tel" placeholder="+15555550123" {...bind('account')} />
    </FormDialog>
  );
}

function Gateway({ setup, isConnected, problem }: SignalStatus): ReactNode {
  const edit = (): void => showDialog((close) => <SetupDialog saved={setup} onClose={close} />);
  return (
    <Card>
      <Row title={setup?.account ?? 'Not set up'} detail={problem ?? setup?.url}>
        {setup && (
          <Badge tone={isConnected ? 'success' : 'warning'}>
            {isConnected ? 'Connected' : 'Connecting'}
          </Badge>
        )}
        <Button size="sm" onClick={edit}>
          {setup ? 'Change' : 'Set up'}
        </Button>
        {setup && <ActionButton run={() => changing(turnOffSignal())}>Turn off</ActionButton>}
      </Row>
      {setup && (
        <Row
          title="The agent answers contacts"
          detail="Each paired contact has a chat of their own."
        >
          <Switch
            aria-label="The agent answers contacts"
            checked={setup.replies}
            onCheckedChange={(replies) =>
              toastFailure(changing(setUpSignal({ body: { ...setup, replies } })))
            }
          />
        </Row>
      )}
    </Card>
  );
}

export function Signal(): ReactNode {
  const reading = useReading(['signal'], () => dataOf(getSignal()));
  return (
    <>
      <Section title="Gateway" description="Chat with the agent and answer tasks from a phone.">
        <Loaded what="the gateway" reading={reading}>
          {(status) => <Gateway {...status} />}
        </Loaded>
      </Section>
      <SignalContacts />
      <SignalAgents />
    </>
  );
}
