export const acceptance: string[] = [
  `create table runs (
    id text primary key,
    "ownerId" text not null,
    "chatId" text references chats (id) on delete set null,
    "taskId" text,
    cwd text not null,
    folder text not null,
    status text not null,
    record text not null,
    "createdAt" text not null,
    "updatedAt" text not null
  )`,
  `create index runs_by_chat on runs ("chatId", "createdAt")`,
  `create index runs_by_folder on runs (cwd)`,
  `create table "runBaselines" (
    "runId" text primary key references runs (id) on delete cascade,
    "chatId" text references chats (id) on delete cascade,
    snapshot text not null
  )`,
  `create index baselines_by_chat on "runBaselines" ("chatId")`,
  // Where a chat came from, so that importing again does not bring it twice.
  `create table "importedChats" (
    source text primary key,
    "chatId" text not null references chats (id) on delete cascade,
    "formerId" text not null,
    "theirSize" integer not null,
    "ourSize" integer not null
  )`,
  `create index imported_chats_by_chat on "importedChats" ("chatId")`,
];
