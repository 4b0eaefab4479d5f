export const foundation: string[] = [
  `create table events (
    seq integer primary key autoincrement,
    type text not null,
    "entityType" text not null,
    "entityId" text not null,
    "actorType" text not null,
    "actorId" text not null,
    "actorName" text not null,
    data text not null,
    "createdAt" text not null
  )`,
  `create table leases (
    epoch integer primary key autoincrement,
    key text not null unique,
    host text not null,
    pid integer not null,
    "processStart" text not null,
    "expiresAt" text not null
  )`,
  `create table jobs (
    id text primary key,
    kind text not null,
    subject text not null,
    "runAt" text not null,
    attempts integer not null
  )`,
  `create index jobs_by_time on jobs ("runAt")`,
  `create index jobs_by_subject on jobs (subject)`,

  `create table users (
    id text primary key,
    name text not null,
    role text not null,
    "createdAt" text not null
  )`,
  `create table credentials (
    id text primary key,
    "userId" text not null references users (id),
    kind text not null,
    hash text not null unique,
    scopes text not null,
    "expiresAt" text,
    "createdAt" text not null
  )`,

  `create table tasks (
    id text primary key,
    kind text not null,
    "chatId" text,
    "pipelineId" text,
    "stageName" text,
    type text not null,
    title text not null,
    description text,
    status text not null,
    open integer not null,
    deferred integer not null,
    priority text not null,
    "priorityRank" integer not null,
    "assigneeId" text,
    "claimedAt" text,
    "claimedBy" text,
    decision text,
    "decisionNotes" text,
    "decisionData" text not null,
    "decidedAt" text,
    "decidedBy" text,
    "slaDeadline" text,
    "slaWarningsSent" integer not null,
    "slaBreached" integer not null,
    "escalationLevel" integer not null,
    "blocksStageAdvance" integer not null,
    "blocksPipelineId" text,
    "createdAt" text not null,
    "updatedAt" text not null,
    "searchText" text not null,
    context text not null
  )`,
  `create index tasks_in_queue_order
    on tasks (open desc, deferred, "slaBreached" desc, "priorityRank", "slaDeadline", id)`,
  `create index tasks_by_chat on tasks ("chatId", open)`,
  `create table rules (
    id text primary key,
    "toolId" text not null,
    patterns text not null,
    folder text,
    "createdBy" text not null,
    "createdAt" text not null,
    uses integer not null,
    "lastUsedAt" text
  )`,
  `create index rules_by_tool on rules ("toolId")`,

  `create table chats (
    id text primary key,
    "ownerId" text not null references users (id),
    title text,
    cwd text not null,
    provider text,
    model text,
    mode text not null,
    origin text not null,
    runner text,
    next text,
    steps integer not null,
    usage text not null,
    "contextTokens" integer not null,
    "contextLimit" integer,
    "learnedLimit" integer,
    "loadedTools" text not null,
    "shownFailures" text not null,
    "createdAt" text not null,
    "updatedAt" text not null
  )`,
  `create index chats_by_time on chats ("updatedAt")`,
  `create table messages (
    serial integer primary key,
    id text not null unique,
    "chatId" text not null references chats (id) on delete cascade,
    position integer not null,
    role text not null,
    provider text,
    model text,
    "summarizesThrough" integer,
    "createdAt" text not null,
    parts text not null,
    "searchText" text not null,
    unique ("chatId", position)
  )`,
  `create index summaries on messages ("chatId", position) where "summarizesThrough" is not null`,
  `create table "toolCalls" (
    id text primary key,
    "chatId" text not null,
    "messageId" text not null references messages (id) on delete cascade,
    origin text not null,
    "toolId" text not null,
    extension text,
    "appUri" text,
    status text not null,
    edited integer not null,
    repeatable integer not null,
    repeated integer not null,
    "startedAt" text,
    "finishedAt" text,
    arguments text not null,
    preview text,
    "resultFile" text,
    result text
  )`,
  `create index calls_by_message on "toolCalls" ("messageId")`,
  `create index unfinished_calls on "toolCalls" ("chatId") where "finishedAt" is null`,
  `create table "appContexts" (
    "callId" text primary key,
    "chatId" text not null references chats (id) on delete cascade,
    extension text not null,
    text text not null
  )`,
  `create index app_contexts_by_chat on "appContexts" ("chatId")`,
  `create table feedback (
    id text primary key,
    timestamp text not null,
    "sessionId" text not null,
    "pipelineId" text,
    "modalType" text not null,
    decision text,
    "actorId" text not null,
    event text not null
  )`,
  `create index feedback_by_time on feedback (timestamp, id)`,
  `create index feedback_by_session on feedback ("sessionId")`,
  `create index feedback_by_pipeline on feedback ("pipelineId", timestamp)`,
  `create table "queuedMessages" (
    serial integer primary key,
    id text not null unique,
    "chatId" text not null references chats (id) on delete cascade,
    text text not null,
    files text not null,
    delivery text not null
  )`,
  `create index queued_by_chat on "queuedMessages" ("chatId")`,
  `create table files (
    id text primary key,
    "ownerId" text not null references users (id),
    name text not null,
    "mediaType" text not null,
    size integer not null,
    "createdAt" text not null,
    content blob not null
  )`,
  `create table "chatFiles" (
    "chatId" text not null references chats (id) on delete cascade,
    "fileId" text not null references files (id),
    primary key ("chatId", "fileId")
  )`,
  `create index chats_by_file on "chatFiles" ("fileId")`,
  `create table drafts (
    "ownerId" text not null references users (id),
    key text not null,
    draft text not null,
    primary key ("ownerId", key)
  )`,

  // Trigrams find part of a word, and words of scripts that use no spaces.
  `create virtual table message_search using fts5 (
    "searchText", content = messages, content_rowid = serial, tokenize = 'trigram remove_diacritics 1'
  )`,
  `create trigger index_message after insert on messages when new."searchText" <> '' begin
    insert into message_search (rowid, "searchText") values (new.serial, new."searchText");
  end`,
  `create trigger unindex_message after delete on messages when old."searchText" <> '' begin
    insert into message_search (message_search, rowid, "searchText")
    values ('delete', old.serial, old."searchText");
  end`,
];
