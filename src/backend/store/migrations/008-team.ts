export const team: string[] = [
  `create table sealed (
    shelf text not null,
    name text not null,
    value text not null,
    primary key (shelf, name)
  )`,
  `alter table blobs add column bucket text`,
  `alter table assets add column "storageBucket" text`,
];
