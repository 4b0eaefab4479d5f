import { AppError } from '../../backend/base/errors.ts';

export const MAX_BYTES = 128 * 1024 * 1024;
/** YAML takes far more time and memory to read than JSON. */
export const MAX_YAML_BYTES = 32 * 1024 * 1024;
export const MAX_DEPTH = 200;
/** What YAML's aliases may add. */
export const MAX_ALIASED_VALUES = 1_000_000;
export const MAX_DOCUMENTS = 2000;
export const FETCH_TIMEOUT_MS = 60_000;

export function refusal(message: string, cause?: unknown): AppError {
  return new AppError('BAD_REQUEST', message, { cause });
}

export function tooLarge(name: string, limit = MAX_BYTES): AppError {
  return refusal(`${name} is over the size limit of ${limit / 1024 / 1024} MB.`);
}

export function tooDeep(name: string, place: string): AppError {
  return refusal(`${name} is nested past the limit of ${MAX_DEPTH} levels, at ${place}.`);
}

export function placeIn(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}
