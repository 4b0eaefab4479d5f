import * as z from 'zod';
import type { JsonObject } from '../../../contracts/common.ts';
import type { ToolAnnotations, ToolPreview, ToolResult } from '../../../contracts/tool.ts';
import { parseInput } from '../../base/errors.ts';
import type { Paths } from '../../config/paths.ts';
import type { Variables } from '../config/variables.ts';
import type { Children } from '../process/children.ts';

/** Where a built-in's tools work. */
export interface Workplace {
  cwd: string;
  paths: Paths;
  children: Children;
  variables: Variables;
  /** In seconds. */
  timeout: number;
}

export interface Run extends Workplace {
  signal: AbortSignal;
  /** Shows the person more of what the tool prints. */
  print(text: string): void;
}

interface ToolDefinition<Input> {
  name: string;
  title: string;
  description: string;
  annotations: ToolAnnotations;
  /** What it throws becomes an error result. */
  run(input: Input, run: Run): Promise<ToolResult>;
  preview?(input: Input, place: Workplace): Promise<ToolPreview | undefined>;
}

export interface BuiltInTool extends ToolDefinition<JsonObject> {
  inputSchema: { type: 'object' };
}

export interface BuiltIn {
  instructions: string;
  /** Whether Goose names its tools without the `key__` prefix. */
  bareNames: boolean;
  tools: readonly BuiltInTool[];
}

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

export function textResult(text: string, isError = false): ToolResult {
  return { content: [{ type: 'text', text }], ...(isError && { isError }) };
}
