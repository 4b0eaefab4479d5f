// What stands between a model's "done" and the end of its turn.
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import { isConfined } from '../../identity/confinement.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changeChat, readChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { appendEntry, appendNotice, lastPosition } from '../chats/journal.ts';
import { finishTurn, stopTurn } from './lifecycle.ts';
import type { Turn } from './turn.ts';

export type Judgement = {
  /** Commits together with the judgement. */
  record?(tx: Transaction): Promise<void>;
} & (
  | { type: 'pass'; note?: string; isPending?: boolean }
  /** The model reads `text` and goes on. With `afresh`, it reads nothing earlier. */
  | { type: 'revise'; source: string; text: string; afresh?: boolean }
  | { type: 'fail'; text: string }
);

/** Both steps run again after a crash. */
export interface TurnCheck {
  /** Without this it is left out of a chat whose owner has no shell. */
  runsNothing?: true;
  appliesTo(setup: ChatSetup): boolean;
  /** Before the first model call that follows a message from the person. */
  begin?(turn: Turn, chat: ChatRow): Promise<void>;
  judge(turn: Turn, chat: ChatRow): Promise<Judgement>;
}

export function checksOf(turn: Turn, chat: ChatRow): TurnCheck[] {
  const setup = setupOf(chat);
  return turn.agent.checks.filter(
    (check) => check.appliesTo(setup) && (check.runsNothing || !isConfined(chat.cwd)),
  );
}

async function sendBack(
  tx: Transaction,
  chatId: string,
  { source, text, afresh }: Judgement & { type: 'revise' },
): Promise<void> {
  await appendEntry(tx, chatId, {
    role: 'system',
    parts: [{ type: 'follow_up', source, text }],
    summarizesThrough: afresh ? await lastPosition(tx.db, chatId) : null,
  });
  await changeChat(tx, chatId, { next: 'reply' });
}

/** Says whether the turn has ended. */
export async function runChecks(turn: Turn, chat: ChatRow): Promise<boolean> {
  for (const check of checksOf(turn, chat)) {
    const judgement = await check.judge(turn, chat);
    turn.live.setActivity(null);
    await turn.write(async (tx) => {
      await judgement.record?.(tx);
      if (judgement.type === 'revise') return sendBack(tx, chat.id, judgement);
      if (judgement.type === 'fail') {
        const ending = { kind: 'check_failed', text: judgement.text } as const;
        return stopTurn(tx, await readChatRow(tx.db, chat.id), undefined, ending);
      }
      const kind = judgement.isPending ? 'check_pending' : 'check_passed';
      if (judgement.note) await appendNotice(tx, chat.id, kind, judgement.note);
    });
    if (judgement.type === 'revise') turn.forgetHistory();
    if (judgement.type !== 'pass') return judgement.type === 'fail';
  }
  return turn.write((tx) => finishTurn(tx, chat.id));
}
