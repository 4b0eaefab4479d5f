// The call that a page shows, and how to make it again with other arguments.
import type { JsonObject } from '../../../json.ts';
import type { ToolResult } from '../../../mcp/messages.ts';
import type { AppBinding } from '../../../types.ts';
import { labelOf } from './format.ts';
import { callTool, context } from './host.ts';

/** What the server adds to a result's `_meta`. */
interface ViewNote {
  operation?: string;
  title?: string;
  app?: AppBinding;
  /** The arguments to add for the rest. */
  more?: JsonObject;
}

export interface Call {
  /** Unknown only if a call failed under a host that does not name the tool. */
  operation: string | undefined;
  title: string;
  args: JsonObject;
  result: ToolResult;
  /** Set when the operation lies behind `call_read_operation` or `call_write_operation`. */
  isIndirect: boolean;
  writes: boolean;
  option: (name: string) => string | undefined;
  options: (name: string) => string[];
  repeat: (args: JsonObject) => Promise<ToolResult>;
}

export function noteOf(result: ToolResult): ViewNote {
  return (result._meta?.['goosefactory/view'] ?? {}) as ViewNote;
}

export function callOf(page: string, input: JsonObject, result: ToolResult): Call {
  const { app, title, operation: named } = noteOf(result);
  const tool = context.toolInfo?.tool;
  const isIndirect = page === 'auto';
  const operation = named ?? (isIndirect ? (input.operation as string | undefined) : tool?.name);
  const writes = (app?.kind ?? page) === 'form' || tool?.name === 'call_write_operation';
  const { _continue, ...args } = (isIndirect ? (input.arguments ?? {}) : input) as JsonObject;
  const options = (name: string): string[] => [app?.options?.[name] ?? []].flat();
  const door = writes ? 'call_write_operation' : 'call_read_operation';
  return {
    operation,
    title: title ?? (isIndirect ? undefined : tool?.title) ?? labelOf(operation ?? 'result'),
    args,
    result,
    isIndirect,
    writes,
    options,
    option: (name) => options(name)[0],
    repeat: (given) =>
      isIndirect
        ? callTool(door, { operation, arguments: given })
        : callTool(operation ?? '', given),
  };
}
