import type { ReactNode } from 'react';
import { testChannel } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { ChannelLevel, NotificationSettings } from '../../contracts/channel.ts';
import type { PersonalChannel } from '../../contracts/delivery.ts';
import { useMay } from '../api/rights.ts';
import { buttonClass } from '../ui/button.tsx';
import { Select } from '../ui/fields.tsx';
import { Row } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { CHANNEL_NAMES, TestButton } from './delivery-log.tsx';
import { savePreferences } from './readings.ts';

const LEVELS: Record<ChannelLevel, string> = {
  all: 'Everything',
  digest: 'A daily digest',
  overdue: 'Overdue only',
  off: 'Off',
};

interface ChannelRowProps {
  settings: NotificationSettings;
  channel: PersonalChannel;
  detail: string;
  /** What gives the channel an address, or takes it away. */
  children: ReactNode;
}

export function ChannelRow({ settings, channel, detail, children }: ChannelRowProps): ReactNode {
  const [title, missing] = [CHANNEL_NAMES[channel], settings.missing[channel]];
  const isAdmin = useMay('agents:manage');
  const setLevel = (level: string): void =>
    toastFailure(savePreferences(settings, { levels: { [channel]: level } }));
  if (missing === 'service') {
    const href = `#/channels/${channel === 'signal' ? 'signal' : 'services'}`;
    return (
      <Row title={title} detail={isAdmin ? 'Not set up yet.' : 'An admin has to set it up first.'}>
        {isAdmin && (
          <a href={href} aria-label={`Set up ${title}`} className={buttonClass('secondary', 'sm')}>
            Set up
          </a>
        )}
      </Row>
    );
  }
  return (
    <Row {...{ title, detail }}>
      {children}
      {!missing && (
        <>
          <TestButton send={() => dataOf(testChannel({ body: { channel } }))} />
          <Select
            aria-label={`What goes by ${title}`}
            value={settings.levels[channel]}
            onChange={(event) => setLevel(event.target.value)}
          >
            {Object.entries(LEVELS).map(([level, label]) => (
              <option key={level} value={level}>
                {label}
              </option>
            ))}
          </Select>
        </>
      )}
    </Row>
  );
}
