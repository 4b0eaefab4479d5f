import * as z from 'zod';
import { AuditEntry } from './audit.ts';
import { TaskStats } from './task.ts';

const count = z.number();

export const DashboardSummary = z
  .object({
    pipelines: z.object({ active: count, paused: count, completed: count, failed: count }),
    tasks: TaskStats,
    agents: z.object({ total: count, active: count, idle: count, error: count, offline: count }),
    recentActivity: z.array(AuditEntry).meta({ description: 'Empty without `audit:read`.' }),
    slaStatus: z.object({ onTrack: count, warning: count, breached: count }),
  })
  .meta({ id: 'DashboardSummary' });
export type DashboardSummary = z.infer<typeof DashboardSummary>;

/** What a process is at work on now. A turn that waits for a person does not count. */
export const WorkInHand = z
  .object({ turns: z.number(), stages: z.number() })
  .meta({ id: 'WorkInHand' });
export type WorkInHand = z.infer<typeof WorkInHand>;
