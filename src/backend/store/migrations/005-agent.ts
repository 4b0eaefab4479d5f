export const agent: string[] = [
  `alter table chats add column setup text not null default '{}'`,
  `alter table chats add column hidden integer not null default 0`,
  `alter table chats add column "parentId" text references chats (id) on delete cascade`,
  `create index chats_by_parent on chats ("parentId") where "parentId" is not null`,
  `alter table chats add column "parentCallId" text`,
  `alter table "toolCalls" add column "outerCallId" text`,
  `alter table "toolCalls" add column concern text`,
  `create index suspect_calls on "toolCalls" ("chatId") where concern is not null`,
];
