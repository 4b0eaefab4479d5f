// Only types that SQLite and PostgreSQL share: times are ISO 8601 text, which sorts.
export type Json = string;
export type Time = string;
export type Flag = 0 | 1;
