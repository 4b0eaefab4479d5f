// A record over the model's size budget comes as pieces of JSON text, which a page can join.
import { type JsonObject, parseExact } from '../../../json.ts';
import type { ToolResult } from '../../../mcp/messages.ts';
import { type Call, noteOf } from './call.ts';

const MAX_PIECES = 10;

function pieceOf({ content: [first] }: ToolResult): string {
  return first?.type === 'text' ? first.text : '';
}

function dataIn(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(JSON.stringify(parseExact(text)));
    return Array.isArray(value) ? { items: value } : (value as JsonObject);
  } catch {
    return undefined;
  }
}

/** The server has kept the rest, so the API is not asked again. Failing that, the piece stands. */
export async function joined(call: Call, first: ToolResult): Promise<ToolResult> {
  let text = pieceOf(first);
  if (call.writes || first.structuredContent || !/^[[{]/.test(text)) return first;
  let { more } = noteOf(first);
  for (let count = 1; more?._continue && count < MAX_PIECES; count++) {
    const next = await call.repeat({ ...call.args, ...more });
    if (next.isError) break;
    text += pieceOf(next);
    const structuredContent = dataIn(text);
    if (structuredContent) return { ...next, structuredContent };
    ({ more } = noteOf(next));
  }
  return first;
}
