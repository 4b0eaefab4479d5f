// Keeps the config files of a team's nodes the same. The database has the copy that counts.
import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../base/files.ts';
import { inBackground, log } from '../base/log.ts';
import { decodeText } from '../base/text.ts';
import type { Paths } from '../config/paths.ts';
import { putOnShelf, readShelf, SHELF_CHANGED } from './sealed.ts';
import type { Store } from './store.ts';
import { SYSTEM } from './system.ts';
import type { TeamKey } from './team-key.ts';

const SHARED = [
  '{config,permission}.yaml',
  '{.goosehints,.gooseignore,AGENTS.md}',
  'custom_providers/*.json',
  'recipes/**/*.{yaml,json,md}',
];
const LOOK_EVERY_MS = 1000;

export function readSharedFiles(folder: string): Map<string, string> {
  const names = globSync(SHARED, { cwd: folder }).map((name) => name.replaceAll('\\', '/'));
  return new Map(
    names.flatMap((name) => {
      const text = decodeText(readFileSync(join(folder, name)));
      return text === null ? [] : [[name, text]];
    }),
  );
}

function hashOf(text: string | undefined): string | undefined {
  return text === undefined ? undefined : createHash('sha256').update(text).digest('hex');
}

export async function shareConfig(
  store: Store,
  key: TeamKey,
  paths: Paths,
): Promise<AsyncDisposable> {
  /** Each file's hash when it was last the same on both sides, which tells who has changed it. */
  const recordPath = join(paths.data, `shared-config-${hashOf(store.place)?.slice(0, 12)}.json`);
  const readRecord = (): Record<string, string | undefined> =>
    existsSync(recordPath) ? JSON.parse(readFileSync(recordPath, 'utf8')) : {};

  async function reconcile(hasNews: boolean): Promise<void> {
    const record = readRecord();
    const isUnchanged = ([name, text]: [string, string]): boolean => record[name] === hashOf(text);
    const before = [...readSharedFiles(paths.config)];
    if (!hasNews && before.length === Object.keys(record).length && before.every(isUnchanged))
      return;

    const theirs = await readShelf(store.db, key, 'config');
    const ours = readSharedFiles(paths.config);
    const changes = new Map<string, string | undefined>();
    for (const name of new Set([...ours.keys(), ...theirs.keys(), ...Object.keys(record)])) {
      const [own, shared, path] = [ours.get(name), theirs.get(name), join(paths.config, name)];
      const isOurEdit = own !== shared && hashOf(shared) === record[name];
      if (isOurEdit) changes.set(name, own);
      else if (own !== shared) {
        if (own !== undefined && hashOf(own) !== record[name]) {
          renameSync(path, `${path}.replaced`);
          log.warn(
            `The team's ${name} has taken the place of this node's, which is now ${path}.replaced`,
          );
        }
        if (shared === undefined) rmSync(path, { force: true });
        else writeFileAtomically(path, shared);
      }
      record[name] = hashOf(isOurEdit ? own : shared);
    }
    for (const [name, text] of changes) {
      await store.write(SYSTEM, (tx) => putOnShelf(tx, key, { shelf: 'config', name }, text));
    }
    writeFileAtomically(recordPath, JSON.stringify(record));
  }

  let line = reconcile(true);
  await line;
  const queue = (hasNews: boolean): Promise<void> => {
    const next = (): Promise<void> => reconcile(hasNews);
    return (line = line.then(next, () => reconcile(true)));
  };
  const look = (hasNews: boolean): void => inBackground('Sharing the config', queue(hasNews));
  const timer = setInterval(() => look(false), LOOK_EVERY_MS);
  const stop = store.events.on(
    ({ type, entityId }) => type === SHELF_CHANGED && entityId === 'config' && look(true),
  );
  return {
    async [Symbol.asyncDispose]() {
      clearInterval(timer);
      stop();
      await queue(false);
    },
  };
}
