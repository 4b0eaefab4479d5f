import { openBackend } from '../backend/backend.ts';
import { AppError } from '../backend/base/errors.ts';
import { getTask } from '../backend/decisions/listing.ts';
import { openLink } from '../backend/extensions/links/open.ts';
import { localOwner } from '../backend/identity/users.ts';
import { OWN_SCHEME } from '../contracts/link.ts';
import type { LinkTarget } from '../contracts/link.ts';
import { isOpen } from '../contracts/task.ts';
import type { Task } from '../contracts/task.ts';
import { refuseUnderAgent } from './agent-shell.ts';
import { openDesktop } from './desktop.ts';
import { printNote, printResult } from './output.ts';
import type { OutputOptions } from './output.ts';
import { taskInFull } from '../backend/decisions/task-text.ts';

async function resolve(url: string): Promise<{ target: LinkTarget; task?: Task }> {
  await using backend = await openBackend(process.env);
  const owner = await localOwner(backend.store);
  const target = await openLink(backend, owner, { url, via: 'command' });
  if (target.kind !== 'task') return { target };
  return { target, task: await getTask(backend.store, owner, target.taskId) };
}

/** A task is shown here. A chat or a pipeline needs the window. */
export async function open(url: string, options: OutputOptions): Promise<void> {
  const { target, task } = await resolve(url);
  if (task) {
    printResult(options, { ...target, task }, taskInFull(task));
    if (!isOpen(task)) return;
    return printNote(
      `It waits for you in the window, or for: goosefactory queue approve ${task.id}`,
    );
  }
  refuseUnderAgent('link, for a chat,');
  // Giving it to this command is as good as pasting it, so goose:// needs no opt-in.
  if (!(await openDesktop([url.trim().replace(/^\w+/, OWN_SCHEME)]))) {
    const message =
      'This link opens a page of the window, and the desktop app cannot start here. Paste it into the window.';
    throw new AppError('SERVICE_UNAVAILABLE', message);
  }
  if (options.json) printResult(options, target, '');
}
