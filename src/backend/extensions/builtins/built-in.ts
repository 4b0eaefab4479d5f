import * as z from 'zod';
import type { JsonObject } from '../../../contracts/common.ts';
import type { ExtensionPrompt, ExtensionResource } from '../../../contracts/extension.ts';
import type { ToolAnnotations, ToolPreview, ToolResult } from '../../../contracts/tool.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import { AppError, parseInput } from '../../base/errors.ts';
import type { Paths } from '../../config/paths.ts';
import type { Variables } from '../config/variables.ts';
import type { Children } from '../process/children.ts';
import type { CallingChat } from '../toolbox.ts';

/** Where a built-in's tools work. */
export interface Workplace {
  cwd: string;
  paths: Paths;
  children: Children;
  variables: Variables;
  /** In seconds. */
  timeout: number;
}

export interface Caller {
  /** The user whose chat it is. A page that only looks has none. */
  personId?: string;
}

/** `unasked` means that the host has no way to reach the person. */
export type Confirmation = 'yes' | 'no' | 'unasked';

export interface Run extends Workplace, Caller {
  /** An MCP client's call has none. */
  chat?: CallingChat;
  signal: AbortSignal;
  /** Ask before any change: an MCP client's answer arrives in a second run of the tool. */
  confirm(question: string): Promise<Confirmation>;
  /** Shows the person more of what the tool prints. */
  print(text: string): void;
}

interface ToolDefinition<Input> {
  name: string;
  title: string;
  description: string;
  annotations: ToolAnnotations;
  /** MCP's `_meta`, which names its app and says who may call it. */
  meta?: JsonObject;
  /** It confirms whatever it changes with the person. */
  asksItself?: true;
  /** What it throws becomes an error result. */
  run(input: Input, run: Run): Promise<ToolResult>;
  preview?(input: Input, place: Workplace): Promise<ToolPreview | undefined>;
}

export interface BuiltInTool extends ToolDefinition<JsonObject> {
  inputSchema: { type: 'object' };
}

export interface BuiltInPrompt extends ExtensionPrompt {
  write(input: Record<string, string>, caller: Caller): Promise<string>;
}

export interface BuiltInResource extends ExtensionResource {
  /** `value` is what stands for the template's one variable. */
  read(value: string, caller: Caller): Promise<string>;
}

export interface BuiltIn {
  instructions: string;
  /** What it adds to them from files that may change. It is read at the start of each turn. */
  briefing?(place: Workplace): Promise<string>;
  /** Whether Goose names its tools without the `key__` prefix. */
  bareNames: boolean;
  tools: readonly BuiltInTool[];
  prompts?: readonly BuiltInPrompt[];
  resources?: readonly BuiltInResource[];
  /** Tells the URI of each resource that changes. */
  watch?(changed: (uri: string) => void): Unsubscribe;
}

export type BuiltInLoaders = Record<string, () => Promise<BuiltIn>>;

/** The schema parses the arguments, so the tool's own code sees only typed values. */
export function defineTool<Schema extends z.ZodObject>(
  schema: Schema,
  { run, preview, ...facts }: ToolDefinition<z.output<Schema>>,
): BuiltInTool {
  const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  const parse = (input: JsonObject): z.output<Schema> => {
    // Models often send null for an argument that they mean to leave out.
    const given = Object.entries(input).filter(([, value]) => value !== null);
    return parseInput(schema, Object.fromEntries(given));
  };
  return {
    ...facts,
    inputSchema: { ...inputSchema, type: 'object' },
    run: async (input, context) => run(parse(input), context),
    preview: async (input, place) => preview?.(parse(input), place),
  };
}

export function chatOf({ chat }: Run): CallingChat {
  if (chat) return chat;
  throw new AppError('CONFLICT', 'This tool works only in a chat in GooseFactory.');
}

export function textResult(text: string, isError = false): ToolResult {
  return { content: [{ type: 'text', text }], ...(isError && { isError }) };
}
