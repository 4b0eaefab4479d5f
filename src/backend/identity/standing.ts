// A socket or a stream is admitted once, and must end when what admitted it does, on any node.
import type { Actor } from '../../contracts/identity.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import type { LoggedEvent } from '../store/event-log.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { stillStands } from './credentials.ts';

const OF_RIGHTS = new Set(['user.removed', 'user.rights_changed']);
const OF_CREDENTIALS = new Set(['key.revoked', 'key.rotated', 'user.signed_out']);

export function mayEndStanding({ type }: LoggedEvent): boolean {
  return OF_RIGHTS.has(type) || OF_CREDENTIALS.has(type);
}

/** New rights end it too. The client connects again, and has them. */
export async function endsStanding(db: Db, actor: Actor, event: LoggedEvent): Promise<boolean> {
  if (OF_RIGHTS.has(event.type)) return event.entityId === actor.id;
  return !(await stillStands(db, actor.credentialId));
}

/** It takes the admission while that is under way, so that no revocation falls between the two. */
export function watchStanding(
  store: Store,
  admitted: Promise<Actor>,
  end: () => void,
): Unsubscribe {
  return store.events.on((event) => {
    if (!mayEndStanding(event)) return;
    admitted.then(
      // Where the store cannot say, it ends.
      (actor) => endsStanding(store.db, actor, event).then((isOver) => isOver && end(), end),
      () => undefined,
    );
  });
}
