import type { ReactNode } from 'react';
import { getChannelServices, testChannel } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ChannelServices, ChannelServicesChange } from '../../contracts/channel.ts';
import { Button } from '../ui/button.tsx';
import { confirmChange } from '../ui/changing.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { askFor, DISCORD_QUESTION } from './address-dialog.tsx';
import { TestButton } from './delivery-log.tsx';
import { useReading } from './readings.ts';
import { saveServices, SmtpDialog, TwilioDialog } from './service-dialogs.tsx';

interface ServiceRowProps {
  title: string;
  /** Null while it is not set up. */
  state: string | null;
  name: keyof ChannelServicesChange;
  onEdit(): void;
  children?: ReactNode;
}

function ServiceRow({ title, state, name, onEdit, children }: ServiceRowProps): ReactNode {
  const description = 'Its secret is deleted, and nothing more is sent through it.';
  const remove = (): void =>
    confirmChange({ title: `Remove ${title}?`, description, submitLabel: 'Remove' }, () =>
      saveServices({ [name]: null }),
    );
  return (
    <div role="group" aria-label={title}>
      <Row title={title} detail={state ?? 'Not set up.'}>
        {state && children}
        <Button size="sm" onClick={onEdit}>
          {state ? 'Change' : 'Set up'}
        </Button>
        {state && (
          <Button size="sm" onClick={remove}>
            Remove
          </Button>
        )}
      </Row>
    </div>
  );
}

function askForDiscord(): void {
  const save = (teamDiscordUrl: string): Promise<unknown> => saveServices({ teamDiscordUrl });
  askFor({ title: "The team's Discord", ...DISCORD_QUESTION, save });
}

function ServiceList({ smtp, twilio, hasTeamDiscord, problems }: ChannelServices): ReactNode {
  return (
    <>
      {problems.map((problem) => (
        <ErrorNote key={problem}>{problem}</ErrorNote>
      ))}
      <Card>
        <ServiceRow
          title="Mail server"
          name="smtp"
          state={smtp && `${smtp.host}:${smtp.port}, from ${smtp.from}`}
          onEdit={() => showDialog((close) => <SmtpDialog saved={smtp} onClose={close} />)}
        />
        <ServiceRow
          title="Twilio"
          name="twilio"
          state={twilio && `Text messages from ${twilio.from}`}
          onEdit={() => showDialog((close) => <TwilioDialog saved={twilio} onClose={close} />)}
        />
        <ServiceRow
          title="Team Discord"
          name="teamDiscordUrl"
          state={hasTeamDiscord ? 'One channel that hears of all but private tasks.' : null}
          onEdit={askForDiscord}
        >
          <TestButton send={() => dataOf(testChannel({ body: { channel: 'team_discord' } }))} />
        </ServiceRow>
      </Card>
    </>
  );
}

export function Services(): ReactNode {
  const reading = useReading(['services'], () => dataOf(getChannelServices()));
  return (
    <Section title="Services" description="What carries notices, for everyone on this server.">
      <Loaded what="the services" reading={reading}>
        {(services) => <ServiceList {...services} />}
      </Loaded>
    </Section>
  );
}
