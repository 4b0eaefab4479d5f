// Lets the model search the other chats of the person whose chat it is, and nobody else's.
import * as z from 'zod';
import type { Actor } from '../../../contracts/identity.ts';
import { invalid, notFound } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltIn } from '../../extensions/builtins/built-in.ts';
import { messageMentions } from '../../store/queries.ts';
import type { Store } from '../../store/store.ts';
import { findChatRow, titleOf } from '../chats/chat-records.ts';

const MAX_WORDS = 12;
const CANDIDATES_PER_WORD = 200;
const EXCERPT_CHARACTERS = 400;
const MESSAGE_CHARACTERS = 2000;
const SHOWN_AT_EACH_END = 3;

const Day = z.string().refine((text) => !Number.isNaN(Date.parse(text)), 'it must be an ISO date');
const Request = z.object({
  query: z.string().max(1000).optional().describe('Words and synonyms. Any of them may match.'),
  session_id: z.string().optional().describe("Gives that chat's first and last messages."),
  limit: z.int().min(1).max(50).optional(),
  after_date: Day.optional(),
  before_date: Day.optional(),
});
type Request = z.infer<typeof Request>;

function saidIn({ db }: Store, ownerId: string) {
  return db
    .selectFrom('messages')
    .innerJoin('chats', 'chats.id', 'messages.chatId')
    .select(['messages.id', 'chatId', 'title', 'role', 'searchText', 'messages.createdAt'])
    .where('ownerId', '=', ownerId)
    .where('hidden', '=', 0)
    .where('role', '!=', 'system')
    .where('searchText', '!=', '');
}

function excerpt(whole: string, word: string): string {
  const text = oneLine(whole);
  const from = Math.max(0, text.toLowerCase().indexOf(word) - EXCERPT_CHARACTERS / 4);
  return shorten(`${from > 0 ? '…' : ''}${text.slice(from)}`, EXCERPT_CHARACTERS).toWellFormed();
}

/** The messages that have the most of the words come first, and among them the latest. */
async function search(store: Store, ownerId: string, request: Request, ownChatId = '') {
  const { query = '', limit = 10, after_date, before_date } = request;
  const words = new Set(
    query
      .toLowerCase()
      .match(/[^\s,;"]+/g)
      ?.slice(0, MAX_WORDS),
  );
  if (words.size === 0) throw invalid('query', 'Give a query or a session_id.');
  let said = saidIn(store, ownerId)
    .where('chatId', '!=', ownChatId)
    .orderBy('messages.createdAt', 'desc')
    .limit(CANDIDATES_PER_WORD);
  if (after_date) said = said.where('messages.createdAt', '>=', new Date(after_date).toJSON());
  if (before_date) said = said.where('messages.createdAt', '<=', new Date(before_date).toJSON());

  const hits = [];
  for (const word of words) {
    const rows = await said.where(messageMentions(store.kind, word)).execute();
    hits.push(...rows.map((row) => ({ ...row, word })));
  }
  const counted = Array.from(Map.groupBy(hits, ({ id }) => id).values(), (same) =>
    same.slice(0, 1).map((hit) => {
      const text = hit.searchText.toLowerCase();
      const had = [...words].filter((word) => text.includes(word)).length;
      return { ...hit, count: Math.max(had, same.length) };
    }),
  ).flat();
  const best = counted
    .sort((one, other) => other.count - one.count || other.createdAt.localeCompare(one.createdAt))
    .slice(0, limit);
  const sections = Array.from(
    Map.groupBy(best, ({ chatId }) => chatId),
    ([chatId, found]) => {
      const lines = found.map(
        (hit) => `${hit.createdAt.slice(0, 10)} ${hit.role}: ${excerpt(hit.searchText, hit.word)}`,
      );
      return [`## ${found[0]?.title ?? 'Untitled'} (session_id ${chatId})`, ...lines].join('\n');
    },
  );
  return sections.join('\n\n') || '[No other chat has any of these words.]';
}

async function ends(store: Store, ownerId: string, chatId: string): Promise<string> {
  const chat = await findChatRow(store.db, chatId);
  if (chat?.ownerId !== ownerId || chat.hidden) throw notFound('chat', chatId);
  const said = saidIn(store, ownerId).where('chatId', '=', chatId);
  const first = await said.orderBy('position').limit(SHOWN_AT_EACH_END).execute();
  const latest = await said
    .orderBy('position', 'desc')
    .limit(SHOWN_AT_EACH_END + 1)
    .execute();
  const later = latest.filter(({ id }) => !first.some((row) => row.id === id)).reverse();
  const line = ({ role, searchText }: (typeof first)[number]): string =>
    `${role}: ${shorten(searchText, MESSAGE_CHARACTERS)}`;
  const last = later.slice(-SHOWN_AT_EACH_END);
  return [
    `## ${titleOf(chat)} (${chat.createdAt.slice(0, 10)}, in ${chat.cwd})`,
    ...first.map(line),
    ...(later.length > last.length ? ['[…]'] : []),
    ...last.map(line),
  ].join('\n\n');
}

export function chatRecallBuiltIn(store: () => Store, client?: Actor): BuiltIn {
  const recall = defineTool(Request, {
    name: 'chatrecall',
    title: 'Search earlier chats',
    description: "Searches the person's earlier chats, when they refer to something said there.",
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run(request, { personId, chat }) {
      const ownerId = client?.id ?? personId ?? '';
      if (request.session_id) return textResult(await ends(store(), ownerId, request.session_id));
      return textResult(await search(store(), ownerId, request, chat?.chatId));
    },
  });
  return { instructions: '', bareNames: false, tools: [recall] };
}
