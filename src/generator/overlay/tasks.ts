import { own } from '../../runtime/json.ts';
import { inputOf } from '../../runtime/tools/input.ts';
import { PLACEHOLDER } from '../../runtime/tools/tasks.ts';
import type { Operation, Schema, Task } from '../../runtime/types.ts';
import { titleOf } from '../catalog/names.ts';
import type { Warnings } from '../description.ts';
import { compact } from '../loose.ts';
import { SchemaReader } from '../schemas/reader.ts';
import { refusal } from '../source/limits.ts';
import type { TaskRule } from './schema.ts';

/** Checks at build time what would otherwise fail halfway through a call. */
export function readTask(
  id: string,
  rule: TaskRule,
  find: (key: string) => Operation | undefined,
  warnings: Warnings,
): Task {
  const wrong = (fault: string): Error => refusal(`The overlay's task ${id} ${fault}.`);
  const input: Schema = new SchemaReader({}, warnings).read({
    properties: rule.arguments,
    additionalProperties: false,
  });
  const known = new Set(Object.keys(rule.arguments).map((name) => `args.${name}`));
  const checkPlaceholders = (template: unknown): void => {
    for (const [whole, path = ''] of (JSON.stringify(template) ?? '').matchAll(PLACEHOLDER)) {
      if (!known.has(path.split('.').slice(0, 2).join('.'))) {
        throw wrong(`uses ${whole}, which is not an argument or an earlier step`);
      }
    }
  };
  const calls = rule.steps.map((step) => {
    const operation = find(step.call);
    if (!operation) throw wrong(`calls "${step.call}", which is not an operation`);
    const { properties, required = [] } = inputOf(operation);
    const given = [...Object.keys(step.with), ...Object.keys(operation.fixed ?? {})];
    const unknown = Object.keys(step.with).find((name) => !own(properties, name));
    const missing = required.find(
      (name) => !given.some((each) => each === name || each.startsWith(`${name}.`)),
    );
    if (unknown)
      throw wrong(`gives ${operation.id} the argument "${unknown}", which it does not take`);
    if (missing) throw wrong(`does not give ${operation.id} its argument "${missing}"`);
    checkPlaceholders(step.with);
    if (known.has(`steps.${step.id}`)) throw wrong(`has two steps called "${step.id}"`);
    known.add(`steps.${step.id}`);
    return { step: { ...step, call: operation.id }, access: operation.access };
  });
  checkPlaceholders(rule.result);
  const strictest = (['delete', 'write'] as const).find((access) =>
    calls.some((call) => call.access === access),
  );
  return compact({
    id,
    title: rule.title ?? titleOf(id),
    description: rule.description,
    access: strictest ?? 'read',
    input,
    steps: calls.map(({ step }) => step),
    result: rule.result,
  });
}
