// What `manage_schedule` does.
import type { Actor } from '../../../contracts/identity.ts';
import type { Schedule } from '../../../contracts/schedule.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { oneLine } from '../../base/text.ts';
import type { Run } from '../../extensions/builtins/built-in.ts';
import { chatFor } from '../chats/chat-records.ts';
import { readEntries, textOf } from '../chats/journal.ts';
import { filesNamed, valuesOf } from '../recipes/delegation.ts';
import { nameOf } from '../recipes/finding.ts';
import { outlineText } from '../recipes/outline.ts';
import { fingerprintOf } from '../recipes/prepare.ts';
import { isKnown, prepareRequest, requireAllowed } from '../recipes/trust.ts';
import type { Shelf } from '../recipes/trust.ts';
import type { Request } from './built-in.ts';
import { nextTimes } from './cron.ts';
import { scheduleFor, toSchedule } from './records.ts';
import { listRuns, runSchedule, stopRun } from './runs.ts';
import { addSchedule, deleteSchedule, listSchedules, updateSchedule } from './schedules.ts';

const DEFAULT_LIMIT = 20;

function needed(request: Request, field: keyof Request): string {
  const value = request[field];
  if (typeof value === 'string' && value) return value;
  throw invalid(field, `The action ${request.action} needs ${field}.`);
}

async function create(shelf: Shelf, actor: Actor, request: Request, run: Run): Promise<Schedule> {
  const { cwd, paths } = run;
  const name = needed(request, 'recipe_path');
  const timing = { cron: needed(request, 'cron_expression'), timeZone: request.time_zone };
  const [first] = nextTimes(timing, new Date().toISOString());
  const wanted = { recipe: { name }, params: valuesOf(request.parameters), cwd };
  const prepared = await prepareRequest(shelf, wanted, cwd);
  await requireAllowed(shelf, prepared);
  const readsFiles = filesNamed(prepared, wanted.params, cwd, paths).length > 0;
  if (readsFiles || !(await isKnown(shelf.store.db, actor.id, prepared))) {
    const question = `Run the recipe "${oneLine(prepared.recipe.title)}" at ${timing.cron}, first at ${first}?`;
    if ((await run.confirm(`${question}\n\n${outlineText(prepared)}`)) !== 'yes') {
      throw new AppError('FORBIDDEN', 'The person did not agree to this schedule.');
    }
  }
  const id = request.job_id ?? nameOf(name);
  return addSchedule(shelf, actor, {
    ...wanted,
    ...timing,
    id,
    fingerprint: fingerprintOf(prepared),
  });
}

async function contentOf({ store: { db } }: Shelf, actor: Actor, chatId: string): Promise<string> {
  const chat = await chatFor(db, actor, chatId);
  if (chat.origin !== 'schedule') throw invalid('session_id', 'That chat is no run of a schedule.');
  const entries = (await readEntries(db, chatId, {})).filter(({ parts }) => textOf(parts));
  return entries.map(({ role, parts }) => `${role}: ${textOf(parts)}`).join('\n\n');
}

export async function act(
  shelf: Shelf,
  actor: Actor,
  request: Request,
  run: Run,
): Promise<object | string> {
  const { action, limit = DEFAULT_LIMIT } = request;
  if (action === 'list') return listSchedules(shelf, actor);
  if (action === 'create') return create(shelf, actor, request, run);
  if (action === 'session_content') return contentOf(shelf, actor, needed(request, 'session_id'));
  const id = needed(request, 'job_id');
  switch (action) {
    case 'run_now':
      return runSchedule(shelf, actor, id);
    case 'pause':
    case 'unpause':
      return updateSchedule(shelf, actor, id, { paused: action === 'pause' });
    case 'delete':
      await deleteSchedule(shelf, actor, id);
      return `Deleted ${id}.`;
    case 'kill':
      return (await stopRun(shelf, actor, id))
        ? `Stopped the run of ${id}.`
        : `${id} is not running.`;
    case 'inspect':
      return toSchedule(shelf.store.db, await scheduleFor(shelf.store.db, actor, id));
    case 'sessions': {
      const { items } = await listRuns(shelf, actor, id, { page: 1, limit });
      return items.map(({ id: _id, chatId, ...rest }) => ({ session_id: chatId, ...rest }));
    }
  }
}
