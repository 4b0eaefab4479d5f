import { KeyRound, Plus, Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  addSignalAgent,
  listSignalAgents,
  listSignalContacts,
  removeSignalAgent,
  revokeSignalContact,
} from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { SignalAgent, SignalContact } from '../../contracts/signal.ts';
import { formatMoment } from '../lib/format.ts';
import { Button, buttonClass } from '../ui/button.tsx';
import { changing, confirmChange, showSecret } from '../ui/changing.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { askFor } from './address-dialog.tsx';
import { useReading } from './readings.ts';

function standingOf({ status, code, linkedUser }: SignalContact): string {
  if (status === 'pending') return `Waits with the code ${code}`;
  if (status === 'denied') return 'Denied';
  return linkedUser ? `Paired, and answers for ${linkedUser.name}` : 'Paired';
}

function ContactRow({ contact }: { contact: SignalContact }): ReactNode {
  const { id, address, name, status, taskId, chatId } = contact;
  const description = 'They get a new pairing code if they write again.';
  const forget = (): void =>
    confirmChange({ title: `Forget ${address}?`, description, submitLabel: 'Forget' }, () =>
      revokeSignalContact({ path: { contactId: id } }),
    );
  return (
    <Row title={address} detail={[name, standingOf(contact)].filter(Boolean).join(' · ')}>
      {status === 'pending' && (
        <a href={`#/task/${taskId}`} className={buttonClass('primary', 'sm')}>
          Decide
        </a>
      )}
      {chatId && (
        <a href={`#/chat/${chatId}`} className={buttonClass('secondary', 'sm')}>
          Open the chat
        </a>
      )}
      <Button size="sm" onClick={forget}>
        Forget
      </Button>
    </Row>
  );
}

export function SignalContacts(): ReactNode {
  const reading = useReading(['signal-contacts'], () => dataOf(listSignalContacts()));
  return (
    <Section title="Contacts">
      <Loaded what="the contacts" reading={reading}>
        {(contacts) => (
          <Card>
            {contacts.map((contact) => (
              <ContactRow key={contact.id} contact={contact} />
            ))}
            {contacts.length === 0 && (
              <Empty icon={Smartphone} title="No contacts">
                Whoever writes to the number gets a pairing code, which comes to your queue.
              </Empty>
            )}
          </Card>
        )}
      </Loaded>
    </Section>
  );
}

async function makeKey(name: string): Promise<void> {
  const { key } = await changing(dataOf(addSignalAgent({ body: { name } })));
  const how = 'Copy it now: it is not shown again. It is the bearer token for /signal/mcp.';
  showSecret(`The key for ${name}`, how, key);
}

function AgentRow({ id, name, lastUsedAt }: SignalAgent): ReactNode {
  const description = 'Its key stops working now.';
  const revoke = (): void =>
    confirmChange({ title: `Revoke ${name}?`, description, submitLabel: 'Revoke' }, () =>
      removeSignalAgent({ path: { agentId: id } }),
    );
  return (
    <Row title={name} detail={lastUsedAt ? `Last used ${formatMoment(lastUsedAt)}` : 'Never used'}>
      <Button size="sm" onClick={revoke}>
        Revoke
      </Button>
    </Row>
  );
}

export function SignalAgents(): ReactNode {
  const reading = useReading(['signal-agents'], () => dataOf(listSignalAgents()));
  const ask = (): void => askFor({ title: 'A key for an agent', label: 'Name', save: makeKey });
  const make = (
    <Button size="sm" icon={Plus} onClick={ask}>
      Make a key
    </Button>
  );
  return (
    <Section
      title="Agents"
      description="Other agents can write to paired contacts over MCP. Each call is audited."
    >
      <Loaded what="the agents" reading={reading}>
        {(agents) => (
          <>
            <Card>
              {agents.map((agent) => (
                <AgentRow key={agent.id} {...agent} />
              ))}
              {agents.length === 0 && <Empty icon={KeyRound} title="No keys" action={make} />}
            </Card>
            {agents.length > 0 && <div>{make}</div>}
          </>
        )}
      </Loaded>
    </Section>
  );
}
