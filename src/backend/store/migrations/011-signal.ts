export const signal: string[] = [
  `create table "signalContacts" (
    id text primary key,
    uuid text unique,
    number text unique,
    name text,
    status text not null,
    code text unique,
    "taskId" text,
    "ownerId" text references users (id),
    "linkedUserId" text unique references users (id),
    "chatId" text references chats (id) on delete set null,
    "relayedThrough" integer not null default 0,
    "lastSentAt" integer,
    "createdAt" text not null
  )`,
  `create index signal_contacts_by_chat on "signalContacts" ("chatId")`,
  `create table "signalMessages" (
    serial integer primary key autoincrement,
    "contactId" text not null references "signalContacts" (id) on delete cascade,
    "sentAt" integer not null,
    body text not null,
    "quotedAt" integer,
    state text not null,
    unique ("contactId", "sentAt")
  )`,
  `create table "signalPrompts" (
    "contactId" text not null references "signalContacts" (id) on delete cascade,
    "taskId" text not null references tasks (id) on delete cascade,
    "deliveryId" text not null,
    code text not null,
    "sentAt" integer,
    "isAnswered" integer not null,
    primary key ("contactId", code)
  )`,
  `create index signal_prompts_by_task on "signalPrompts" ("taskId")`,
  `create table "signalLinks" (
    "userId" text primary key references users (id),
    hash text not null,
    "expiresAt" text not null
  )`,
  `create table "signalAgents" (
    id text primary key,
    name text not null unique,
    hash text not null unique,
    "createdBy" text not null references users (id),
    "lastUsedAt" text,
    "createdAt" text not null
  )`,
];
