import type { ReactNode } from 'react';
import type { SWRResponse } from 'swr';
import type { LiveList } from '../api/use-live-list.ts';
import { LoadMore } from './load-more.tsx';
import { Failed, Loading } from './states.tsx';

interface LoadedProps<Data> {
  /** Such as `the servers`. */
  what: string;
  reading: SWRResponse<Data>;
  children(data: Data): ReactNode;
}

/** What was read, or the loading or error state in its place. */
export function Loaded<Data>({ what, reading, children }: LoadedProps<Data>): ReactNode {
  const { data, error, mutate } = reading;
  if (data !== undefined) return children(data);
  if (error) return <Failed title={`Could not load ${what}`} error={error} onRetry={mutate} />;
  return <Loading label={`Loading ${what}`} />;
}

interface ListedProps<Item> {
  what: string;
  list: LiveList<Item>;
  empty: ReactNode;
  children(items: Item[]): ReactNode;
}

/** The same for a paged list. */
export function Listed<Item>({ what, list, empty, children }: ListedProps<Item>): ReactNode {
  if (!list.items && list.error) {
    return <Failed title={`Could not load ${what}`} error={list.error} onRetry={list.refresh} />;
  }
  if (!list.items) return <Loading label={`Loading ${what}`} />;
  if (list.items.length === 0) return empty;
  return (
    <>
      {children(list.items)}
      {list.hasMore && (
        <LoadMore label="Show more" isBusy={list.isLoadingMore} onLoad={list.loadMore} />
      )}
    </>
  );
}
