import * as z from 'zod';

export const OWN_SCHEME = 'goosefactory';
export const GOOSE_SCHEME = 'goose';

export function isDeepLink(text: string): boolean {
  return /^\s*goose(?:factory)?:\/\//i.test(text);
}

/** How a link reached us: from another program, the window, the command line, the registry or a chat. */
export const LinkRoute = z
  .enum(['opened', 'pasted', 'command', 'registry', 'agent'])
  .meta({ id: 'LinkRoute' });
export type LinkRoute = z.infer<typeof LinkRoute>;

/** What the window shows for a link that was opened. */
export const LinkTarget = z
  .discriminatedUnion('kind', [
    z.object({ kind: z.literal('task'), taskId: z.string() }),
    z.object({ kind: z.literal('chat'), chatId: z.string() }),
    z.object({ kind: z.literal('pipeline'), pipelineId: z.string() }),
    z.object({ kind: z.literal('recipe'), link: z.string() }),
    z.object({ kind: z.literal('shared_chat'), link: z.string() }),
    z.object({ kind: z.literal('new_chat'), prompt: z.string().optional() }),
  ])
  .meta({ id: 'LinkTarget' });
export type LinkTarget = z.infer<typeof LinkTarget>;

export const SharedLink = z
  .object({
    link: z.string(),
    /** What the link leaves out, and why it would be refused. */
    notes: z.array(z.string()),
  })
  .meta({ id: 'SharedLink' });
export type SharedLink = z.infer<typeof SharedLink>;

/** One way to run a server of the registry. */
export const RegistryOption = z
  .object({
    label: z.string(),
    link: z.string(),
    /** The link has each of these as `{name}`, percent-encoded, for the person to fill in. */
    blanks: z.array(z.object({ name: z.string(), hint: z.string() })),
  })
  .meta({ id: 'RegistryOption' });
export type RegistryOption = z.infer<typeof RegistryOption>;

export const RegistryServer = z
  .object({
    /** Such as `io.github.owner/server`. The registry has verified the part before the slash. */
    id: z.string(),
    name: z.string(),
    description: z.string(),
    version: z.string(),
    website: z.string().optional(),
    isDeprecated: z.boolean(),
    options: z.array(RegistryOption),
    /** Why there is no option. */
    problem: z.string().optional(),
  })
  .meta({ id: 'RegistryServer' });
export type RegistryServer = z.infer<typeof RegistryServer>;

export const RegistryPage = z
  .object({ servers: z.array(RegistryServer), nextCursor: z.string().nullable() })
  .meta({ id: 'RegistryPage' });
export type RegistryPage = z.infer<typeof RegistryPage>;
