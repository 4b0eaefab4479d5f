import * as z from 'zod';
import { JsonObject } from './common.ts';
import { ContentBlock, Tool } from './tool.ts';

/** `idle` is enabled but not needed yet. `invalid` is an entry of the config that cannot be used. */
export const ExtensionStatus = z
  .enum(['disabled', 'idle', 'starting', 'running', 'needs_sign_in', 'failed', 'invalid'])
  .meta({ id: 'ExtensionStatus' });
export type ExtensionStatus = z.infer<typeof ExtensionStatus>;

/** An MCP server of the config. Its variables and headers are given by name alone. */
export const Extension = z
  .object({
    key: z.string(),
    name: z.string(),
    description: z.string(),
    /** Null when the entry is invalid. */
    type: z.enum(['stdio', 'streamable_http', 'sse', 'builtin']).nullable(),
    enabled: z.boolean(),
    status: ExtensionStatus,
    error: z.string().nullable(),
    commandLine: z.string().optional(),
    cwd: z.string().optional(),
    uri: z.string().optional(),
    clientId: z.string().optional(),
    scopes: z.array(z.string()).optional(),
    variables: z.array(z.string()),
    headers: z.array(z.string()),
    timeout: z.number().optional(),
    /** Null until it has run. */
    toolCount: z.number().nullable(),
    /** An estimate of what its tools and instructions add to each model request. */
    tokens: z.number().nullable(),
  })
  .meta({ id: 'Extension' });
export type Extension = z.infer<typeof Extension>;

export const ExtensionPrompt = z
  .object({
    name: z.string(),
    title: z.string().optional(),
    description: z.string().optional(),
    arguments: z.array(
      z.object({ name: z.string(), description: z.string().optional(), required: z.boolean() }),
    ),
  })
  .meta({ id: 'ExtensionPrompt' });
export type ExtensionPrompt = z.infer<typeof ExtensionPrompt>;

export const ExtensionResource = z
  .object({
    /** A URI template when `isTemplate`. */
    uri: z.string(),
    isTemplate: z.boolean(),
    name: z.string(),
    description: z.string().optional(),
    mimeType: z.string().optional(),
    meta: JsonObject.optional(),
  })
  .meta({ id: 'ExtensionResource' });
export type ExtensionResource = z.infer<typeof ExtensionResource>;

export const ExtensionDetail = Extension.extend({
  server: z.object({ name: z.string(), version: z.string(), protocol: z.string() }).nullable(),
  tools: z.array(Tool.extend({ tokens: z.number() })),
  prompts: z.array(ExtensionPrompt),
  resources: z.array(ExtensionResource),
  /** The end of what it printed, without secrets. */
  stderr: z.string(),
  signedIn: z.boolean(),
}).meta({ id: 'ExtensionDetail' });
export type ExtensionDetail = z.infer<typeof ExtensionDetail>;

export const PromptMessage = z
  .object({ role: z.enum(['user', 'assistant']), content: ContentBlock })
  .meta({ id: 'PromptMessage' });
export type PromptMessage = z.infer<typeof PromptMessage>;

const secretValues = (name: z.ZodString) =>
  z
    .array(
      z.object({
        name: name.max(200),
        value: z
          .string()
          .max(20_000)
          .optional()
          .meta({ description: 'Stored as a secret. Without it, the present value stays.' }),
      }),
    )
    .max(100)
    .optional();

const common = {
  name: z.string().trim().min(1, 'Give the extension a name').max(100),
  description: z.string().max(2000).optional(),
  timeout: z.number().int().min(1).max(86_400).optional().meta({ description: 'In seconds.' }),
  variables: secretValues(
    z.string().regex(/^[A-Za-z_]\w*$/, 'A variable is named with letters, digits and _'),
  ),
};

export const ExtensionInput = z
  .discriminatedUnion('type', [
    z.object({
      type: z.literal('stdio'),
      ...common,
      commandLine: z
        .string()
        .max(20_000)
        .meta({ description: 'Split as a shell would. A leading NAME=value is a variable.' }),
      cwd: z.string().max(4096).optional(),
    }),
    z.object({
      type: z.enum(['streamable_http', 'sse']),
      ...common,
      uri: z.string().trim().max(4096),
      headers: secretValues(z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'This is no header name')),
      clientId: z.string().max(2000).optional(),
      clientSecret: z.string().max(2000).optional(),
      scopes: z.array(z.string().max(500)).max(100).optional(),
    }),
  ])
  .meta({ id: 'ExtensionInput' });
export type ExtensionInput = z.infer<typeof ExtensionInput>;
