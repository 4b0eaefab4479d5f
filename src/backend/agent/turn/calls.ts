// Takes each call from where the journal has it to its result.
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool, ToolResult } from '../../../contracts/tool.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import type { Transaction } from '../../store/transaction.ts';
import {
  changeCall,
  errorResult,
  findCall,
  finishCall,
  textResult,
} from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { changeChat, readChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { foldersEntered } from '../context/hints.ts';
import { fitResult } from '../context/results.ts';
import { readSavedText } from '../context/saved-text.ts';
import { resultBudget } from '../context/tokens.ts';
import { FINAL_OUTPUT, isOwnTool, READ_SAVED_TEXT } from '../tools/own-tools.ts';
import { searchTools } from '../tools/search.ts';
import { TURN_ENDED } from './lifecycle.ts';
import { callNested } from './nested-calls.ts';
import { askAboutInterruption, elicit, sample, withdrawQuestionsOf } from './questions.ts';
import type { Turn } from './turn.ts';

const MAX_LOADED_TOOLS = 100;

/** What the calls of one step share. */
interface Step {
  turn: Turn;
  chat: ChatRow;
  resultTokens: number;
}

interface Outcome {
  result: ToolResult;
  loadsTools?: string[];
}

async function runOwnTool(step: Step, toolId: string, input: JsonObject): Promise<Outcome> {
  const { turn, chat } = step;
  if (toolId === FINAL_OUTPUT) return { result: textResult('The answer is accepted.') };
  if (toolId === READ_SAVED_TEXT.id) {
    const wanted = input as { id: string; offset?: number; find?: string };
    const text = await readSavedText(turn.agent.store.db, chat.id, wanted, step.resultTokens);
    const missing = `This chat has no saved text with the id ${wanted.id}.`;
    return { result: text === undefined ? errorResult(missing) : textResult(text) };
  }
  const model = await turn.openModel(chat);
  const { deferred } = turn.catalog(chat, await turn.inventory(chat), model);
  const { toolIds, text } = await searchTools(deferred, String(input.query));
  return { result: textResult(text), loadsTools: toolIds };
}

/** The best match goes last, where it is the last to make way for others. */
async function loadTools(tx: Transaction, chatId: string, toolIds: string[]): Promise<void> {
  const earlier = JSON.parse((await readChatRow(tx.db, chatId)).loadedTools) as string[];
  const loaded = [...earlier.filter((id) => !toolIds.includes(id)), ...toolIds.toReversed()];
  await changeChat(tx, chatId, { loadedTools: JSON.stringify(loaded.slice(-MAX_LOADED_TOOLS)) });
}

async function joinHints(tx: Transaction, chatId: string, folders: string[]): Promise<void> {
  const setup = setupOf(await readChatRow(tx.db, chatId));
  const hintFolders = [...new Set([...(setup.hintFolders ?? []), ...folders])];
  if (hintFolders.length === setup.hintFolders?.length) return;
  await changeChat(tx, chatId, { setup: JSON.stringify({ ...setup, hintFolders }) });
}

/** A subagent's chat is over with its turn. */
function whenChatEnds({ turn, chat }: Step, listener: () => void): Unsubscribe {
  const last = chat.parentId ? [TURN_ENDED, 'chat.deleted'] : ['chat.deleted'];
  return turn.agent.store.events.onAbout(chat.id, ({ type }) => {
    if (last.includes(type)) listener();
  });
}

async function execute(step: Step, call: CallRow, tool: Tool | undefined): Promise<void> {
  const { turn, chat } = step;
  const input = JSON.parse(call.arguments) as JsonObject;
  let hasAsked = false;
  const asking = <Answer>(question: Promise<Answer>): Promise<Answer> => {
    hasAsked = true;
    return question;
  };
  const { result, loadsTools }: Outcome = tool
    ? {
        result: await turn.toolbox.call(tool, input, {
          personId: chat.ownerId,
          chat: {
            chatId: chat.id,
            callId: call.id,
            turnSignal: turn.signal,
            whenEnded: (listener) => whenChatEnds(step, listener),
            tools: async () => (await turn.inventory(await turn.readChat())).tools,
            callTool: (toolId, given) =>
              callNested(turn, call, { toolId, input: given }, settleCalls),
          },
          signal: turn.signal,
          onProgress: (progress) => turn.live.addProgress(call.id, progress),
          elicit: (request, signal) => asking(elicit(turn, call, request, signal)),
          sample: (request, signal) => asking(sample(turn, call, request, signal)),
        }),
      }
    : await runOwnTool(step, call.toolId, input);

  turn.live.endCall(call.id);
  const concern = tool && (await (await turn.screening())?.screenResult(turn, result));
  const entered = foldersEntered(turn.agent.config, chat.cwd, input);
  await turn.write(async (tx) => {
    if (entered.length > 0) await joinHints(tx, chat.id, entered);
    if (concern) await changeCall(tx, call, { concern });
    // No model reads what an app or code asked for.
    const tokens = call.origin === 'app' || call.origin === 'code' ? Infinity : step.resultTokens;
    const fitted = await fitResult(tx, chat, result, tokens);
    await finishCall(tx, call, result.isError ? 'failed' : 'succeeded', fitted.result, fitted.file);
    if (loadsTools?.length) await loadTools(tx, chat.id, loadsTools);
    if (hasAsked) await withdrawQuestionsOf(tx, call, 'Its call has ended.');
  });
}

/** Much can change while a call waits, so its tool and its permission are looked at again. */
async function start(step: Step, call: CallRow): Promise<void> {
  const { turn } = step;
  const { tools, failures } = await turn.inventory(step.chat);
  const tool = tools.find(({ id }) => id === call.toolId);
  const denial = turn.agent.permissions.denial(call.toolId);
  if (denial) return turn.write((tx) => finishCall(tx, call, 'rejected', errorResult(denial)));
  if (!tool && !isOwnTool({ id: call.toolId, extension: call.extension })) {
    const cause = failures.find(({ extension }) => extension === call.extension)?.message ?? '';
    const text = `${call.toolId} is not available any more, so it was not run. ${cause}`.trim();
    return turn.write((tx) => finishCall(tx, call, 'failed', errorResult(text)));
  }
  await turn.write((tx) => changeCall(tx, call, { status: 'running', startedAt: tx.now }));
  await execute(step, call, tool);
}

/** The call was running in a process that has since died. */
function recover({ turn }: Step, call: CallRow): Promise<void> {
  return turn.write(async (tx) => {
    await withdrawQuestionsOf(tx, call, 'GooseFactory stopped while its call ran.');
    if (call.repeatable) await changeCall(tx, call, { status: 'ready' });
    else await askAboutInterruption(tx, call);
  });
}

async function settle(step: Step, call: CallRow): Promise<void> {
  const { agent, signal } = step.turn;
  if (call.status === 'running') await recover(step, call);
  const answered = async (): Promise<CallRow | null | undefined> => {
    const now = await findCall(agent.store.db, call.id);
    // It went with its message.
    if (!now) return null;
    return now.status === 'ready' || now.finishedAt ? now : undefined;
  };
  const cleared = await agent.store.events.waitUntil(call.chatId, answered, signal);
  if (cleared?.status === 'ready') await start(step, cleared);
}

/**
 * Runs the calls side by side, each as soon as it may. `justStarted` has the tools of calls that
 * this process has recorded as running; any other running call was cut off.
 */
export async function settleCalls(
  turn: Turn,
  calls: CallRow[],
  justStarted: ReadonlyMap<string, Tool> = new Map(),
): Promise<void> {
  const open = calls.filter(({ finishedAt }) => finishedAt === null);
  if (open.length === 0) return;
  const chat = await turn.readChat();
  const step = { turn, chat, resultTokens: resultBudget(turn.budget(chat), calls.length) };
  await Promise.all(
    open.map((call) => {
      const tool = justStarted.get(call.id);
      return tool ? execute(step, call, isOwnTool(tool) ? undefined : tool) : settle(step, call);
    }),
  );
}
