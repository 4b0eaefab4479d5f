import { buffer } from 'node:stream/consumers';
import { NO_USAGE } from '../../backend/agent/chats/chat-records.ts';
import type { RecipeLaunch } from '../../backend/agent/recipes/launch.ts';
import { openBackend } from '../../backend/backend.ts';
import { AppError, invalid } from '../../backend/base/errors.ts';
import { readTextFile, textIn } from '../../backend/config/documents.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { MAX_MESSAGE_CHARS } from '../../contracts/chat.ts';
import type { Desk } from '../chat/finding.ts';
import { runHeadless } from '../chat/headless.ts';
import type { HeadlessFlags } from '../chat/headless.ts';
import { jsonPrinter, streamPrinter } from '../chat/json-printers.ts';
import type { JsonPrinter } from '../chat/json-printers.ts';
import { openChat } from '../chat/opening.ts';
import type { SittingFlags } from '../chat/sitting.ts';
import type { RecipeOptions } from '../recipe-run.ts';

interface RunFlags extends HeadlessFlags, SittingFlags, RecipeOptions {
  text?: string;
  instructions?: string;
  outputFormat?: 'text' | 'json' | 'stream-json';
}

const NO_TASK = 'Give the task with -t TEXT, -i FILE or --recipe FILE. -i - reads stdin.';
const PRINTERS = { text: () => undefined, json: jsonPrinter, 'stream-json': streamPrinter };

async function taskOf({ text, instructions: file }: RunFlags): Promise<string | undefined> {
  let task = text;
  if (file === '-') task = textIn('stdin', await buffer(process.stdin));
  else if (file !== undefined) task = readTextFile(file);
  if (task?.trim() === '') throw invalid('text', 'The task is empty.');
  if (task === undefined || task.length <= MAX_MESSAGE_CHARS) return task;
  throw invalid('text', `A task may have ${MAX_MESSAGE_CHARS.toLocaleString('en')} characters.`);
}

async function start(desk: Desk, flags: RunFlags, json?: JsonPrinter): Promise<void> {
  if (json && flags.interactive) throw invalid('outputFormat', '-s needs the text format.');
  let launch: RecipeLaunch | undefined;
  if (flags.recipe !== undefined) {
    const { launchFromCommandLine } = await import('../recipe-run.ts');
    launch = await launchFromCommandLine(desk.backend.config, flags.recipe, flags);
    if (!launch) return;
  }
  const text = launch ? launch.prompt : await taskOf(flags);
  if (text === undefined && !flags.resume && !flags.interactive) {
    throw invalid('text', launch ? 'This recipe has no prompt. Add -s to chat with it.' : NO_TASK);
  }
  const chat = await openChat(desk, flags, launch);
  if (flags.interactive) return (await import('../chat/sitting.ts')).sit(desk, chat, flags, text);
  if (text === undefined && chat.status === 'idle') throw invalid('text', NO_TASK);
  return runHeadless(desk, chat, flags, { text, json });
}

export async function run(flags: RunFlags): Promise<void> {
  await using backend = await openBackend(process.env);
  const json = PRINTERS[flags.outputFormat ?? 'text'](backend.store.db);
  try {
    await start({ backend, owner: await localOwner(backend.store) }, flags, json);
  } catch (error) {
    if (error instanceof AppError) await json?.end({ usage: NO_USAGE, error: error.message });
    throw error;
  }
}

export function session(flags: SittingFlags): Promise<void> {
  return run({ ...flags, interactive: true });
}
