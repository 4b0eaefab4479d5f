import { StorageError } from './engine.ts';

/** SQLite's primary result codes. */
export const SQLITE = {
  busy: 5,
  readOnly: 8,
  io: 10,
  corrupt: 11,
  full: 13,
  cannotOpen: 14,
  notADatabase: 26,
};

const DAMAGED =
  'is damaged. It has been left as it is, and `goosefactory restore FILE` goes back to a backup';

const FAULTS: Record<number, string> = {
  [SQLITE.busy]: 'is locked by another program. Close that, and try again',
  [SQLITE.readOnly]: 'is read-only. Make it and its folder writable',
  [SQLITE.io]: 'cannot be read or written: its disk is full or failing. What was saved is kept',
  [SQLITE.corrupt]: DAMAGED,
  [SQLITE.full]: 'cannot grow: the disk is full. Free some space. What was saved is kept',
  [SQLITE.cannotOpen]: 'cannot be opened: it or its folder is read-only, or not yours',
  [SQLITE.notADatabase]: DAMAGED,
};

export function resultCodeOf(error: unknown): number {
  return ((error as { errcode?: number }).errcode ?? 0) & 0xff;
}

/** Puts a fault of the disk or the file in the person's words. Any other error is passed on. */
export function explainFault(path: string, error: unknown): unknown {
  const fault = FAULTS[resultCodeOf(error)];
  return fault ? new StorageError(`The database ${path} ${fault}.`, error) : error;
}
