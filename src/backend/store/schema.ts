import type { Generated, Kysely } from 'kysely';
import type { Chat, Delivery, Message, ToolCall } from '../../contracts/chat.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { Mode } from '../../contracts/permission.ts';
import type { Task, TaskKind } from '../../contracts/task.ts';
import type { AcceptanceTables, ImportTables } from './acceptance-schema.ts';
import type { ChannelTables } from './channel-schema.ts';
import type { Flag, Json, Time } from './columns.ts';
import type { FactoryTables } from './factory-schema.ts';
import type { Job } from './jobs.ts';
import type { LearningTables } from './learning-schema.ts';
import type { PeopleTables } from './people-schema.ts';
import type { RecipeTables } from './recipe-schema.ts';

export function flag(value: boolean): Flag {
  return value ? 1 : 0;
}

interface Events {
  seq: Generated<number>;
  type: string;
  entityType: string;
  entityId: string;
  actorType: Actor['type'];
  actorId: string;
  actorName: string;
  pipelineId: string | null;
  privateTo: string | null;
  /** Its name in the audit trail. Null for what the trail leaves out. */
  action: string | null;
  audit: Json | null;
  data: Json;
  createdAt: Time;
}

interface Leases {
  epoch: Generated<number>;
  key: string;
  host: string;
  pid: number;
  processStart: string;
  expiresAt: Time;
}

interface Tasks extends Omit<
  Task,
  'context' | 'decisionData' | 'slaBreached' | 'blocksStageAdvance'
> {
  kind: TaskKind;
  /** What a search looks at, beside the title. */
  searchText: string;
  chatId: string | null;
  context: Json;
  decisionData: Json;
  slaBreached: Flag;
  blocksStageAdvance: Flag;
  /** These three repeat other columns, in the form that the queue's index sorts by. */
  open: Flag;
  deferred: Flag;
  priorityRank: number;
}

interface Rules {
  id: string;
  toolId: string;
  patterns: Json;
  folder: string | null;
  /** It answers for this person's chats alone. */
  ownerId: string;
  createdBy: string;
  createdAt: Time;
  uses: number;
  lastUsedAt: Time | null;
  callKind: string | null;
  argumentNames: Json | null;
  suspendedAt: Time | null;
  suspendedBy: string | null;
}

interface Chats {
  id: string;
  ownerId: string;
  /** Null until the person or the first message names it. */
  title: string | null;
  cwd: string;
  provider: string | null;
  model: string | null;
  mode: Mode;
  origin: Chat['origin'];
  parentId: string | null;
  parentCallId: string | null;
  /** Left out of lists and searches. */
  hidden: Flag;
  setup: Json;
  /** Who runs the open turn: any worker, or only a client that loads the chat. Null when idle. */
  runner: 'worker' | 'client' | null;
  /** What the turn does once its calls have settled. */
  next: 'reply' | 'compact' | 'check' | null;
  /** Model calls since the person last spoke. */
  steps: number;
  usage: Json;
  contextTokens: number;
  contextLimit: number | null;
  /** Set when the provider turned out to accept less than the model's stated limit. */
  learnedLimit: number | null;
  /** Ids of the deferred tools that a search has loaded. */
  loadedTools: Json;
  /** The extension failures that the chat last showed, so that it shows each once. */
  shownFailures: string;
  createdAt: Time;
  updatedAt: Time;
}

interface Messages {
  serial: Generated<number>;
  id: string;
  chatId: string;
  position: number;
  role: Message['role'];
  parts: Json;
  /** What a search looks at. */
  searchText: string;
  provider: string | null;
  model: string | null;
  /** On a summary: the last position that it stands for. */
  summarizesThrough: number | null;
  createdAt: Time;
}

interface ToolCalls extends Omit<
  ToolCall,
  'arguments' | 'edited' | 'preview' | 'result' | 'resultFile'
> {
  arguments: Json;
  edited: Flag;
  /** Read-only or idempotent, and so safe to run again after a crash. */
  repeatable: Flag;
  /** A crash cut off an earlier run of it. */
  repeated: Flag;
  preview: Json | null;
  result: Json | null;
  resultFile: Json | null;
}

interface QueuedMessages {
  serial: Generated<number>;
  id: string;
  chatId: string;
  text: string;
  files: Json;
  delivery: Delivery;
}

interface Files {
  id: string;
  ownerId: string;
  name: string;
  mediaType: string;
  size: number;
  content: Uint8Array;
  createdAt: Time;
}

export interface Database
  extends
    PeopleTables,
    ChannelTables,
    RecipeTables,
    AcceptanceTables,
    ImportTables,
    FactoryTables,
    LearningTables {
  repeatedRequests: { key: string; requestHash: string; result: Json | null; createdAt: Time };
  /** What apps have told the model since the person last spoke. */
  appContexts: { callId: string; chatId: string; extension: string; text: string };
  reviewTickets: {
    hash: string;
    taskId: string;
    actorId: string;
    createdAt: Time;
    spentAt: Time | null;
  };
  meta: { key: string; value: string };
  events: Events;
  leases: Leases;
  /** Only on SQLite. */
  jobs: Job;
  sealed: { shelf: string; name: string; value: string };
  tasks: Tasks;
  rules: Rules;
  chats: Chats;
  messages: Messages;
  toolCalls: ToolCalls;
  queuedMessages: QueuedMessages;
  files: Files;
  chatFiles: { chatId: string; fileId: string };
  drafts: { ownerId: string; key: string; draft: Json };
}

export type Db = Kysely<Database>;
