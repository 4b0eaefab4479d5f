import { messageOf, Refusal } from '../errors.ts';
import { isObject, type JsonObject, mapValues, stringifyExact, valueAt } from '../json.ts';
import type { CallContext } from '../mcp/messages.ts';
import type { Outcome } from '../results/decode.ts';
import { conformArguments } from '../schema/conform.ts';
import type { Task } from '../types.ts';
import type { Catalog } from './catalog.ts';
import type { Invoker } from './invoker.ts';

export const PLACEHOLDER = /\{\{\s*([^{}\s]+)\s*\}\}/g;

function lookUp(scope: JsonObject, path: string): unknown {
  const value = valueAt(scope, path);
  // An optional argument may be absent, but a later step cannot do without an earlier one's data.
  if (value === undefined && path.startsWith('steps.')) throw new Refusal(`${path} has no value.`);
  return value;
}

/** A string that is one placeholder takes the value's type. What is filled in is never read again. */
function fill(template: unknown, scope: JsonObject): unknown {
  if (Array.isArray(template)) return template.map((each) => fill(each, scope));
  if (isObject(template)) return mapValues(template, (each) => fill(each, scope));
  if (typeof template !== 'string') return template;
  const [first] = template.matchAll(PLACEHOLDER);
  if (first?.[0] === template) return lookUp(scope, first[1] ?? '');
  return template.replace(PLACEHOLDER, (_whole, path: string) => {
    const value = lookUp(scope, path) ?? '';
    return typeof value === 'string' ? value : stringifyExact(value);
  });
}

export async function runTask(
  task: Task,
  given: JsonObject,
  catalog: Catalog,
  invoker: Invoker,
  context: CallContext,
): Promise<Outcome> {
  const defaults = mapValues(task.input.properties ?? {}, (schema) => schema.default);
  const args = conformArguments({ ...defaults, ...given }, task.input, {});
  const steps: JsonObject = {};
  let last: Outcome = {};
  for (const [at, step] of task.steps.entries()) {
    context.progress(`Step ${at + 1} of ${task.steps.length}: ${step.call}`);
    try {
      const entry = await catalog.find(step.call);
      if (!entry) throw new Refusal(`There is no operation ${step.call}.`);
      const page = { args: fill(step.with, { args, steps }) as JsonObject };
      last = await invoker.invoke(entry.operation, page, {}, context);
      steps[step.id] = last.value ?? null;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const done = Object.keys(steps).join(', ');
      const earlier = done ? `\nThese steps had run, and were not undone: ${done}.` : '';
      throw new Refusal(`Step "${step.id}" (${step.call}) failed: ${messageOf(error)}${earlier}`);
    }
  }
  if (task.result === undefined) return { ...last, next: undefined };
  try {
    return { value: fill(task.result, { args, steps }) };
  } catch (error) {
    // The work is done, so an error would only invite the model to do it again.
    return { value: steps, notes: [`Every step ran, but ${messageOf(error)}`] };
  }
}
