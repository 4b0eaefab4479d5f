import { useEffect, useEffectEvent } from 'react';
import useSWR, { type SWRResponse } from 'swr';
import type { ServerEvent } from '../../contracts/events.ts';
import { coalesce } from '../lib/coalesce.ts';
import { subscribe } from './events.ts';

const PAUSE_MS = 250;

/** A stage logs many lines, and none of them changes what can be read. */
export function isChange({ type }: ServerEvent): boolean {
  return type !== 'pipeline.log';
}

/** A value that is read again when its channel has news, and every `pollMs` for what raises none. */
export function useLive<Data>(
  channel: string,
  key: unknown[],
  read: () => Promise<Data>,
  pollMs = 0,
): SWRResponse<Data> {
  const reading = useSWR(key, read, { dedupingInterval: 0, refreshInterval: pollMs });
  const reload = useEffectEvent(() => reading.mutate());
  useEffect(() => {
    const refresh = coalesce(
      () => reload(),
      () => PAUSE_MS,
    );
    return subscribe(channel, {
      onEvent: (event) => isChange(event) && refresh(),
      onLive: refresh,
    });
  }, [channel]);
  return reading;
}
