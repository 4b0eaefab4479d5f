import useSWR, { mutate, type SWRResponse } from 'swr';
import { getSettings, updateSettings } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Settings, SettingsChange } from '../../contracts/settings.ts';
import { subscribe } from './events.ts';

type Subject = 'settings' | 'extensions' | 'permissions';

/** Reads again everything whose SWR key is an array that starts with this subject. */
export function refreshSubject(subject: Subject): Promise<unknown> {
  return mutate((key) => Array.isArray(key) && key[0] === subject);
}

/** Keeps every SWR key that starts with a subject current. Returns the way to stop. */
export function followConfig(): () => void {
  return subscribe('config:*', {
    onEvent(event) {
      void refreshSubject(event.type === 'config.changed' ? event.data.subject : 'permissions');
    },
    onLive() {
      for (const subject of ['settings', 'extensions', 'permissions'] as const) {
        void refreshSubject(subject);
      }
    },
  });
}

export function useSettings(): SWRResponse<Settings> {
  return useSWR(['settings'], () => dataOf(getSettings()), { revalidateIfStale: false });
}

export async function saveSettings(change: SettingsChange): Promise<void> {
  const saved = await dataOf(updateSettings({ body: change }));
  await mutate(['settings'], saved, { revalidate: false });
}
