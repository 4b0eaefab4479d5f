// A text classifier that speaks Hugging Face's inference format.
import * as z from 'zod';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { shorten } from '../../base/text.ts';
import type { Agent } from '../agent.ts';
import type { Finding } from './patterns.ts';

const TIMEOUT_MS = 5000;
const MAX_TEXT = 8000;
const UNSAFE = new Set(['INJECTION', 'LABEL_1']);
const SAFE = new Set(['SAFE', 'LABEL_0']);

const Labels = z.array(z.object({ label: z.string(), score: z.number() })).min(1);
const Reply = z.union([z.tuple([Labels], Labels).transform(([first]) => first), Labels]);

function chanceOfHarm(labels: z.infer<typeof Labels>): number {
  // Some servers give logits.
  const areChances = labels.every(({ score }) => score >= 0 && score <= 1);
  const total = labels.reduce((sum, { score }) => sum + Math.exp(score), 0);
  const chanceOf = (names: Set<string>): number | undefined => {
    const score = labels.find(({ label }) => names.has(label.toUpperCase()))?.score;
    return score === undefined || areChances ? score : Math.exp(score) / total;
  };
  return chanceOf(UNSAFE) ?? 1 - (chanceOf(SAFE) ?? 1);
}

/** If it is not set up, or fails, the patterns judge alone. */
export async function classify(
  { config, secrets }: Agent,
  kind: 'PROMPT' | 'COMMAND',
  text: string,
  signal: AbortSignal,
): Promise<Finding | undefined> {
  const prefix = `SECURITY_${kind}_CLASSIFIER`;
  const endpoint = config.get(`${prefix}_ENDPOINT`);
  if (!endpoint || !config.getFlag(`${prefix}_ENABLED`) || !text.trim()) return undefined;
  try {
    const token = await secrets.get(`${prefix}_TOKEN`);
    const response = await fetch(endpoint, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(token && { authorization: `Bearer ${token}` }),
      },
      body: JSON.stringify({ inputs: shorten(text, MAX_TEXT) }),
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
    if (!response.ok) throw new Error(`It answered ${response.status}.`);
    const confidence = chanceOfHarm(Reply.parse(await response.json()));
    return { confidence, reason: 'was flagged by the classifier' };
  } catch (error) {
    signal.throwIfAborted();
    log.warn(`The classifier at ${prefix}_ENDPOINT failed: ${messageOf(error)}`);
    return undefined;
  }
}
