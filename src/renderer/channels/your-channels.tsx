import type { ReactNode } from 'react';
import {
  createSignalLink,
  listChannelDeliveries,
  removePushDevice,
  removeSignalLink,
  replayChannelDelivery,
  getSignal,
} from '../../client/generated/index.ts';
import { dataOf, pageOf } from '../../client/replies.ts';
import type { NotificationSettings, PreferencesChange } from '../../contracts/channel.ts';
import { formatMoment, plural } from '../lib/format.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button } from '../ui/button.tsx';
import { changing, showSecret } from '../ui/changing.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { askFor, DISCORD_QUESTION } from './address-dialog.tsx';
import { ChannelRow } from './channel-row.tsx';
import { DeliveryLog } from './delivery-log.tsx';
import { CAN_PUSH, pushToThisBrowser } from './push.ts';
import { savePreferences, usePreferences } from './readings.ts';
import { Timing } from './timing.tsx';

interface Props {
  settings: NotificationSettings;
}

function Push({ settings }: Props): ReactNode {
  const { devices } = settings;
  const none = CAN_PUSH
    ? 'Even while no window is open.'
    : 'Turn it on in a browser that opens this server over HTTPS.';
  const add = (): Promise<unknown> => pushToThisBrowser().then(() => savePreferences(settings, {}));
  return (
    <div role="group" aria-label="Push">
      <ChannelRow
        settings={settings}
        channel="push"
        detail={devices.length > 0 ? plural(devices.length, 'browser') : none}
      >
        {CAN_PUSH && <ActionButton run={add}>Add this browser</ActionButton>}
      </ChannelRow>
      {devices.map(({ id, name, createdAt }) => (
        <div key={id} className="-mt-2 pl-4">
          <Row title={name} detail={`Added ${formatMoment(createdAt)}`}>
            <ActionButton run={() => changing(removePushDevice({ path: { deviceId: id } }))}>
              Remove
            </ActionButton>
          </Row>
        </div>
      ))}
    </div>
  );
}

async function linkPhone(settings: NotificationSettings): Promise<void> {
  await savePreferences(settings, {});
  const [{ code }, { account }] = await Promise.all([
    dataOf(createSignalLink()),
    dataOf(getSignal()),
  ]);
  const how = `Send this to ${account} on Signal within ten minutes. The phone that sends it can answer your tasks.`;
  showSecret('Link your phone', how, `link ${code}`);
}

function Addresses({ settings }: Props): ReactNode {
  const { email, phone, missing } = settings;
  const save = (change: PreferencesChange): Promise<unknown> => savePreferences(settings, change);
  const askEmail = (): void =>
    askFor({
      title: 'Your email',
      label: 'Address',
      type: 'email',
      value: email,
      save: (text) => save({ email: text }),
    });
  const askPhone = (): void =>
    askFor({
      title: 'Your phone',
      label: 'Number',
      hint: 'With its country code, as in +15555550123.',
      type: 'tel',
      value: phone,
      save: (text) => save({ phone: text.replaceAll(/[\s()-]/g, '') }),
    });
  const askDiscord = (): void =>
    askFor({
      title: 'Your Discord',
      ...DISCORD_QUESTION,
      save: (discordUrl) => save({ discordUrl }),
    });
  return (
    <Card>
      <Push settings={settings} />
      <div role="group" aria-label="Email">
        <ChannelRow settings={settings} channel="email" detail={email ?? 'No address yet.'}>
          <Button size="sm" onClick={askEmail}>
            {email ? 'Change' : 'Add an address'}
          </Button>
        </ChannelRow>
      </div>
      <div role="group" aria-label="Text message">
        <ChannelRow settings={settings} channel="sms" detail={phone ?? 'No number yet.'}>
          <Button size="sm" onClick={askPhone}>
            {phone ? 'Change' : 'Add a number'}
          </Button>
        </ChannelRow>
      </div>
      <div role="group" aria-label="Discord">
        <ChannelRow
          settings={settings}
          channel="discord"
          detail="Never carries a chat's approvals."
        >
          {missing.discord ? (
            <Button size="sm" onClick={askDiscord}>
              Add a webhook
            </Button>
          ) : (
            <ActionButton run={() => save({ discordUrl: null })}>Remove</ActionButton>
          )}
        </ChannelRow>
      </div>
      <div role="group" aria-label="Signal">
        <ChannelRow settings={settings} channel="signal" detail="You can answer a task by reply.">
          {missing.signal ? (
            <ActionButton run={() => linkPhone(settings)}>Link your phone</ActionButton>
          ) : (
            <ActionButton run={() => changing(removeSignalLink())}>Unlink</ActionButton>
          )}
        </ChannelRow>
      </div>
    </Card>
  );
}

export function YourChannels(): ReactNode {
  return (
    <Loaded what="your channels" reading={usePreferences()}>
      {(settings) => (
        <>
          <Section
            title="Where"
            description="Everything shows in this window. Each of these adds a link to the task."
          >
            <Addresses settings={settings} />
          </Section>
          <Timing settings={settings} />
          <Section title="Sent to you">
            <DeliveryLog
              name="own"
              read={(query) => pageOf(listChannelDeliveries({ query }))}
              replay={(deliveryId) => replayChannelDelivery({ path: { deliveryId } })}
            />
          </Section>
        </>
      )}
    </Loaded>
  );
}
