import { isObject, type JsonObject } from '../../../json.ts';
import type { ToolResult } from '../../../mcp/messages.ts';
import type { Call } from '../kit/call.ts';
import type { Child } from '../kit/dom.ts';
import { empty, header } from '../kit/parts.ts';
import { card } from '../kit/record.ts';

/** The result, out of an envelope such as `{"data": …}`. */
export function recordOf({ structuredContent = {} }: ToolResult): JsonObject {
  const { _cut, ...record } = structuredContent;
  const { ok: _ok, success: _success, ...payload } = record;
  const [only, ...others] = Object.values(payload);
  return isObject(only) && others.length === 0 ? only : record;
}

export function detail({ result, title }: Call): Child {
  const record = recordOf(result);
  if (Object.keys(record).length > 0) return card(record, title);
  return [header(title), empty('Nothing to show. The API returned no fields.')];
}
