import type { Session } from 'electron';
import type { Connection } from './backend/connection.ts';

/** A backend, and the browser session that its windows share with those of no other. */
export interface Place {
  /** The origin of a remote server. Null for this computer's backend. */
  server: string | null;
  session: Session;
  connection: Connection;
}

const bySession = new WeakMap<Session, Place>();

export function addPlace(place: Place): Place {
  bySession.set(place.session, place);
  return place;
}

export function removePlace(place: Place): void {
  bySession.delete(place.session);
}

export function placeOf(session: Session): Place {
  const place = bySession.get(session);
  if (place) return place;
  throw new Error('This window has no backend.');
}
