import { Plus, Webhook as WebhookIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import {
  changeWebhook,
  createWebhook,
  deleteWebhook,
  listWebhookDeliveries,
  listWebhookEvents,
  listWebhooks,
  replayWebhook,
  replayWebhookDelivery,
  testWebhook,
} from '../../client/generated/index.ts';
import { dataOf, pageOf } from '../../client/replies.ts';
import type { Webhook } from '../../contracts/webhook.ts';
import { useMyId } from '../api/rights.ts';
import { plural } from '../lib/format.ts';
import { useFields } from '../lib/use-fields.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { changing, confirmChange, showSecret } from '../ui/changing.tsx';
import { CheckList } from '../ui/check-list.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { Switch } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { TextField } from '../ui/text-field.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { DeliveryLog, TestButton } from './delivery-log.tsx';
import { useReading } from './readings.ts';

function WebhookDialog({ saved, onClose }: { saved?: Webhook; onClose(): void }): ReactNode {
  const known = useSWR('webhook-events', () => dataOf(listWebhookEvents()));
  const [{ url }, bind] = useFields({ url: saved?.url ?? '' });
  const [events, setEvents] = useState<Webhook['events']>(saved?.events ?? ['task.created']);
  async function save(): Promise<unknown> {
    const body = { url, events };
    if (saved) return changing(changeWebhook({ path: { id: saved.id }, body }));
    const { secret = '' } = await changing(dataOf(createWebhook({ body })));
    const how = 'Copy it now: it is not shown again. Any Standard Webhooks library checks with it.';
    return showSecret('Its signing secret', how, secret);
  }
  return (
    <FormDialog
      title={saved ? 'Edit the webhook' : 'Add a webhook'}
      submitLabel="Save"
      onClose={onClose}
      onSubmit={save}
    >
      <TextField label="Address" type="url" placeholder="https://" {...bind('url')} />
      <Loaded what="the events" reading={known}>
        {(all) => <CheckList legend="Events" all={all} chosen={events} onChange={setEvents} />}
      </Loaded>
    </FormDialog>
  );
}

function editWebhook(saved?: Webhook): void {
  showDialog((close) => <WebhookDialog saved={saved} onClose={close} />);
}

function showLog({ id, url }: Webhook): void {
  const resend = (
    <ActionButton run={() => changing(replayWebhook({ path: { id } }))}>
      Send all that is undelivered
    </ActionButton>
  );
  showDialog((close) => (
    <Dialog isWide title="Deliveries" description={url} onClose={close} footer={resend}>
      <DeliveryLog
        name={id}
        read={(query) => pageOf(listWebhookDeliveries({ path: { id }, query }))}
        replay={(deliveryId) => replayWebhookDelivery({ path: { id, deliveryId } })}
      />
    </Dialog>
  ));
}

function WebhookRow({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, url, events, active, pending, failed } = webhook;
  const isMine = useMyId() === webhook.ownerId;
  const description = 'Its log goes with it, and so does what it has yet to deliver.';
  const remove = (): void =>
    confirmChange({ title: 'Delete the webhook?', description, submitLabel: 'Delete' }, () =>
      deleteWebhook({ path: { id } }),
    );
  const turn = (isOn: boolean): void =>
    toastFailure(changing(changeWebhook({ path: { id }, body: { active: isOn } })));
  return (
    <div role="group" aria-label={`Webhook ${url}`}>
      <Row
        title={url}
        detail={events.length > 3 ? plural(events.length, 'event') : events.join(', ')}
      >
        {pending > 0 && <Badge tone="warning">{pending} waiting</Badge>}
        {failed > 0 && <Badge tone="danger">{failed} failed</Badge>}
        {isMine && <Switch aria-label="Active" checked={active} onCheckedChange={turn} />}
      </Row>
      <div className="flex flex-wrap gap-2 px-4 pb-3">
        {isMine && (
          <>
            <TestButton send={async () => [await dataOf(testWebhook({ path: { id } }))]} />
            <Button size="sm" onClick={() => showLog(webhook)}>
              Deliveries
            </Button>
            <Button size="sm" onClick={() => editWebhook(webhook)}>
              Edit
            </Button>
          </>
        )}
        <Button size="sm" onClick={remove}>
          Delete
        </Button>
      </div>
    </div>
  );
}

export function Webhooks(): ReactNode {
  const reading = useReading(['webhooks'], () => dataOf(listWebhooks()));
  const add = (
    <Button size="sm" icon={Plus} onClick={() => editWebhook()}>
      Add a webhook
    </Button>
  );
  return (
    <Section title="Webhooks" description="Events are signed, and retried for three days.">
      <Loaded what="the webhooks" reading={reading}>
        {(webhooks) => (
          <>
            <Card>
              {webhooks.map((webhook) => (
                <WebhookRow key={webhook.id} webhook={webhook} />
              ))}
              {webhooks.length === 0 && (
                <Empty icon={WebhookIcon} title="No webhooks" action={add} />
              )}
            </Card>
            {webhooks.length > 0 && <div>{add}</div>}
          </>
        )}
      </Loaded>
    </Section>
  );
}
