import * as z from 'zod';
import { JsonObject } from '../../../contracts/common.ts';
import { ContentBlock } from '../../../contracts/tool.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { shorten } from '../../base/text.ts';
import { withoutNulls } from './nulls.ts';

const MAX_UNKNOWN_CHARACTERS = 20_000;

/** A block of an unknown shape still reaches the model, as text. */
function toBlock(sent: unknown): ContentBlock {
  const block = Object(withoutNulls(sent));
  const known = ContentBlock.safeParse({ ...block, resource: withoutNulls(block.resource) }).data;
  if (known) return known;
  const text =
    typeof sent === 'string' ? sent : shorten(JSON.stringify(sent), MAX_UNKNOWN_CHARACTERS);
  return { type: 'text', text };
}

/** A call has had its effect when its result comes, so no flaw in its shape may lose it. */
export const LooseResult = z
  .object({
    content: z.unknown().optional(),
    structuredContent: z.unknown().optional(),
    isError: z.unknown().optional(),
    _meta: JsonObject.optional().catch(undefined),
  })
  .transform(({ content, structuredContent, isError, _meta }): ToolResult => ({
    content: [content ?? []].flat().map(toBlock),
    ...(structuredContent != null && { structuredContent }),
    ...(isError === true && { isError }),
    ...(_meta && { _meta }),
  }));
