import { useEffect, useEffectEvent, useMemo } from 'react';
import useSWRInfinite from 'swr/infinite';
import type { Page } from '../../contracts/common.ts';
import { coalesce } from '../lib/coalesce.ts';
import { subscribe } from './events.ts';
import { isChange } from './use-live.ts';

const PAUSE_PER_PAGE_MS = 250;

export interface LiveList<Item> {
  /** Undefined until the first page has come. */
  items: Item[] | undefined;
  total: number;
  error: unknown;
  hasMore: boolean;
  isLoadingMore: boolean;
  loadMore(): void;
  refresh(): Promise<unknown>;
}

/** A paged list that is read again whenever its channel has news. */
export function useLiveList<Item extends { id: string }>(
  channel: string,
  query: object,
  fetchPage: (page: number) => Promise<Page<Item>>,
): LiveList<Item> {
  const { data, error, size, setSize, mutate } = useSWRInfinite(
    (index, previous: Page<Item> | null) =>
      previous?.pagination.hasNext === false ? null : ([channel, query, index + 1] as const),
    ([, , page]) => fetchPage(page),
    { keepPreviousData: true, revalidateOnMount: true, revalidateAll: true, dedupingInterval: 0 },
  );
  const reload = useEffectEvent(() => mutate());
  const pause = useEffectEvent(() => size * PAUSE_PER_PAGE_MS);
  useEffect(() => {
    const refresh = coalesce(
      () => reload(),
      () => pause(),
    );
    return subscribe(channel, {
      onEvent: (event) => isChange(event) && refresh(),
      onLive: refresh,
    });
  }, [channel]);

  const items = useMemo(() => {
    // An item can be on two pages, when the list shifted between their requests.
    const byId = new Map(data?.flatMap((page) => page.items).map((item) => [item.id, item]));
    return data && [...byId.values()];
  }, [data]);
  const hasMore = data?.at(-1)?.pagination.hasNext ?? false;
  return {
    items,
    total: data?.[0]?.pagination.total ?? 0,
    error,
    hasMore,
    isLoadingMore: hasMore && !error && size > (data?.length ?? 0),
    loadMore: () => void setSize((data?.length ?? 0) + 1),
    refresh: () => mutate(),
  };
}
