// What a built-in does with a request, whether a chat or an MCP client makes it.
import type { JsonObject } from '../../../contracts/common.ts';
import type { PromptMessage } from '../../../contracts/extension.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { textResult } from './built-in.ts';
import type { BuiltIn, BuiltInTool, Caller, Run, Workplace } from './built-in.ts';

/** A file that cannot be read costs no turn: the model is told, and can tell the person. */
export async function briefingOf({ briefing }: BuiltIn, place: Workplace): Promise<string> {
  const told = (error: unknown): string => `[Some notes could not be read: ${messageOf(error)}]`;
  return (await briefing?.(place).catch(told)) ?? '';
}

export function toolNamed({ tools }: BuiltIn, name: string): BuiltInTool {
  const tool = tools.find((candidate) => candidate.name === name);
  if (tool) return tool;
  throw new AppError('NOT_FOUND', `It has no tool named ${name}.`);
}

export function runTool(tool: BuiltInTool, input: JsonObject, run: Run): Promise<ToolResult> {
  return tool.run(input, run).catch((error: unknown) => textResult(messageOf(error), true));
}

export async function writePrompt(
  { prompts }: BuiltIn,
  name: string,
  input: Record<string, string>,
  caller: Caller,
): Promise<PromptMessage[]> {
  const prompt = prompts?.find((candidate) => candidate.name === name);
  if (!prompt) throw new AppError('NOT_FOUND', `It has no prompt named ${name}.`);
  return [{ role: 'user', content: { type: 'text', text: await prompt.write(input, caller) } }];
}

/** What stands for the template's variable, or nothing if the URI is of another resource. */
function valueIn(uri: string, template: string): string | undefined {
  const [before = '', after] = template.split(/\{\w+\}/);
  if (after === undefined) return uri === template ? '' : undefined;
  if (!uri.startsWith(before) || !uri.endsWith(after)) return undefined;
  return uri.slice(before.length, uri.length - after.length) || undefined;
}

export async function readResource(
  { resources = [] }: BuiltIn,
  uri: string,
  caller: Caller,
): Promise<{ uri: string; mimeType?: string; text: string }> {
  for (const resource of resources) {
    const value = valueIn(uri, resource.uri);
    if (value === undefined) continue;
    return { uri, mimeType: resource.mimeType, text: await resource.read(value, caller) };
  }
  throw new AppError('NOT_FOUND', `It has no resource at ${uri}.`);
}
