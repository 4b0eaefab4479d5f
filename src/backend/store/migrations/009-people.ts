export const people: string[] = [
  `alter table users add column "removedAt" text`,
  `alter table users add column "hasShell" integer not null default 0`,
  `alter table users add column "oidcSubject" text`,
  `create unique index users_by_subject on users ("oidcSubject")`,
  `create index credentials_by_user on credentials ("userId")`,
  `create table "spentTokens" (
    hash text primary key,
    "credentialId" text not null references credentials (id) on delete cascade
  )`,
  `create index spent_by_credential on "spentTokens" ("credentialId")`,
  `create table "loginAttempts" (key text primary key, count integer not null, "endsAt" text not null)`,
  `create table "oauthRecords" (
    model text not null,
    id text not null,
    "grantId" text,
    "consumedAt" text,
    payload text not null,
    "expiresAt" text,
    primary key (model, id)
  )`,
  `create index oauth_by_grant on "oauthRecords" ("grantId")`,
  `create index oauth_by_expiry on "oauthRecords" ("expiresAt")`,
  `create table "waitingPages" (hash text primary key, page text not null, "expiresAt" text not null)`,

  `alter table events add column "privateTo" text`,
  `alter table tasks add column "privateTo" text`,
  `alter table feedback add column "privateTo" text`,
  `alter table predictions add column "privateTo" text`,
  `alter table rules add column "ownerId" text not null default ''`,
  `alter table "callVerdicts" add column "ownerId" text not null default ''`,
];
