import { changeChat, readChatRow, setupOf } from '../../backend/agent/chats/chat-records.ts';
import { getChat, updateChat } from '../../backend/agent/chats/chats.ts';
import { appendEntry, lastPosition } from '../../backend/agent/chats/journal.ts';
import { actOnChat, compactChat, requireIdle } from '../../backend/agent/chats/sending.ts';
import { invalid, parseInput } from '../../backend/base/errors.ts';
import { parseCommandLine } from '../../backend/extensions/config/command-line.ts';
import { ChatSettings } from '../../contracts/chat.ts';
import type { Chat } from '../../contracts/chat.ts';
import { printNote } from '../output.ts';
import type { Driver } from './driving.ts';
import type { ExtensionFlags } from './extension-flags.ts';
import type { Desk } from './finding.ts';
import { changeSetup, modelChoice, setupWith } from './opening.ts';
import type { TextPrinter } from './text-printer.ts';

/** What the session does after a command. Without one, it reads the next line. */
export type Sequel = { say: string } | 'run the turn' | 'new chat' | 'exit';

export interface Sitting extends Desk {
  driver: Driver;
  printer: TextPrinter;
}

interface SlashCommand {
  usage?: string;
  help: string;
  run(sitting: Sitting, rest: string): Sequel | void | Promise<Sequel | void>;
}

const START_TIMEOUT_MS = 120_000;
const ALIASES = new Map([
  ['quit', 'exit'],
  ['?', 'help'],
  ['summarize', 'compact'],
]);

export function statusOf({ title, provider, model, mode, verify, cwd, id }: Chat): string {
  const facts = [model ? `${provider} ${model}` : 'no model', mode, verify ?? [], cwd];
  return `${title} · ${id}\n${facts.flat().join(' · ')}`;
}

export function usageOf({ usage, contextTokens, contextLimit }: Chat): string {
  const cost = usage.costUsd ? `, $${usage.costUsd.toFixed(4)}` : '';
  const context = contextLimit ? `; context ${contextTokens} of ${contextLimit}` : '';
  return `${usage.inputTokens} tokens in, ${usage.outputTokens} out${cost}${context}`;
}

async function change({ backend, owner, driver }: Sitting, wanted: object): Promise<void> {
  const settings = parseInput(ChatSettings, wanted);
  printNote(statusOf(await updateChat(backend, owner, driver.chatId, settings)));
}

async function inventoryOf({ backend, driver }: Sitting) {
  driver.toolbox.follow(setupOf(await readChatRow(backend.store.db, driver.chatId)));
  return driver.toolbox.inventory(AbortSignal.timeout(START_TIMEOUT_MS));
}

async function listTools(sitting: Sitting): Promise<void> {
  const { tools, failures } = await inventoryOf(sitting);
  const lines = [
    ...Array.from(
      Map.groupBy(tools, ({ extension }) => extension),
      ([extension, own]) => `${extension}: ${own.map(({ name }) => name).join(', ')}`,
    ),
    ...failures.map(({ extension, message }) => `${extension} is not running: ${message}`),
  ];
  printNote(lines.join('\n') || 'This chat has no tools.');
}

async function addExtensions(sitting: Sitting, flags: ExtensionFlags): Promise<void> {
  const { backend, driver } = sitting;
  await changeSetup(sitting, driver.chatId, (setup) => setupWith(backend.config, setup, flags));
  await listTools(sitting);
}

async function promptsOf(sitting: Sitting) {
  const { backend, owner, driver } = sitting;
  const { cwd } = await getChat(backend, owner, driver.chatId);
  const visit = { cwd, signal: AbortSignal.timeout(START_TIMEOUT_MS) };
  await inventoryOf(sitting);
  const running = backend.extensions.list(owner).filter(({ enabled }) => enabled);
  const details = await Promise.all(
    running.map(({ key }) => backend.extensions.get(owner, key, visit.signal)),
  );
  const prompts = details.flatMap(({ key, prompts: own }) => own.map((it) => ({ ...it, key })));
  return { prompts, visit };
}

async function usePrompt(sitting: Sitting, rest: string): Promise<Sequel | void> {
  const shell = { home: '~', env: {}, platform: process.platform };
  const { cmd: name, args } = parseCommandLine(rest || 'none', shell);
  const { prompts, visit } = await promptsOf(sitting);
  const prompt = prompts.find((each) => each.name === name);
  if (!prompt) throw invalid('prompt', 'Name one of the prompts that /prompts lists.');
  const missing = prompt.arguments.some(
    (each) => each.required && !args.some((arg) => arg.startsWith(`${each.name}=`)),
  );
  if (args.includes('--info') || missing) {
    const lines = prompt.arguments.map(
      (it) => `  ${it.name}=…${it.required ? '' : ' (optional)'}  ${it.description ?? ''}`,
    );
    return printNote([`${name}: ${prompt.description ?? ''}`, ...lines].join('\n'));
  }
  const values = Object.fromEntries(args.map((arg) => arg.split(/=(.*)/s)));
  const { extensions } = sitting.backend;
  const messages = await extensions.getPrompt(
    sitting.owner,
    prompt.key,
    { name, arguments: values },
    visit,
  );
  const texts = messages.flatMap(({ content }) => (content.type === 'text' ? content.text : []));
  return { say: texts.join('\n\n') };
}

async function clear({ backend, owner, driver: { chatId } }: Sitting): Promise<void> {
  await actOnChat(backend, owner, chatId, async (tx, chat) => {
    requireIdle(chat);
    const text = 'The model no longer reads the messages above.';
    await appendEntry(tx, chatId, {
      role: 'system',
      parts: [{ type: 'notice', kind: 'note', text }],
      summarizesThrough: await lastPosition(tx.db, chatId),
    });
    await changeChat(tx, chatId, { contextTokens: 0 });
  });
  printNote('The model starts afresh. The messages stay in the chat.');
}

const recipes = () => import('../recipe-slash.ts');

const COMMANDS: Record<string, SlashCommand> = {
  help: { help: 'List these commands', run: () => printNote(helpText()) },
  exit: { help: 'Leave. Ctrl+D does too', run: () => 'exit' },
  new: { help: 'Start another chat with the same model and extensions', run: () => 'new chat' },
  status: {
    help: 'Show the model, the mode and the tokens used',
    async run({ backend, owner, driver }) {
      const chat = await getChat(backend, owner, driver.chatId);
      printNote(`${statusOf(chat)}\n${usageOf(chat)}`);
    },
  },
  mode: {
    usage: 'NAME',
    help: 'auto, approve, smart_approve or chat',
    run(sitting, mode) {
      return change(sitting, mode ? { mode: mode.toLowerCase() } : {});
    },
  },
  model: {
    usage: '[--provider P] [NAME]',
    help: 'Show or change the model',
    run(sitting, rest) {
      const [, provider, model] = /^(?:--provider\s+(\S+)\s*)?(.+)?$/s.exec(rest) ?? [];
      return change(sitting, modelChoice(sitting.backend.config, { provider, model }));
    },
  },
  verify: {
    usage: 'PROFILE|off',
    help: 'Check the work against a profile before a turn ends',
    run: (sitting, name) => change(sitting, name ? { verify: name === 'off' ? null : name } : {}),
  },
  plan: {
    usage: 'TASK',
    help: 'Have the planner model write a plan',
    run: (_, task) => ({ say: `/plan ${task}` }),
  },
  compact: {
    help: 'Summarise the messages so far',
    async run({ backend, owner, driver }): Promise<Sequel> {
      await compactChat(backend, owner, driver.chatId);
      return 'run the turn';
    },
  },
  clear: { help: 'Have the model forget the messages so far', run: clear },
  tools: { help: 'List the tools', run: listTools },
  builtin: {
    usage: 'NAMES',
    help: 'Add built-ins to this chat',
    run: (sitting, names) => addExtensions(sitting, { withBuiltin: [names] }),
  },
  extension: {
    usage: 'COMMAND',
    help: 'Add a local extension to this chat',
    run: (sitting, line) => addExtensions(sitting, { withExtension: [line] }),
  },
  prompts: {
    usage: '[--extension NAME]',
    help: "List the configured extensions' prompts",
    async run(sitting, rest) {
      const only = rest.split(/\s+/)[1];
      const lines = (await promptsOf(sitting)).prompts
        .filter(({ key }) => only === undefined || key === only)
        .map(({ name, key, description = '' }) => `${name} (${key})  ${description}`);
      printNote(lines.join('\n') || 'No extension has a prompt.');
    },
  },
  prompt: { usage: 'NAME [--info] [KEY=VALUE…]', help: 'Send one of them', run: usePrompt },
  recipe: {
    usage: '[FILE]',
    help: 'Save this chat as a recipe. /NAME runs the recipe of that name',
    run: async (sitting, path) => (await recipes()).saveChatAsRecipe(sitting, path),
  },
  r: {
    help: "Switch between the start and the whole of tools' output",
    run({ printer }) {
      printer.showsAll = !printer.showsAll;
      printNote(`Tools' output is shown ${printer.showsAll ? 'whole' : 'in brief'}.`);
    },
  },
};

export const COMMAND_NAMES: string[] = Object.keys(COMMANDS).map((name) => `/${name}`);

function helpText(): string {
  const lines = Object.entries(COMMANDS).map(
    ([name, { usage = '', help }]) => `${`/${name} ${usage}`.padEnd(36)}${help}`,
  );
  return `${lines.join('\n')}\n\nCtrl+J adds a line. Ctrl+C stops a turn.`;
}

/** A line such as `/etc/hosts is wrong` is a message. */
export async function obey(sitting: Sitting, line: string): Promise<Sequel | void> {
  const [, typed, rest = ''] = /^\/([\w?-]+)(?:\s+(.*))?$/s.exec(line.trim()) ?? [];
  if (typed === undefined) return /^(exit|quit)$/.test(line.trim()) ? 'exit' : { say: line };
  const name = ALIASES.get(typed) ?? typed;
  if (Object.hasOwn(COMMANDS, name)) return COMMANDS[name]?.run(sitting, rest);
  return (await recipes()).runRecipeCommand(sitting, typed, rest);
}
