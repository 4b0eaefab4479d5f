import type { RunStatus } from '../../contracts/acceptance.ts';
import type { Json, Time } from './columns.ts';

interface Runs {
  id: string;
  ownerId: string;
  chatId: string | null;
  /** Its question in the queue, once it has needed a person. */
  taskId: string | null;
  cwd: string;
  /** Where its evidence is written. */
  folder: string;
  status: RunStatus;
  record: Json;
  createdAt: Time;
  updatedAt: Time;
}

export interface AcceptanceTables {
  runs: Runs;
  /** The folder as it was when the run opened. It goes when the run is settled. */
  runBaselines: { runId: string; chatId: string | null; snapshot: Json };
}

export interface ImportTables {
  /** The sizes count each side's messages at the time, and so tell which has gone on since. */
  importedChats: {
    source: string;
    chatId: string;
    formerId: string;
    theirSize: number;
    ourSize: number;
  };
}
