export const reviews: string[] = [
  `create table "reviewTickets" (
    hash text primary key,
    "taskId" text not null references tasks (id) on delete cascade,
    "actorId" text not null,
    "createdAt" text not null,
    "spentAt" text
  )`,
  `create index review_tickets_by_task on "reviewTickets" ("taskId")`,
];
