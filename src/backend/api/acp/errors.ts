import { RequestError } from '@agentclientprotocol/sdk';
import type { ErrorCode } from '../../../contracts/errors.ts';
import { asAppError } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';

const INVALID_PARAMS = -32_602;
const INTERNAL_ERROR = -32_603;
const RESOURCE_NOT_FOUND = -32_002;

const RPC_CODES: Partial<Record<ErrorCode, number>> = {
  BAD_REQUEST: INVALID_PARAMS,
  VALIDATION_ERROR: INVALID_PARAMS,
  NOT_FOUND: RESOURCE_NOT_FOUND,
};

/** Editors show an error's message, and the SDK would replace ours with "Internal error". */
export async function translatingErrors<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { code, message } = asAppError(error);
    throw new RequestError(RPC_CODES[code] ?? INTERNAL_ERROR, redact(message));
  }
}
