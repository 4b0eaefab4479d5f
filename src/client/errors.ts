import type { ApiError, ErrorCode } from '../contracts/errors.ts';

/** `UNREACHABLE` means that no reply came, so the request may or may not have taken effect. */
export type FailureCode = ErrorCode | 'UNREACHABLE';

export class RequestError extends Error {
  override readonly name = 'RequestError';
  readonly code: FailureCode;
  readonly field: string | undefined;

  constructor(code: FailureCode, message: string, options: ErrorOptions & { field?: string } = {}) {
    super(message, options);
    this.code = code;
    this.field = options.field;
  }
}

function isApiError(value: unknown): value is ApiError {
  return typeof (value as Partial<ApiError> | null)?.error?.message === 'string';
}

/** Turns whatever the generated client threw into an error that names its cause. */
export function toRequestError(thrown: unknown, response: Response | undefined): RequestError {
  if (thrown instanceof RequestError) return thrown;
  if (isApiError(thrown)) {
    const { code, message, field } = thrown.error;
    return new RequestError(code, message, { field });
  }
  if (response && !response.ok) {
    const message = `The server answered with status ${response.status}.`;
    return new RequestError('SERVICE_UNAVAILABLE', message, { cause: thrown });
  }
  return new RequestError('UNREACHABLE', 'GooseFactory cannot be reached right now.', {
    cause: thrown,
  });
}

export function failedWith(error: unknown, code: FailureCode): boolean {
  return error instanceof RequestError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
