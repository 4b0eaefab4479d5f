import useSWR from 'swr';
import { listUsers } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { User } from '../../contracts/identity.ts';
import { useMyId } from '../api/rights.ts';

export function useUsers(): User[] | undefined {
  return useSWR(['people', 'users'], () => dataOf(listUsers()), { dedupingInterval: 30_000 }).data;
}

/** Gives `you`, or a name. Nothing while the names are being read. */
export function useNames(): (id: string | null) => string | undefined {
  const [users, myId] = [useUsers(), useMyId()];
  return (id) => {
    if (!id) return undefined;
    if (id === myId) return 'you';
    return users && (users.find((user) => user.id === id)?.name ?? 'someone else');
  };
}
