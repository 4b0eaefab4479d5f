import type { CallToolResult } from '@modelcontextprotocol/client';
import type { AppBridge } from '@modelcontextprotocol/ext-apps/app-bridge';
import { parse as parsePartially } from 'partial-json';
import { downloadFile } from '../../../client/generated/index.ts';
import type { ToolCall } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { defaultsOf } from '../../../contracts/schema-defaults.ts';
import type { Tool, ToolResult } from '../../../contracts/tool.ts';
import type { AppView } from '../views.ts';

function argumentsSoFar(text: string): JsonObject | undefined {
  try {
    return text.trimStart().startsWith('{') ? (parsePartially(text) as JsonObject) : undefined;
  } catch {
    // The whole arguments follow, or the call fails and says why.
    return undefined;
  }
}

/** A long text was cut for the model. The app gets all of it. */
async function wholeResult(result: ToolResult, { resultFile }: ToolCall): Promise<ToolResult> {
  if (!resultFile) return result;
  const { data } = await downloadFile({ path: { fileId: resultFile.id }, parseAs: 'text' });
  return { ...result, content: [{ type: 'text', text: String(data) }, ...result.content.slice(1)] };
}

/** Gives a function that tells a standard app what is new of its call: each stage once, in order. */
export function callFeed(
  view: AppView,
  bridge: AppBridge,
  tool: Tool | undefined,
): () => Promise<void> {
  let told: 'partial' | 'input' | 'end' = 'partial';
  return async () => {
    const call = view.call.get();
    if (told === 'end') return;
    if (typeof call === 'string' || call.startedAt === null) {
      // Until it starts, the person can still edit the arguments.
      const input = typeof call === 'string' ? argumentsSoFar(call) : call.arguments;
      return input && told === 'partial'
        ? bridge.sendToolInputPartial({ arguments: input })
        : undefined;
    }
    const needsInput = told === 'partial';
    told = call.result ? 'end' : 'input';
    // The server fills in defaults, and its app expects to see what the server saw.
    if (needsInput)
      await bridge.sendToolInput({
        arguments: { ...defaultsOf(tool?.inputSchema), ...call.arguments },
      });
    if (!call.result) return;
    if (call.status === 'cancelled' || call.status === 'unknown') {
      return bridge.sendToolCancelled({ reason: 'The call was stopped.' });
    }
    await bridge.sendToolResult((await wholeResult(call.result, call)) as CallToolResult);
  };
}
