/** On the safe side for prose and code. Counting bytes also covers scripts with wide characters. */
const BYTES_PER_TOKEN = 3.5;

/** About what the vendors charge for a large image. */
export const IMAGE_TOKENS = 1600;

export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);
}

/** How many characters of this text are worth about that many tokens. */
export function charactersWithin(text: string, tokens: number): number {
  return Math.floor(text.length * Math.min(1, tokens / (estimateTokens(text) || 1)));
}

/** The start and the end of a text that is over the budget, with `gap(from, to)` between. */
export function excerpt(
  text: string,
  tokens: number,
  gap: (from: number, to: number) => string,
): string {
  if (estimateTokens(text) <= tokens) return text;
  const headLength = charactersWithin(text.slice(0, tokens * 3), tokens * 0.75);
  const tailLength = charactersWithin(text.slice(-tokens), tokens * 0.2);
  const tailStart = Math.max(headLength, text.length - tailLength);
  const pieces = [text.slice(0, headLength), gap(headLength, tailStart), text.slice(tailStart)];
  return pieces.join('\n').toWellFormed();
}

/** The shares of a model's context that each thing may take, in tokens. */
export interface Budget {
  limit: number;
  /** The results of one step together. */
  stepResults: number;
  /** One message of the person's, with its attachments. */
  message: number;
  /** The latest messages, which a compaction leaves as they are. */
  recent: number;
  summary: number;
}

export function budgetFor(limit: number): Budget {
  const share = (part: number, most = Infinity): number => Math.floor(Math.min(limit * part, most));
  return {
    limit,
    stepResults: share(0.25, 60_000),
    message: share(0.35),
    recent: share(0.2),
    summary: share(0.1, 4000),
  };
}

const MAX_RESULT_TOKENS = 15_000;
const MIN_RESULT_TOKENS = 150;

export function resultBudget(budget: Budget, callsInStep: number): number {
  const share = Math.floor(budget.stepResults / callsInStep);
  return Math.max(MIN_RESULT_TOKENS, Math.min(MAX_RESULT_TOKENS, share));
}
