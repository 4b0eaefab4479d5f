// A builder is an ordinary chat with no tools: all that it can do is answer, and we check the answer.
import { findChatRow } from '../../agent/chats/chat-records.ts';
import { insertChat } from '../../agent/chats/chats.ts';
import { readMessages, textOf } from '../../agent/chats/journal.ts';
import { readDefaults } from '../../agent/settings.ts';
import { deliver, openTurn } from '../../agent/turn/lifecycle.ts';
import { AppError } from '../../base/errors.ts';
import { fixedFolderOf } from '../../identity/confinement.ts';
import { actorOf } from '../../identity/users.ts';
import { BUILDS, lessonsAsText, lessonsInForce } from '../../learning/lessons/records.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import { Refused } from '../generating/generate.ts';
import { changePipeline } from '../pipelines/records.ts';
import type { StageRun } from '../stages/stage-run.ts';

const MAX_ATTEMPTS = 3;

interface Consultation<Value> {
  title: string;
  prompt(): Promise<string>;
  /** Throws `Refused` with what the model should mend. */
  accept(document: string): Promise<Value>;
}

/** The model did not give what was asked. */
export class BuilderFailed extends AppError {
  constructor(message: string) {
    super('SERVICE_UNAVAILABLE', message);
  }
}

export function mayUseModel({ factory, row }: StageRun): boolean {
  const { provider, model } = readDefaults(factory.config);
  return row.config.useModel !== false && Boolean(provider && model);
}

async function say(tx: Transaction, chatId: string, text: string): Promise<void> {
  await deliver(tx, chatId, [{ id: newId(), text, files: [] }]);
  await openTurn(tx, chatId, 'worker', 'reply');
}

/** One for each visit of a stage, so that a stage that is cut off takes up the same chat. */
async function chatFor<Value>(
  run: StageRun,
  { title, prompt }: Consultation<Value>,
): Promise<string> {
  const { store, config } = run.factory;
  const place = { pipelineId: run.row.id, purpose: `${run.row.currentStage} ${run.row.visit}` };
  const known = await store.db
    .selectFrom('pipelineChats')
    .select('chatId')
    .where((where) => where.and(place))
    .executeTakeFirst();
  if (known) return known.chatId;
  const lessons = lessonsAsText(await lessonsInForce(store.db, BUILDS));
  const text = [lessons, await prompt()].filter(Boolean).join('\n\n');
  const { provider, model } = readDefaults(config);
  return run.write(async (tx, row) => {
    const seed = {
      title,
      provider,
      model,
      cwd: fixedFolderOf(config.paths, await actorOf(tx.db, row.createdBy)) ?? config.paths.home,
      mode: 'chat',
      origin: 'factory',
    } as const;
    const chatId = await insertChat(tx, { ...seed, ownerId: row.createdBy });
    await tx.db
      .insertInto('pipelineChats')
      .values({ ...place, chatId })
      .execute();
    await say(tx, chatId, text);
    await changePipeline(tx, row.id);
    return chatId;
  });
}

function documentIn(reply: string): string {
  const blocks = Array.from(
    reply.matchAll(/^(`{3,})[\w ]*\r?\n([^]*?)^\1[ \t]*$/gm),
    ([, , body = '']) => body,
  );
  const last = blocks.at(-1);
  if (last === undefined) throw new Refused('The reply has no code block.');
  return last;
}

export async function consult<Value>(
  run: StageRun,
  consultation: Consultation<Value>,
): Promise<Value> {
  const { db, events } = run.factory.store;
  const chatId = await chatFor(run, consultation);
  run.log(`Asked the model, in the chat "${consultation.title}".`);
  for (;;) {
    await events.waitUntil(
      chatId,
      async () => ((await findChatRow(db, chatId))?.runner ? undefined : true),
      run.signal,
    );
    const messages = await readMessages(db, chatId, {});
    const last = messages.at(-1);
    if (last?.role !== 'assistant') {
      const cause =
        last?.parts.find((part) => part.type === 'notice')?.text ?? 'Its chat was deleted.';
      throw new BuilderFailed(`The model gave no answer. ${cause}`);
    }
    try {
      return await consultation.accept(documentIn(textOf(last.parts)));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const attempts = messages.filter(({ role }) => role === 'assistant').length;
      run.log(`Attempt ${attempts} was refused: ${error.message}`);
      if (attempts >= MAX_ATTEMPTS)
        throw new BuilderFailed(`The model failed ${attempts} times. ${error.message}`);
      await run.write((tx) =>
        say(
          tx,
          chatId,
          `That was refused:\n\n${error.message}\n\nSend the whole of it again, mended, in one code block.`,
        ),
      );
    }
  }
}
