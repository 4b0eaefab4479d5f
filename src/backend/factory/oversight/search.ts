import type { Actor, Scope } from '../../../contracts/identity.ts';
import { listTasks } from '../../decisions/listing.ts';
import { visibleTo } from '../../identity/visibility.ts';
import { contains } from '../../store/queries.ts';
import type { Store } from '../../store/store.ts';
import { listPipelines } from '../pipelines/pipelines.ts';

export const ENTITY_TYPES = ['pipeline', 'task', 'asset', 'audit'] as const;
type EntityType = (typeof ENTITY_TYPES)[number];

export interface Found {
  type: EntityType;
  id: string;
  title: string;
  pipelineId: string | null;
}

interface Search {
  store: Store;
  actor: Actor;
  words: string[];
  limit: number;
}

const SOURCES: Record<EntityType, [Scope, (search: Search) => Promise<Omit<Found, 'type'>[]>]> = {
  pipeline: [
    'pipelines:read',
    async ({ store, actor, words, limit }) => {
      const { items } = await listPipelines(store, actor, {
        search: words.join(' '),
        page: 1,
        limit,
      });
      return items.map(({ id, name, currentStage, status }) => ({
        id,
        title: `${name} (${currentStage}, ${status})`,
        pipelineId: id,
      }));
    },
  ],
  task: [
    'tasks:read',
    async ({ store, actor, words, limit }) => {
      const { items } = await listTasks(store, actor, { search: words.join(' '), page: 1, limit });
      return items.map(({ id, title, decision, status, pipelineId }) => ({
        id,
        title: `${title} (${decision ?? status})`,
        pipelineId,
      }));
    },
  ],
  asset: [
    'assets:read',
    ({ store, words, limit }) =>
      store.db
        .selectFrom('assets')
        .innerJoin('pipelines', 'pipelines.id', 'pipelineId')
        .select(['assets.id', 'assets.name as title', 'pipelineId'])
        .where('isLatest', '=', 1)
        .where(({ and, or }) =>
          and(
            words.map((word) =>
              or(['assets.name', 'type', 'pipelines.name'].map((column) => contains(column, word))),
            ),
          ),
        )
        .orderBy('assets.id', 'desc')
        .limit(limit)
        .execute(),
  ],
  audit: [
    'audit:read',
    async ({ store, actor, words, limit }) => {
      const rows = await store.db
        .selectFrom('events')
        .select(['seq', 'action', 'actorName', 'createdAt', 'pipelineId'])
        .where('action', 'is not', null)
        .where(visibleTo(actor))
        .where(({ and, or }) =>
          and(
            words.map((word) =>
              or(['action', 'actorName', 'audit'].map((column) => contains(column, word))),
            ),
          ),
        )
        .orderBy('seq', 'desc')
        .limit(limit)
        .execute();
      return rows.map(({ seq, action, actorName, createdAt, pipelineId }) => ({
        id: String(seq),
        title: `${action} by ${actorName} at ${createdAt}`,
        pipelineId,
      }));
    },
  ],
};

/** Every word must match. The types take turns, and those that the actor may not read are left out. */
export async function searchFactory(
  store: Store,
  actor: Actor,
  query: string,
  types: readonly EntityType[],
  limit: number,
): Promise<Found[]> {
  const search = { store, actor, limit, words: query.split(/\s+/).filter(Boolean) };
  const ranked: { rank: number; found: Found }[] = [];
  for (const type of new Set(types)) {
    const [scope, find] = SOURCES[type];
    if (!actor.scopes.includes(scope)) continue;
    ranked.push(...(await find(search)).map((each, rank) => ({ rank, found: { type, ...each } })));
  }
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, limit)
    .map(({ found }) => found);
}
