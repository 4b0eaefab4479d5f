import * as z from 'zod';
import { Timestamp } from './common.ts';

export const Mode = z.enum(['auto', 'approve', 'smart_approve', 'chat']).meta({ id: 'Mode' });
export type Mode = z.infer<typeof Mode>;

export const MODE_LABELS: Record<Mode, { name: string; description: string }> = {
  auto: { name: 'Auto', description: 'Runs tools without asking' },
  approve: { name: 'Approve', description: 'Asks before every tool' },
  smart_approve: { name: 'Smart approve', description: 'Asks unless a tool only reads' },
  chat: { name: 'Chat only', description: 'Uses no tools' },
};

export const PermissionLevel = z.enum(['allow', 'ask', 'deny']).meta({ id: 'PermissionLevel' });
export type PermissionLevel = z.infer<typeof PermissionLevel>;

export const ToolPermission = z
  .object({ toolId: z.string(), level: PermissionLevel })
  .meta({ id: 'ToolPermission' });
export type ToolPermission = z.infer<typeof ToolPermission>;

export const RuleScope = z
  .object({
    patterns: z.record(z.string(), z.string().max(10_000)).meta({
      description:
        'A pattern for each argument that the rule restricts. `*` stands for any text without a shell operator or a `..` step, and `\\*` for an asterisk.',
    }),
    folder: z.string().min(1).nullable().meta({
      description: 'The rule covers chats that work in or below this folder; null covers all.',
    }),
  })
  .meta({ id: 'RuleScope' });
export type RuleScope = z.infer<typeof RuleScope>;

/** An approval that stands for later calls. */
export const StandingRule = RuleScope.extend({
  id: z.string(),
  toolId: z.string(),
  ownerId: z.string().meta({ description: "It answers for this user's chats alone." }),
  createdBy: z.string(),
  createdAt: Timestamp,
  uses: z.number(),
  lastUsedAt: Timestamp.nullable(),
  callKind: z.string().nullable().meta({ description: 'Set if the rule was earned, not written.' }),
  argumentNames: z.array(z.string()).nullable().meta({ description: 'It covers no others.' }),
  suspendedAt: Timestamp.nullable(),
  suspendedBy: z.string().nullable().meta({ description: 'The task whose rejection did it.' }),
}).meta({ id: 'StandingRule' });
export type StandingRule = z.infer<typeof StandingRule>;
