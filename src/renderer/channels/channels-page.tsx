import type { ComponentType, ReactNode } from 'react';
import type { Scope } from '../../contracts/identity.ts';
import { may } from '../api/rights.ts';
import type { PageProps } from '../app/pages.ts';
import { navigate } from '../app/router.ts';
import { Page } from '../ui/page.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { YourChannels } from './your-channels.tsx';
import { Services } from './services.tsx';
import { Signal } from './signal.tsx';
import { Webhooks } from './webhooks.tsx';

const TABS: { value: string; label: string; needs: Scope; Body: ComponentType }[] = [
  { value: 'you', label: 'Reaching you', needs: 'tasks:approve', Body: YourChannels },
  { value: 'services', label: 'Services', needs: 'agents:manage', Body: Services },
  { value: 'signal', label: 'Signal', needs: 'agents:manage', Body: Signal },
  { value: 'webhooks', label: 'Webhooks', needs: 'pipelines:write', Body: Webhooks },
];

export default function ChannelsPage({ section }: PageProps): ReactNode {
  const tabs = TABS.filter(({ needs }) => may(needs));
  const tab = tabs.find(({ value }) => value === section) ?? tabs[0];
  return (
    <Page title="Channels">
      {tab && (
        <Tabs
          value={tab.value}
          onValueChange={(value) => navigate(`/channels/${value}`, { replace: true })}
          className="flex flex-col gap-5"
        >
          <TabList label="Channels" tabs={tabs} />
          <TabPanel value={tab.value} className="flex flex-col gap-8 rounded outline-offset-4">
            <tab.Body />
          </TabPanel>
        </Tabs>
      )}
    </Page>
  );
}
