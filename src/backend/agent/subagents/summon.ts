import * as z from 'zod';
import { JsonObject } from '../../../contracts/common.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { inBackground } from '../../base/log.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { chatOf, defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltIn, BuiltInTool, Run } from '../../extensions/builtins/built-in.ts';
import { keyOf } from '../../extensions/config/spec.ts';
import { SYSTEM } from '../../identity/access.ts';
import type { Agent } from '../agent.ts';
import { readChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { stopSubagents } from '../turn/lifecycle.ts';
import { reportOf, seeSubagentThrough, startSubagent, subagentsOf } from './subagents.ts';
import type { Assignment } from './subagents.ts';

const MAX_TITLE = 60;

const Delegation = z.object({
  instructions: z.string().optional().describe('The whole task. It sees nothing of this chat.'),
  source: z.string().optional().describe('A recipe or sub-recipe to run.'),
  parameters: JsonObject.optional().describe("The recipe's."),
  context: z.string().optional(),
  extensions: z.array(z.string()).optional().describe('By default all of yours.'),
  provider: z.string().optional(),
  model: z.string().optional(),
  temperature: z.number().optional(),
  max_turns: z.number().int().min(1).optional(),
  working_dir: z.string().optional(),
  async: z.boolean().optional().describe('Gives an id at once, for `load`.'),
});
type Delegation = z.infer<typeof Delegation>;

const recipes = () => import('../recipes/delegation.ts');

async function requireOwn(run: Run, wanted: string[]): Promise<void> {
  const own = new Set((await chatOf(run).tools()).map(({ extension }) => extension));
  const foreign = wanted.find((name) => !own.has(keyOf(name)));
  if (foreign === undefined) return;
  throw invalid('extensions', `You have no extension ${foreign}. Yours: ${[...own].join(', ')}.`);
}

async function assignmentOf(
  agent: Agent,
  parent: ChatRow,
  input: Delegation,
  run: Run,
): Promise<Assignment> {
  const { instructions, source, parameters, context, extensions } = input;
  if (!source && !instructions?.trim())
    throw invalid('instructions', 'Give instructions or a source.');
  const recipe = source
    ? await (await recipes()).recipeForSubagent(agent, parent, source, parameters, run.confirm)
    : undefined;
  if (extensions && !recipe?.setup.extensions) await requireOwn(run, extensions);
  return {
    title: shorten(oneLine(recipe?.title ?? instructions ?? ''), MAX_TITLE),
    prompt: [context, recipe?.prompt, instructions].filter(Boolean).join('\n\n') || 'Begin.',
    setup: {
      ...recipe?.setup,
      temperature: input.temperature ?? recipe?.setup.temperature,
      maxTurns: input.max_turns ?? recipe?.setup.maxTurns,
    },
    provider: input.provider ?? recipe?.model.provider,
    model: input.model ?? recipe?.model.model,
    workingDir: input.working_dir,
    extensions,
    isBackground: input.async === true,
  };
}

function delegateTool(agent: Agent): BuiltInTool {
  /** The last run of each sub-recipe that must not overlap with itself. */
  const lines = new Map<string, Promise<unknown>>();
  function inLine<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
    const result = (lines.get(key) ?? Promise.resolve()).then(work, work);
    lines.set(key, result);
    return result.finally(() => lines.get(key) === result && lines.delete(key));
  }
  return defineTool(Delegation, {
    name: 'delegate',
    title: 'Delegate to a subagent',
    description:
      'Gives a task to a subagent with a context of its own, and returns its answer. Several calls run side by side.',
    // After a crash it takes up the same subagent, each of whose calls is asked about by itself.
    annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
    asksItself: true,
    async run(input, run) {
      const { db } = agent.store;
      const caller = chatOf(run);
      const parent = await readChatRow(db, caller.chatId);
      const sub = setupOf(parent).recipe?.subRecipes.find(({ name }) => name === input.source);
      const work = async () => {
        const { id, runner } =
          (await subagentsOf(db, parent.id)).find((each) => each.parentCallId === caller.callId) ??
          (await startSubagent(agent, caller, await assignmentOf(agent, parent, input, run)));
        if (!input.async || sub?.sequential) {
          await seeSubagentThrough(agent, id, run.signal);
          return reportOf(db, id);
        }
        if (runner === 'client') {
          const running = seeSubagentThrough(agent, id, caller.turnSignal);
          inBackground(
            'A subagent',
            running.catch((error) => caller.turnSignal.aborted || Promise.reject(error)),
          );
        }
        return textResult(`It has begun. Its id is ${id}`);
      };
      return sub?.sequential ? inLine(`${parent.id} ${sub.name}`, work) : work();
    },
  });
}

function loadTool(agent: Agent): BuiltInTool {
  const schema = z.object({
    source: z.string().optional().describe("A subagent's id."),
    peek: z.boolean().optional().describe('Does not wait.'),
    cancel: z.boolean().optional(),
  });
  return defineTool(schema, {
    name: 'load',
    title: "Get a subagent's answer",
    description: "Waits for a subagent's answer. With no source, lists subagents and recipes.",
    annotations: { readOnlyHint: true, openWorldHint: false },
    asksItself: true,
    async run({ source, peek, cancel }, run) {
      const { store } = agent;
      const { chatId } = chatOf(run);
      const subagents = await subagentsOf(store.db, chatId);
      if (!source) {
        const parent = await readChatRow(store.db, chatId);
        const listed = subagents.map(
          ({ id, title, runner }) => `- ${id}: ${title} (${runner ? 'at work' : 'ended'})`,
        );
        const known = await (await recipes()).describeRecipesFor(agent, parent);
        return textResult(
          `Subagents:\n${listed.join('\n') || 'None'}\n\nRecipes:\n${known || 'None'}`,
        );
      }
      if (!subagents.some(({ id }) => id === source)) {
        throw new AppError(
          'NOT_FOUND',
          `No subagent has the id ${source}. To run a recipe, delegate it.`,
        );
      }
      if (cancel)
        await store.write(SYSTEM, (tx) => stopSubagents(tx, chatId, ({ id }) => id === source));
      else if (!peek) await seeSubagentThrough(agent, source, run.signal);
      return reportOf(store.db, source);
    },
  });
}

export function summonBuiltIn(agent: Agent): BuiltIn {
  return { instructions: '', bareNames: true, tools: [delegateTool(agent), loadTool(agent)] };
}
