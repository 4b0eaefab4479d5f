// A chat's runs. One lasts until its work is accepted, so that asking again cannot launder a change.
import { realpathSync } from 'node:fs';
import type { Verification } from '../../contracts/acceptance.ts';
import type { Usage } from '../../contracts/chat.ts';
import { changeChat, readChatRow, setupOf } from '../agent/chats/chat-records.ts';
import type { ChatRow } from '../agent/chats/chat-records.ts';
import type { Judgement } from '../agent/turn/checks.ts';
import type { Turn } from '../agent/turn/turn.ts';
import { withdraw } from '../decisions/asking.ts';
import { DEFAULT_TIMEOUT_SECONDS } from '../extensions/config/spec.ts';
import type { Children } from '../extensions/process/children.ts';
import { SYSTEM } from '../identity/access.ts';
import { actorOf } from '../identity/users.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { writeEvidence } from './evidence.ts';
import { failureReport, judged, saveVerdict, verdictText } from './gate.ts';
import { definitionOfDone, loadProfile } from './profile.ts';
import type { Profile } from './profile.ts';
import { decided, isUnderWay, latestRunOfChat, logged, readRun, saveRun } from './run-records.ts';
import type { Run } from './run-records.ts';
import * as runs from './runs.ts';
import { selectTier } from './tiers.ts';
import type { Site } from './workspace/git.ts';

const SOURCE = 'Verification';

function siteOf({ agent, signal }: Turn, { cwd }: ChatRow, children: Children): Site {
  const { paths } = agent.config;
  return { cwd, paths, children, signal, variables: {}, timeout: DEFAULT_TIMEOUT_SECONDS };
}

async function lastSaidBy(
  db: Db,
  chatId: string,
  role: 'user' | 'assistant',
): Promise<{ id: string; text: string }> {
  const last = await db
    .selectFrom('messages')
    .select(['id', 'searchText as text'])
    .where('chatId', '=', chatId)
    .where('role', '=', role)
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  return last ?? { id: '', text: '' };
}

/** The run whose changes are still to be answered for. Choosing a profile anew lets it go. */
async function owedRun(db: Db, chat: ChatRow, { since }: Verification): Promise<Run | undefined> {
  const run = await latestRunOfChat(db, chat.id);
  const isCurrent = run && run.createdAt >= since && run.cwd === realpathSync(chat.cwd);
  return isCurrent && run.status !== 'accepted' ? run : undefined;
}

function profileFor(site: Site, chat: ChatRow, verify: Verification): Profile {
  const profile = loadProfile(verify.profile, site, verify.testCommand);
  // A person who is there may only have asked a question.
  if (chat.origin === 'app' || chat.origin === 'acp') profile.rules.require_changes = false;
  return profile;
}

async function brief(tx: Transaction, { chatId, profile }: Run): Promise<void> {
  const chat = await readChatRow(tx.db, chatId ?? '');
  const setup = setupOf(chat);
  const verify = { ...setup.verify, brief: definitionOfDone(profile) };
  await changeChat(tx, chat.id, { setup: JSON.stringify({ ...setup, verify }) });
}

/** Gives nothing if the person has settled it meanwhile. */
function reopen(turn: Turn, runId: string, said: { id: string; text: string }) {
  return turn.write(async (tx): Promise<Run | undefined> => {
    const run = await readRun(tx.db, runId);
    if (run.status === 'accepted' || run.status === 'failed') return undefined;
    if (run.taskId) await withdraw(tx, run.taskId, 'Its chat went on.');
    const more = said.id === run.messageId ? '' : `\n\n${said.text}`;
    return saveRun(tx, {
      ...logged(run, 'continued'),
      task: run.task + more,
      prompt: run.prompt + more,
      messageId: said.id,
      status: 'open',
      taskId: null,
      revisions: 0,
    });
  });
}

export async function beginRun(turn: Turn, chat: ChatRow, children: Children): Promise<void> {
  const { db } = turn.agent.store;
  const { verify } = setupOf(chat);
  if (!verify) return;
  const said = await lastSaidBy(db, chat.id, 'user');
  const earlier = await owedRun(db, chat, verify);
  const reopened = earlier && (await reopen(turn, earlier.id, said));
  if (reopened) return writeEvidence(reopened);

  turn.live.setActivity('Noting the files as they are');
  const failed = await owedRun(db, chat, verify);
  const site = siteOf(turn, chat, children);
  const run = runs.draftRun(site, {
    ownerId: chat.ownerId,
    chatId: chat.id,
    task: said.text,
    host: 'goosefactory',
    recipe: verify.recipe,
    risk: verify.risk,
    folder: verify.evidenceFolder,
    profile: failed?.profile ?? profileFor(site, chat, verify),
  });
  const history = await runs.listRuns(db, await actorOf(db, chat.ownerId));
  Object.assign(run, {
    messageId: said.id,
    selection: selectTier(site.paths, run, history),
    byProducts: failed?.byProducts,
    costBeforeUsd: costOf(chat),
  });
  const baseline = await (failed
    ? runs.readBaseline(db, failed.id)
    : runs.baselineFor(db, site, run));
  await turn.write(async (tx) => {
    const before = await latestRunOfChat(tx.db, chat.id);
    if (before) await tx.db.deleteFrom('runBaselines').where('runId', '=', before.id).execute();
    await runs.insertRun(tx, run, baseline);
    await brief(tx, run);
  });
  writeEvidence(run);
}

function costOf(chat: ChatRow): number | undefined {
  return (JSON.parse(chat.usage) as Usage).costUsd ?? undefined;
}

export async function judgeRun(turn: Turn, chat: ChatRow, children: Children): Promise<Judgement> {
  const { store, config } = turn.agent;
  const open = await latestRunOfChat(store.db, chat.id);
  if (!open || !isUnderWay(open)) return { type: 'pass' };
  const cost = costOf(chat);
  const execution = {
    text: (await lastSaidBy(store.db, chat.id, 'assistant')).text,
    source: 'goosefactory',
    model: `${chat.provider}/${chat.model}`,
    costUsd: cost && cost - (open.costBeforeUsd ?? 0),
  };
  const variables = runs.variablesFor(open.profile, config.env);
  const checked = await runs.validated(
    store.db,
    { ...siteOf(turn, chat, children), variables },
    { ...logged(open, 'executed'), execution },
    (activity) => turn.live.setActivity(activity),
  );
  const run = judged(checked, checked.validation);
  const record = async (tx: Transaction): Promise<void> =>
    writeEvidence(await saveVerdict(tx, run));
  if (run.status === 'failed') return { type: 'fail', text: verdictText(run), record };
  if (run.status === 'revision_required') {
    const advice = 'Fix the cause, and undo any change that is not allowed.';
    const text = `This is not accepted yet. ${advice}\n\n${failureReport(checked.validation)}`;
    return { type: 'revise', source: SOURCE, text, record };
  }
  const isPending = run.status === 'review_required';
  return { type: 'pass', note: verdictText(run), isPending, record };
}

/** For a command that is about to exit: a run that never reached the gate has failed. */
export async function closeRunOfChat(
  store: Store,
  chatId: string,
  reason: string,
): Promise<Run | undefined> {
  const run = await store.write(SYSTEM, async (tx) => {
    const latest = await latestRunOfChat(tx.db, chatId);
    if (!latest || !isUnderWay(latest)) return latest;
    const ending = { outcome: 'failed', by: 'gate' } as const;
    return saveRun(tx, decided(latest, { ...ending, reasons: [reason], causes: ['unfinished'] }));
  });
  if (run) writeEvidence(run);
  return run;
}
