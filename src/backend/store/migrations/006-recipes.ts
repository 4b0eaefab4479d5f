export const recipes: string[] = [
  `create table "seenRecipes" (
    "userId" text not null,
    fingerprint text not null,
    primary key ("userId", fingerprint)
  )`,
  `create table "linkedRecipes" (hash text primary key)`,
  `create table schedules (
    id text primary key,
    "ownerId" text not null,
    title text not null,
    recipe text not null,
    params text not null,
    cwd text not null,
    cron text not null,
    "timeZone" text not null,
    mode text,
    paused integer not null,
    "nextRunAt" text,
    "createdAt" text not null
  )`,
  `create table "scheduleRuns" (
    id text primary key,
    "scheduleId" text not null references schedules (id) on delete cascade,
    "chatId" text references chats (id) on delete set null,
    "trigger" text not null,
    status text not null,
    detail text,
    "startedAt" text not null,
    "endedAt" text
  )`,
  `create index runs_by_schedule on "scheduleRuns" ("scheduleId", id)`,
  `create index schedule_runs_by_chat on "scheduleRuns" ("chatId")`,
];
