import * as z from 'zod';
import { JsonObject } from './common.ts';

export const ToolAnnotations = z
  .object({
    readOnlyHint: z.boolean().optional(),
    destructiveHint: z.boolean().optional(),
    idempotentHint: z.boolean().optional(),
    openWorldHint: z.boolean().optional(),
  })
  .meta({ id: 'ToolAnnotations' });
export type ToolAnnotations = z.infer<typeof ToolAnnotations>;

/** A tool that an extension offers. */
export const Tool = z
  .object({
    /** Goose's name for it, `key__tool` or bare for some built-ins. Permissions and rules use it. */
    id: z.string(),
    /** The extension's key. */
    extension: z.string(),
    /** The name that its server knows. */
    name: z.string(),
    title: z.string().optional(),
    description: z.string(),
    inputSchema: JsonObject,
    annotations: ToolAnnotations,
    meta: JsonObject.optional(),
    /** Only a built-in's can be: it asks the person itself, so no mode asks before it. */
    asksItself: z.boolean().optional(),
  })
  .meta({ id: 'Tool' });
export type Tool = z.infer<typeof Tool>;

const media = { data: z.string(), mimeType: z.string() };

export const ContentBlock = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.literal('image'), ...media }),
    z.object({ type: z.literal('audio'), ...media }),
    z.object({
      type: z.literal('resource_link'),
      uri: z.string(),
      name: z.string(),
      description: z.string().optional(),
      mimeType: z.string().optional(),
    }),
    z.object({
      type: z.literal('resource'),
      resource: z.object({
        uri: z.string(),
        mimeType: z.string().optional(),
        text: z.string().optional(),
        blob: z.string().optional(),
        _meta: JsonObject.optional(),
      }),
    }),
  ])
  .meta({ id: 'ContentBlock' });
export type ContentBlock = z.infer<typeof ContentBlock>;

/** MCP's result of a call. */
export const ToolResult = z
  .object({
    content: z.array(ContentBlock),
    structuredContent: z.unknown().optional(),
    isError: z.boolean().optional(),
    _meta: JsonObject.optional(),
  })
  .meta({ id: 'ToolResult' });
export type ToolResult = z.infer<typeof ToolResult>;

/** What a call will do, in the form that a person reads best. */
export const ToolPreview = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('command'), command: z.string() }),
    z.object({ type: z.literal('diff'), path: z.string(), patch: z.string() }),
  ])
  .meta({ id: 'ToolPreview' });
export type ToolPreview = z.infer<typeof ToolPreview>;
