import { Send } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Page } from '../../contracts/common.ts';
import type { DeliveryRecord, OutboundChannel } from '../../contracts/delivery.ts';
import { formatMoment, plural, sentence } from '../lib/format.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Badge, type Tone } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { changing } from '../ui/changing.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { showToast } from '../ui/toast.tsx';
import { useReading } from './readings.ts';

const PAGE_SIZE = 10;

export const CHANNEL_NAMES: Record<OutboundChannel, string> = {
  push: 'Push',
  email: 'Email',
  sms: 'Text message',
  discord: 'Discord',
  signal: 'Signal',
  team_discord: "The team's Discord",
  webhook: 'Webhook',
};

const TONES: Record<DeliveryRecord['status'], Tone> = {
  pending: 'warning',
  delivered: 'success',
  failed: 'danger',
  cancelled: 'neutral',
};

export function TestButton({ send }: { send(): Promise<DeliveryRecord[]> }): ReactNode {
  async function test(): Promise<void> {
    const failed = (await changing(send())).find(({ status }) => status !== 'delivered');
    if (failed) throw new Error(`The test was not delivered. ${errorOf(failed) ?? ''}`);
    showToast('The test was delivered.');
  }
  return <ActionButton run={test}>Test</ActionButton>;
}

function errorOf({ attempts }: DeliveryRecord): string | null | undefined {
  return attempts.at(-1)?.error;
}

function detailOf(record: DeliveryRecord): string {
  const { channel, createdAt, attemptCount, nextAttemptAt } = record;
  return [
    channel !== 'webhook' && CHANNEL_NAMES[channel],
    formatMoment(createdAt),
    attemptCount > 1 && plural(attemptCount, 'attempt'),
    nextAttemptAt && `due ${formatMoment(nextAttemptAt)}`,
    errorOf(record),
  ]
    .filter(Boolean)
    .join(' · ');
}

interface DeliveryLogProps {
  /** Whose log it is. */
  name: string;
  read(query: { page: number; limit: number }): Promise<Page<DeliveryRecord>>;
  replay(deliveryId: string): Promise<unknown>;
}

export function DeliveryLog({ name, read, replay }: DeliveryLogProps): ReactNode {
  const [page, setPage] = useState(1);
  const reading = useReading(['log', name, page], () => read({ page, limit: PAGE_SIZE }));
  return (
    <Loaded what="the log" reading={reading}>
      {({ items, pagination }) => (
        <>
          <Card>
            {items.map((record) => (
              <Row key={record.id} title={record.subject} detail={detailOf(record)}>
                <Badge tone={TONES[record.status]}>{sentence(record.status)}</Badge>
                {(record.channel === 'webhook' || record.status !== 'delivered') && (
                  <ActionButton run={() => changing(replay(record.id))}>
                    {record.status === 'pending' ? 'Send now' : 'Send again'}
                  </ActionButton>
                )}
              </Row>
            ))}
            {items.length === 0 && <Empty icon={Send} title="Nothing was sent yet" />}
          </Card>
          {(page > 1 || pagination.hasNext) && (
            <div className="flex justify-end gap-2">
              <Button size="sm" disabled={page === 1} onClick={() => setPage(page - 1)}>
                Newer
              </Button>
              <Button size="sm" disabled={!pagination.hasNext} onClick={() => setPage(page + 1)}>
                Older
              </Button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}
