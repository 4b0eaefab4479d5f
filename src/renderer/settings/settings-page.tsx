import type { ComponentType, ReactNode } from 'react';
import type { Settings } from '../../contracts/settings.ts';
import { useSettings } from '../api/config.ts';
import type { PageProps } from '../app/pages.ts';
import { navigate } from '../app/router.ts';
import { PaneHeader } from '../ui/page.tsx';
import { ErrorNote, Failed, Loading } from '../ui/states.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { GeneralSettings } from './general.tsx';
import { ModelSettings } from './models.tsx';
import { PermissionSettings } from './permissions.tsx';
import { RecordingSettings } from './recording.tsx';
import { RuleSettings } from './rules.tsx';

const SECTIONS = [
  { value: 'models', label: 'Models', Body: ModelSettings },
  { value: 'permissions', label: 'Permissions', Body: PermissionSettings },
  { value: 'rules', label: 'Rules', Body: RuleSettings },
  { value: 'privacy', label: 'Privacy', Body: RecordingSettings },
  { value: 'general', label: 'General', Body: GeneralSettings },
] as const satisfies {
  value: string;
  label: string;
  Body: ComponentType<{ settings: Settings }>;
}[];

export default function SettingsPage({ section }: PageProps): ReactNode {
  const { data, error, mutate } = useSettings();
  const { value, Body } = SECTIONS.find((each) => each.value === section) ?? SECTIONS[0];
  return (
    <Tabs
      value={value}
      onValueChange={(name) => navigate(`/settings/${name}`, { replace: true })}
      className="flex min-h-0 flex-1 flex-col"
    >
      <PaneHeader>
        <h1 className="mr-3 truncate font-medium">Settings</h1>
        <TabList label="Settings" tabs={SECTIONS} />
      </PaneHeader>
      <TabPanel
        key={value}
        value={value}
        className="relative flex-1 overflow-y-auto -outline-offset-2"
      >
        <div className="mx-auto flex max-w-3xl flex-col gap-8 p-6">
          {data?.configError && <ErrorNote>{data.configError}</ErrorNote>}
          {data && <Body settings={data} />}
          {!data && error && (
            <Failed title="Could not read the settings" error={error} onRetry={mutate} />
          )}
          {!data && !error && <Loading label="Loading the settings" />}
        </div>
      </TabPanel>
    </Tabs>
  );
}
