import { stringify } from 'csv-stringify/sync';
import type { FeedbackEvent } from '../../contracts/feedback.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { ExportQuery } from '../../contracts/learning.ts';
import { requireScope } from '../identity/access.ts';
import type { Store } from '../store/store.ts';
import { scoreOf } from './enriching.ts';
import { allFeedback } from './privacy.ts';

const COLUMNS: Record<string, (event: FeedbackEvent) => unknown> = {
  id: ({ id }) => id,
  timestamp: ({ timestamp }) => timestamp,
  modalType: ({ modalType }) => modalType,
  about: ({ workProduct }) => workProduct.summary,
  pipelineId: ({ pipelineId }) => pipelineId,
  pipelineStage: ({ pipelineStage }) => pipelineStage,
  decision: ({ feedback }) => feedback.decision?.decision,
  reason: ({ feedback }) => feedback.decision?.reason,
  score: ({ feedback }) => scoreOf(feedback),
  predictedChance: ({ workProduct }) => workProduct.bubaConfidence,
  predictedScore: ({ workProduct }) => workProduct.bubaScorePrediction,
  themes: ({ meta }) => meta.extractedThemes?.join('; '),
  timeToDecisionMs: ({ meta }) => meta.timeToDecisionMs,
  feedback: ({ feedback }) => feedback,
  meta: ({ meta }) => meta,
};

function asCsv(events: FeedbackEvent[]): string {
  const rows = events.map((event) => Object.values(COLUMNS).map((read) => read(event)));
  // A spreadsheet needs the BOM to read UTF-8, and would run a reason that starts with `=`.
  return stringify([Object.keys(COLUMNS), ...rows], { bom: true, escape_formulas: true });
}

export async function exportFeedback(
  { db }: Store,
  actor: Actor,
  { format }: ExportQuery,
): Promise<{ name: string; mediaType: string; content: string }> {
  requireScope(actor, 'feedback:read');
  const events = (await Array.fromAsync(allFeedback(db, actor))).flat();
  const name = `feedback.${format}`;
  if (format === 'csv') return { name, mediaType: 'text/csv', content: asCsv(events) };
  const content = events.map((event) => `${JSON.stringify(event)}\n`).join('');
  return { name, mediaType: 'application/x-ndjson', content };
}
