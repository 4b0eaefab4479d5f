import type { Draft } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { requireChatting } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';

export async function getDraft(store: Store, actor: Actor, key: string): Promise<Draft> {
  requireChatting(actor);
  const row = await store.db
    .selectFrom('drafts')
    .select('draft')
    .where((where) => where.and({ ownerId: actor.id, key }))
    .executeTakeFirst();
  return row ? (JSON.parse(row.draft) as Draft) : { text: '', files: [] };
}

export async function saveDraft(
  store: Store,
  actor: Actor,
  key: string,
  draft: Draft,
): Promise<void> {
  requireChatting(actor);
  const place = { ownerId: actor.id, key };
  await store.write(actor, async ({ db }) => {
    await db
      .deleteFrom('drafts')
      .where((where) => where.and(place))
      .execute();
    if (draft.text === '' && draft.files.length === 0) return;
    await db
      .insertInto('drafts')
      .values({ ...place, draft: JSON.stringify(draft) })
      .execute();
  });
}
