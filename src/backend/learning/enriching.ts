// What is added to feedback as it is stored.
import type { EnrichedMeta, FeedbackPayload, NewFeedback } from '../../contracts/feedback.ts';
import type { Db } from '../store/schema.ts';
import { isRejection } from './remarks.ts';
import type { Remark } from './remarks.ts';
import { sentimentOf } from './wording.ts';

function timeOfDay(hour: number): EnrichedMeta['timeOfDay'] {
  if (hour < 5 || hour >= 22) return 'night';
  if (hour < 12) return 'morning';
  return hour < 17 ? 'afternoon' : 'evening';
}

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

/** From 1 to 10, if the feedback rates anything. */
export function scoreOf({ scores = [], temperature }: FeedbackPayload): number | undefined {
  const weights = scores.reduce((sum, { weight }) => sum + (weight || 1), 0);
  const total = scores.reduce((sum, { score, weight }) => sum + score * (weight || 1), 0);
  if (weights > 0) return total / weights;
  return temperature && 1 + temperature.temperature * 0.09;
}

/** The mean of what the words, the decision and the score each say. */
function sentiment(feedback: FeedbackPayload, remarks: Remark[]): number {
  const { decision, freeText } = feedback;
  const said = [decision?.reason, freeText?.liked, freeText?.generalNotes];
  const score = scoreOf(feedback);
  const signs = [
    sentimentOf([...said, ...remarks.map(({ text }) => text)].join('. ')),
    decision?.decision === 'approved' ? 0.6 : undefined,
    isRejection(feedback) ? -0.6 : undefined,
    score && (score - 5.5) / 4.5,
  ].filter((sign) => sign !== undefined);
  return rounded(signs.reduce((sum, sign) => sum + sign, 0) / (signs.length || 1));
}

/** Times are by this machine's clock and zone. */
export async function enrichment(
  db: Db,
  { sessionId, feedback, workProduct }: NewFeedback,
  at: Date,
  remarks: Remark[],
): Promise<EnrichedMeta> {
  const { earlier } = await db
    .selectFrom('feedback')
    .select(({ fn }) => fn.countAll<number>().as('earlier'))
    .where('sessionId', '=', sessionId)
    .executeTakeFirstOrThrow();
  const [score, predicted] = [scoreOf(feedback), workProduct.bubaScorePrediction];
  return {
    timeOfDay: timeOfDay(at.getHours()),
    dayOfWeek: at.toLocaleDateString('en', { weekday: 'long' }),
    sessionFatigue: earlier + 1,
    concurrentModals: 1,
    extractedThemes: [...new Set(remarks.flatMap(({ themes }) => themes))],
    sentiment: sentiment(feedback, remarks),
    actionableItems: remarks.map(({ text }) => text),
    predictionDelta: score && predicted && rounded(score - predicted),
  };
}
