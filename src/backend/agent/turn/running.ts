// Which process runs a turn, and what it holds meanwhile.
import { setTimeout as sleep } from 'node:timers/promises';
import { inBackground } from '../../base/log.ts';
import type { Toolbox } from '../../extensions/toolbox.ts';
import { SYSTEM } from '../../identity/access.ts';
import {
  acquireLease,
  isHeld,
  LeaseLostError,
  releaseLease,
  stillHolds,
} from '../../store/leases.ts';
import type { Lease } from '../../store/leases.ts';
import type { Db } from '../../store/schema.ts';
import type { Agent } from '../agent.ts';
import { findChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { leaseKeyOf, TURN_ENDED } from './lifecycle.ts';
import type { Runner } from './lifecycle.ts';
import { drive } from './loop.ts';
import { Turn } from './turn.ts';

/** A holder's death makes no event, so it is looked for. */
const STAND_BY_MS = 500;

export interface TurnOptions {
  runner: Runner;
  /** Leaves the turn open in the journal, for another run to resume. */
  shutdown: AbortSignal;
  /** A client's own. Without it, the configured extensions are used. */
  toolbox?: Toolbox;
}

/** A client may take up any turn. A worker lacks a client's own servers. */
async function chatWithTurn(db: Db, chatId: string, runner: Runner): Promise<ChatRow | undefined> {
  const chat = await findChatRow(db, chatId);
  return chat?.runner === runner || chat?.runner === 'worker' ? chat : undefined;
}

function claim(
  { store }: Agent,
  chatId: string,
  runner: Runner,
): Promise<{ lease: Lease; chat: ChatRow } | undefined> {
  return store.write(SYSTEM, async (tx) => {
    const chat = await chatWithTurn(tx.db, chatId, runner);
    const lease = chat && (await acquireLease(tx, leaseKeyOf(chatId)));
    return lease && { lease, chat };
  });
}

async function runTurn(agent: Agent, chatId: string, options: TurnOptions): Promise<void> {
  const { store } = agent;
  const claimed = await claim(agent, chatId, options.runner);
  if (!claimed) return;
  const { lease, chat } = claimed;

  await using held = new AsyncDisposableStack();
  held.defer(async () => {
    if (!(await stillHolds(store.db, lease))) return;
    await store.insist(SYSTEM, (tx) => releaseLease(tx, lease));
  });
  const toolbox =
    options.toolbox ??
    held.use(agent.extensions.openToolbox({ cwd: chat.cwd, own: setupOf(chat) }));
  const over = held.adopt(new AbortController(), (controller) => controller.abort());
  const stopIfFenced = async (): Promise<void> => {
    if (!(await stillHolds(store.db, lease))) over.abort(new LeaseLostError(lease));
  };
  held.defer(
    store.events.on(({ type, entityId }) => {
      if (type === TURN_ENDED && entityId === chatId) inBackground('Stopping', stopIfFenced());
    }),
  );
  await stopIfFenced();

  const signal = AbortSignal.any([over.signal, options.shutdown]);
  const live = held.use(agent.live.open(chatId, signal));
  await drive(new Turn(agent, { chatId, lease, toolbox, live, signal }));
}

/** Runs the chat's open turn to its end. While another process runs it, stands by to take over. */
export async function seeTurnThrough(
  agent: Agent,
  chatId: string,
  options: TurnOptions,
): Promise<void> {
  const { db } = agent.store;
  while (!options.shutdown.aborted && (await chatWithTurn(db, chatId, options.runner))) {
    if (await isHeld(db, leaseKeyOf(chatId))) await sleep(STAND_BY_MS);
    else await runTurn(agent, chatId, options);
  }
}
