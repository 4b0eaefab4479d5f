// Reads Goose's `sessions.db`. Even a reader would write beside it, so a copy is opened.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { messageOf } from '../../../base/errors.ts';
import { unreadable } from '../../../config/documents.ts';
import { chatFrom, jsonOrNothing } from './format.ts';
import type { GooseChat } from './format.ts';

/** The latest messages are often in the log alone. */
const SUFFIXES = ['', '-wal'];
const MAX_TRIES = 5;

type Row = Record<string, unknown>;

function copySteadily(path: string, target: string): void {
  const stamps = (): (string | undefined)[] =>
    SUFFIXES.map((suffix) => {
      const stats = statSync(path + suffix, { throwIfNoEntry: false });
      return stats && `${stats.size}:${stats.mtimeMs}`;
    });
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const before = stamps();
    for (const [index, suffix] of SUFFIXES.entries()) {
      rmSync(target + suffix, { force: true });
      if (before[index]) copyFileSync(path + suffix, target + suffix);
    }
    if (String(stamps()) === String(before)) return;
  }
  throw new Error('Goose is writing to it; try again when it is idle');
}

function messageOfRow(row: Row): object {
  return {
    id: row.message_id,
    role: row.role,
    created: row.created_timestamp,
    content: jsonOrNothing(row.content_json),
    metadata: jsonOrNothing(row.metadata_json),
  };
}

/** One at a time, since a history can be large. Older formats lack columns, so all are taken. */
export function* chatsInDatabase(path: string, cache: string): Generator<GooseChat> {
  mkdirSync(cache, { recursive: true });
  using held = new DisposableStack();
  const folder = mkdtempSync(join(cache, 'import-'));
  held.defer(() => rmSync(folder, { recursive: true, force: true }));
  try {
    copySteadily(path, join(folder, 'sessions.db'));
    const db = held.use(new DatabaseSync(join(folder, 'sessions.db')));
    const messages = db.prepare(
      'select * from messages where session_id = ? order by created_timestamp, id',
    );
    for (const row of db.prepare('select * from sessions order by created_at, id').all()) {
      const model_config = jsonOrNothing(row.model_config_json);
      const session = { ...row, model_config, recipe: jsonOrNothing(row.recipe_json) };
      yield chatFrom(session, messages.all(String(row.id)).map(messageOfRow));
    }
  } catch (error) {
    throw unreadable(path, messageOf(error));
  }
}
