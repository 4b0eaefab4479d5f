import type * as z from 'zod';
import type { ErrorCode } from '../../contracts/errors.ts';
import { log } from './log.ts';

interface AppErrorOptions {
  field?: string;
  details?: Record<string, unknown>;
  cause?: unknown;
}

/** A failure whose message is meant for the person. Every edge shows it as it is. */
export class AppError extends Error {
  readonly code: ErrorCode;
  readonly field: string | undefined;
  readonly details: Record<string, unknown> | undefined;

  constructor(code: ErrorCode, message: string, options: AppErrorOptions = {}) {
    super(message, { cause: options.cause });
    this.name = 'AppError';
    this.code = code;
    this.field = options.field;
    this.details = options.details;
  }
}

export function notFound(what: string, id: string): AppError {
  return new AppError('NOT_FOUND', `There is no ${what} with the id ${id}.`);
}

export function invalid(field: string, message: string): AppError {
  return new AppError('VALIDATION_ERROR', message, { field });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const DISK_FAULTS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
};

/** A system error that the person can mend, in their words. */
export function diskFaultOf(error: unknown): string | undefined {
  const { code = '', path } = (error ?? {}) as NodeJS.ErrnoException;
  const fault = Object.hasOwn(DISK_FAULTS, code) ? DISK_FAULTS[code] : undefined;
  return fault && path ? `${fault} at ${path}` : fault;
}

export function foreseen(error: unknown): AppError | undefined {
  if (error instanceof AppError) return error;
  const fault = diskFaultOf(error);
  if (!fault) return undefined;
  return new AppError('SERVICE_UNAVAILABLE', `That could not be done: ${fault}.`, { cause: error });
}

/** What an edge reports. A failure that nobody foresaw is also logged, with its stack. */
export function asAppError(error: unknown, logged?: Record<string, unknown>): AppError {
  const known = foreseen(error);
  if (known) return known;
  log.error('A request failed', { error, ...logged });
  return new AppError('INTERNAL_ERROR', `GooseFactory failed: ${messageOf(error)}`, {
    cause: error,
  });
}

/** Whether this is a Node system error with that code, such as `ENOENT`. */
export function hasCode(error: unknown, code: string): boolean {
  return error instanceof Error && 'code' in error && error.code === code;
}

/** Parses outside data, and names the first field at fault. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const { path = [], message = 'Invalid input' } = parsed.error.issues[0] ?? {};
  const field = path.join('.');
  throw field ? invalid(field, `${field}: ${message}`) : new AppError('VALIDATION_ERROR', message);
}
