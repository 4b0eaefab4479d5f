import { messageOf } from '../../client/errors.ts';
import { sendMessage } from '../../client/generated/index.ts';
import { type Delivery, type Draft, MAX_MESSAGE_CHARS } from '../../contracts/chat.ts';
import { plural } from '../lib/format.ts';
import { type DraftKeeper, draftOf, isBlank } from './drafts.ts';
import type { Target } from './target.ts';

/** A send with no reply may have arrived, so its repeat carries the same id. */
let unconfirmed: { id: string; content: string } | undefined;
/** Messages go out one by one, to keep their order. */
let line: Promise<unknown> = Promise.resolve();
let isMakingChat = false;

export async function postMessage(
  chatId: string,
  { text, files }: Draft,
  delivery: Delivery,
): Promise<void> {
  const fileIds = files.map(({ id }) => id);
  const content = JSON.stringify([chatId, text, fileIds]);
  if (unconfirmed?.content !== content) unconfirmed = { id: crypto.randomUUID(), content };
  await sendMessage({ path: { chatId }, body: { id: unconfirmed.id, text, fileIds, delivery } });
  unconfirmed = undefined;
}

function obstacle(keeper: DraftKeeper): string | null {
  if (keeper.uploads.get().length > 0) return 'Not sent yet: a file is still being attached.';
  if (keeper.draft.get().text.length <= MAX_MESSAGE_CHARS) return null;
  return `A message takes ${plural(MAX_MESSAGE_CHARS, 'character')}. Attach this as a file.`;
}

export async function sendDraft(
  keeper: DraftKeeper,
  target: Target,
  delivery: Delivery,
): Promise<void> {
  keeper.error.set(obstacle(keeper));
  if (keeper.error.get() || isBlank(keeper.draft.get()) || isMakingChat) return;
  const draft = keeper.take();
  isMakingChat = target.chat === null;
  const sending = line.then(() => target.within((chatId) => postMessage(chatId, draft, delivery)));
  line = Promise.allSettled([sending]);
  try {
    const chatId = await sending;
    // What was typed while a new chat was being made belongs to that chat.
    const typedSince = keeper.draft.get();
    if (!target.chat && !isBlank(typedSince)) draftOf(chatId).change(typedSince);
    keeper.change(target.chat ? typedSince : { text: '', files: [] });
  } catch (error) {
    keeper.prepend(draft);
    keeper.error.set(`Not sent. ${messageOf(error)}`);
  } finally {
    isMakingChat = false;
  }
}
