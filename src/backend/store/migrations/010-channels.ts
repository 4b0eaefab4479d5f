export const channels: string[] = [
  `create table webhooks (
    id text primary key,
    "ownerId" text not null references users (id),
    scopes text not null,
    url text not null,
    events text not null,
    active integer not null,
    "throughSeq" integer not null,
    "createdAt" text not null
  )`,
  `create table deliveries (
    id text primary key,
    channel text not null,
    target text not null,
    "userId" text,
    "sourceId" text,
    subject text not null,
    payload text not null,
    status text not null,
    "isHeld" integer not null,
    "blocksLane" integer not null,
    "attemptCount" integer not null,
    attempts text not null,
    "dueAt" text not null,
    "givesUpAt" text not null,
    "createdAt" text not null
  )`,
  `create index deliveries_in_lane on deliveries (channel, target, status, "blocksLane" desc, "dueAt", id)`,
  `create index deliveries_by_user on deliveries ("userId", id)`,
  `create index deliveries_by_source on deliveries ("sourceId", "createdAt")`,
  `create index deliveries_by_age on deliveries ("givesUpAt")`,
  `create table "noticePreferences" (
    "userId" text primary key references users (id),
    preferences text not null
  )`,
  `create table "pushDevices" (
    id text primary key,
    "userId" text not null references users (id),
    name text not null,
    "endpointHash" text not null unique,
    "createdAt" text not null
  )`,
  `alter table notifications add column channels text not null default '[]'`,
  `alter table notifications add column "deliveredVia" text not null default '[]'`,
];
