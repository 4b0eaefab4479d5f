import * as z from 'zod';
import { LinkRoute } from './link.ts';

/** An entry of the config with no secret in it. A header holds at most a `${VARIABLE}`. */
export const EntryOutline = z
  .object({
    name: z.string(),
    description: z.string(),
    timeout: z.number(),
    /** A local server's program, then each argument. */
    command: z.array(z.string()).optional(),
    uri: z.string().optional(),
    headers: z.array(z.object({ name: z.string(), template: z.string() })),
    variables: z.array(z.string()),
    /** Fields of the entry that a link cannot carry, such as `cwd`. */
    otherFields: z.array(z.string()),
  })
  .meta({ id: 'EntryOutline' });
export type EntryOutline = z.infer<typeof EntryOutline>;

export const WantedSecret = z
  .object({
    name: z.string(),
    /** The header that it fills, if it is no variable of the server's own. */
    header: z.string().optional(),
    hint: z.string(),
    /** The link brought a value, which waits among the secrets. */
    isInLink: z.boolean(),
    /** The entry that is replaced has a value of this name. */
    isSaved: z.boolean(),
  })
  .meta({ id: 'WantedSecret' });
export type WantedSecret = z.infer<typeof WantedSecret>;

export const MalwareCheck = z
  .object({ verdict: z.enum(['clean', 'unchecked']), message: z.string() })
  .meta({ id: 'MalwareCheck' });
export type MalwareCheck = z.infer<typeof MalwareCheck>;

/** What came of an approval. All but `refused` and `asked_again` mean that the entry is saved. */
export const InstallOutcome = z
  .object({
    state: z.enum(['starting', 'running', 'needs_sign_in', 'failed', 'refused', 'asked_again']),
    message: z.string(),
    /** The task that takes this one's place. */
    taskId: z.string().optional(),
  })
  .meta({ id: 'InstallOutcome' });
export type InstallOutcome = z.infer<typeof InstallOutcome>;

/** An extension that a link asks for. Nothing of it runs before the approval. */
export const InstallContext = z
  .object({
    kind: z.literal('install'),
    summary: z.string(),
    details: z.string().optional().meta({ description: "The link's installation notes." }),
    key: z.string(),
    entry: EntryOutline,
    replaces: EntryOutline.nullable(),
    via: LinkRoute,
    /** Where its code or its answers come from, such as `the npm package notes`. */
    source: z.string(),
    warnings: z.array(z.string()),
    /** Null for a remote server, of which no code runs here. */
    malware: MalwareCheck.nullable(),
    secrets: z.array(WantedSecret),
    /** Under this id the values of its secrets wait, outside the store. */
    stashId: z.string(),
    outcome: InstallOutcome.optional(),
  })
  .meta({ id: 'InstallContext' });
export type InstallContext = z.infer<typeof InstallContext>;

export const InstallSecrets = z.object({
  secrets: z
    .array(
      z.object({
        name: z.string().max(300),
        value: z
          .string()
          .min(1)
          .max(20_000)
          .optional()
          .meta({ description: 'Without it, the value of the entry that is replaced stays.' }),
      }),
    )
    .max(200),
});
export type InstallSecrets = z.infer<typeof InstallSecrets>;

export function isInstalled(outcome: InstallOutcome): boolean {
  return outcome.state !== 'refused' && outcome.state !== 'asked_again';
}

export interface FieldChange {
  field: string;
  before: string[];
  after: string[];
}

function fieldsOf(entry: EntryOutline): Record<string, string[]> {
  return {
    Name: [entry.name],
    Command: entry.command ?? [],
    Address: entry.uri ? [entry.uri] : [],
    Headers: entry.headers.map(({ name }) => name),
    Variables: entry.variables,
    Timeout: [`${entry.timeout} s`],
    Description: entry.description ? [entry.description] : [],
    'Other fields': entry.otherFields,
  };
}

export function changesBetween(old: EntryOutline, next: EntryOutline): FieldChange[] {
  const after = fieldsOf(next);
  return Object.entries(fieldsOf(old))
    .map(([field, before]) => ({ field, before, after: after[field] ?? [] }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after));
}
