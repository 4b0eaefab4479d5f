import { AppError, messageOf } from './errors.ts';

/** Deeper values overflow the stack of whatever walks them later. */
export const MAX_JSON_DEPTH = 200;

export function isNestedTooDeeply(root: unknown): boolean {
  let level = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_JSON_DEPTH) return true;
    level = level.flatMap((value) =>
      typeof value === 'object' && value !== null ? Object.values(value) : [],
    );
  }
  return false;
}

/** `what` begins the error's sentence. */
export function parseJson(what: string, text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new AppError('BAD_REQUEST', `${what} is not valid JSON: ${messageOf(cause)}`, { cause });
  }
  if (!isNestedTooDeeply(value)) return value;
  throw new AppError('BAD_REQUEST', `${what} is nested more than ${MAX_JSON_DEPTH} levels deep.`);
}
