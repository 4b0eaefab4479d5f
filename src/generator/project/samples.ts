import { Refusal } from '../../runtime/errors.ts';
import { isObject, type JsonObject, own } from '../../runtime/json.ts';
import { conformArguments } from '../../runtime/schema/conform.ts';
import { resolve, typesOf } from '../../runtime/schema/resolve.ts';
import { offeredInputOf } from '../../runtime/tools/input.ts';
import type { Definitions, Operation, Schema } from '../../runtime/types.ts';

const MOST_VALUES = 300;
const TEXTS: Record<string, string> = {
  date: '2026-01-31',
  'date-time': '2026-01-31T09:30:00Z',
  email: 'someone@example.com',
  uri: 'https://example.com/',
  uuid: '3f2504e0-4f89-41d3-9a0c-0305e82c3301',
};

function sampleOf(given: Schema, definitions: Definitions, budget: { left: number }): unknown {
  if (--budget.left < 0) return null;
  const schema = resolve(given, definitions);
  const inner = (each: Schema = {}): unknown => sampleOf(each, definitions, budget);
  const [type] = typesOf(schema);
  if (schema.format === 'file') return { filename: 'sample.txt', base64: 'c2FtcGxl' };
  if (schema.enum) return schema.enum[0];
  if (type === 'integer' || type === 'number') {
    return Math.min(
      Math.ceil(schema.minimum ?? (schema.exclusiveMinimum ?? 0) + 1),
      schema.maximum ?? Infinity,
    );
  }
  if (type === 'boolean') return true;
  if (type === 'array')
    return Array.from({ length: Math.min(schema.minItems ?? 1, 10) }, () => inner(schema.items));
  const choice = schema.anyOf && inner(schema.anyOf[0]);
  if (type === 'object' || schema.required) {
    const needed = (schema.required ?? []).map(
      (key) => [key, own(schema.properties, key) ?? {}] as const,
    );
    const open = needed.filter(([, each]) => !resolve(each, definitions).readOnly);
    return {
      ...(isObject(choice) && choice),
      ...Object.fromEntries(open.map(([key, each]) => [key, inner(each)])),
    };
  }
  const text = 'sample'
    .padEnd(Math.min(schema.minLength ?? 0, 200), 'x')
    .slice(0, schema.maxLength);
  return choice ?? own(TEXTS, schema.format ?? '') ?? text;
}

/** The least arguments that an operation accepts, unless only a pattern tells what they are. */
export function sampleArguments(
  operation: Operation,
  definitions: Definitions,
): JsonObject | undefined {
  const input = offeredInputOf(operation, definitions);
  const sample = sampleOf(input, definitions, { left: MOST_VALUES }) as JsonObject;
  try {
    conformArguments(sample, input, definitions);
    return sample;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
