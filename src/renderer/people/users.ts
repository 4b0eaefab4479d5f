import useSWR from 'swr';
import { listUsers } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { User } from '../../contracts/identity.ts';
import { useIsTeam, useMyId } from '../api/rights.ts';

/** No event tells of people, so what shows them reads again now and then. */
export const KEEP_FRESH = { refreshInterval: 15_000, revalidateOnFocus: true };

const readUsers = (): Promise<User[]> => dataOf(listUsers());

/** Read afresh, since someone may have just joined. */
export function useUsers(): User[] | undefined {
  return useSWR(['people', 'choices'], readUsers, { dedupingInterval: 0 }).data;
}

/** Gives `you`, or a name. Nothing while the names are being read. */
export function useNames(): (id: string | null) => string | undefined {
  const myId = useMyId();
  const options = useIsTeam() ? KEEP_FRESH : {};
  const users = useSWR(['people', 'users'], readUsers, options).data;
  return (id) => {
    if (!id) return undefined;
    if (id === myId) return 'you';
    return users && (users.find((user) => user.id === id)?.name ?? 'someone else');
  };
}
