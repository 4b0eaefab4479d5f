// The `scheduler` built-in. Every chat loads this file, so its actions load when one is called.
import * as z from 'zod';
import type { Actor } from '../../../contracts/identity.ts';
import { defineTool, textResult } from '../../extensions/builtins/built-in.ts';
import type { BuiltIn } from '../../extensions/builtins/built-in.ts';
import { SYSTEM } from '../../identity/access.ts';
import { actorOf } from '../../identity/users.ts';
import type { Shelf } from '../recipes/trust.ts';

const Request = z.object({
  action: z.enum([
    'list',
    'create',
    'run_now',
    'pause',
    'unpause',
    'delete',
    'kill',
    'inspect',
    'sessions',
    'session_content',
  ]),
  job_id: z.string().optional(),
  recipe_path: z.string().optional().describe("A recipe's path or name."),
  cron_expression: z.string().optional().describe('5 fields, or 6 with seconds first.'),
  time_zone: z.string().optional(),
  parameters: z.record(z.string(), z.unknown()).optional(),
  limit: z.number().int().min(1).max(100).optional(),
  session_id: z.string().optional(),
});
export type Request = z.infer<typeof Request>;

/** It acts as `client`, or in a chat as the person whose chat that is. */
export function schedulerBuiltIn(shelf: Shelf, client?: Actor): BuiltIn {
  const manageSchedule = defineTool(Request, {
    name: 'manage_schedule',
    title: 'Manage schedules',
    description: 'Runs recipes at set times. "sessions" lists the runs of a schedule.',
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: false },
    async run(request, run) {
      const actor = client ?? (run.personId ? await actorOf(shelf.store.db, run.personId) : SYSTEM);
      const result = await (await import('./actions.ts')).act(shelf, actor, request, run);
      return textResult(typeof result === 'string' ? result : JSON.stringify(result));
    },
  });
  return { instructions: '', bareNames: false, tools: [manageSchedule] };
}
