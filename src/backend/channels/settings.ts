// A service's settings, as variables in the environment or in `config.yaml`.
import type * as z from 'zod';
import { AppError, invalid } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import { setInDocument } from '../config/yaml-file.ts';

export type Variables<Value> = Record<keyof Value, string>;

/** YAML reads +15555550123 as a number. */
export function asPhone(text: string | undefined): string | undefined {
  return text?.replace(/^(?=\d)/, '+');
}

/** A fault names the variable. */
export function parseSettings<Value>(
  schema: z.ZodType<Value>,
  variables: Variables<Value>,
  values: Record<keyof Value, unknown>,
): Value {
  const { data, error } = schema.safeParse(values);
  if (!error) return data;
  const field = error.issues[0]?.path[0] as keyof Value;
  const fault = values[field] === undefined ? 'It is not set' : error.issues[0]?.message;
  throw invalid(variables[field], `${variables[field]}: ${fault}.`);
}

/** For callers that only ask whether a service is there. A broken one is, and says why when used. */
export function isSet(config: Config, variable: string): boolean {
  try {
    return config.get(variable) !== undefined;
  } catch {
    return Boolean(config.env[variable]);
  }
}

/** Null removes them all. */
export function saveSettings<Value extends object>(
  config: Config,
  variables: Variables<Value>,
  value: Value | null,
): void {
  const entries = Object.entries(variables) as [keyof Value, string][];
  const fixed = entries.find(
    ([field, name]) => config.env[name] && config.env[name] !== String(value?.[field]),
  );
  if (fixed)
    throw new AppError('CONFLICT', `${fixed[1]} is set in the environment. Change it there.`);
  config.edit((document) => {
    for (const [field, name] of entries) {
      const each = value?.[field] ?? null;
      if (each !== null) setInDocument(document, [name], each);
      else if (document.has(name)) document.delete(name);
    }
  });
}
