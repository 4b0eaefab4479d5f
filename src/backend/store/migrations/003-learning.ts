const OF_FEEDBACK = `"feedbackId" text not null references feedback (id) on delete cascade`;

export const learning: string[] = [
  `alter table feedback add column audience text`,
  `alter table feedback add column "waitedMs" double precision`,
  `alter table feedback add column "modalMs" double precision`,
  `alter table feedback add column score double precision`,
  `create index feedback_by_actor on feedback ("actorId", timestamp)`,
  `create index feedback_by_audience on feedback (audience, timestamp)`,
  `create table scores (${OF_FEEDBACK}, dimension text not null, score double precision not null)`,
  `create index scores_by_feedback on scores ("feedbackId")`,
  `create table remarks (
    id text primary key,
    ${OF_FEEDBACK},
    audience text not null,
    text text not null,
    about text not null,
    "isRejection" integer not null,
    "createdAt" text not null
  )`,
  `create index remarks_by_audience on remarks (audience, id)`,
  `create index remarks_by_feedback on remarks ("feedbackId")`,
  `create table "remarkThemes" (
    "remarkId" text not null references remarks (id) on delete cascade,
    theme text not null,
    primary key ("remarkId", theme)
  )`,
  `create index remarks_by_theme on "remarkThemes" (theme, "remarkId")`,
  `create table lessons (
    id text primary key,
    audience text not null,
    theme text not null,
    text text not null,
    status text not null,
    evidence text not null,
    "createdAt" text not null,
    "acceptedAt" text,
    "updatedAt" text not null
  )`,
  `create index lessons_by_audience on lessons (audience, status)`,
  `create table predictions (
    "taskId" text primary key references tasks (id) on delete cascade,
    chance double precision not null,
    score double precision not null,
    "baseRate" double precision not null,
    approved integer,
    "givenScore" double precision,
    "settledAt" text
  )`,
  `create index predictions_settled on predictions ("settledAt") where "settledAt" is not null`,
  `create table tallies (
    key text primary key,
    decisions double precision not null,
    approvals double precision not null,
    scored double precision not null,
    "scoreSum" double precision not null
  )`,
  `create table "callVerdicts" (
    "taskId" text primary key references tasks (id) on delete cascade,
    "callKind" text not null,
    likeness text not null,
    cwd text not null,
    input text not null,
    summary text not null,
    approved integer not null,
    "isSpent" integer not null,
    "createdAt" text not null
  )`,
  `create index verdicts_by_kind on "callVerdicts" ("callKind", "createdAt")`,
  `create table "ruleProposals" (
    "taskId" text primary key references tasks (id) on delete cascade,
    "callKind" text not null,
    likeness text not null
  )`,
  `create index proposals_by_kind on "ruleProposals" ("callKind")`,
  `alter table rules add column "callKind" text`,
  `alter table rules add column "argumentNames" text`,
  `alter table rules add column "suspendedAt" text`,
  `alter table rules add column "suspendedBy" text`,
];
