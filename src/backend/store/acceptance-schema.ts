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
  runBaselines: { runId: string; snapshot: Json };
}

export interface ImportTables {
  importedChats: { source: string; chatId: string; formerId: string };
}
