import useSWR, { type SWRResponse } from 'swr';
import {
  changeNotificationSettings,
  getNotificationSettings,
} from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { NotificationSettings, PreferencesChange } from '../../contracts/channel.ts';
import { desktop } from '../api/session.ts';
import { changing } from '../ui/changing.tsx';

/** No socket channel tells of deliveries or of the gateway. */
const POLL_MS = 3000;

export function useReading<Data>(key: unknown[], read: () => Promise<Data>): SWRResponse<Data> {
  return useSWR(['channels', ...key], read, { refreshInterval: POLL_MS, keepPreviousData: true });
}

export function usePreferences(): SWRResponse<NotificationSettings> {
  // The generated type makes each key of a record optional, but all are sent.
  const read = () => dataOf(getNotificationSettings()) as Promise<NotificationSettings>;
  return useReading(['preferences'], read);
}

export const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** The first change also says where the person is: their time zone, and this window's address. */
export function savePreferences(
  { isSaved }: NotificationSettings,
  change: PreferencesChange,
): Promise<unknown> {
  const here = { timeZone: LOCAL_ZONE, linkOrigin: desktop ? null : location.origin };
  return changing(changeNotificationSettings({ body: isSaved ? change : { ...here, ...change } }));
}
