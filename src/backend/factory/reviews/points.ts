// A modal's feedback in words, for the builder or the model that must act on it.
import type { FeedbackPayload } from '../../../contracts/feedback.ts';
import type { BatchExtras } from '../../../contracts/modal.ts';
import { TOOL_ITEM } from '../../../contracts/modal-messages.ts';
import { oneLine, shorten } from '../../base/text.ts';
import type { Subject } from './subject.ts';

type Annotation = NonNullable<FeedbackPayload['annotations']>[number];
type Maybe = string | false | undefined;

const GOOD_SCORE = 7;
const MAX_QUOTE = 160;

const present = (texts: Maybe[]): string[] => texts.filter((text): text is string => Boolean(text));
const sentenceOf = (...parts: Maybe[]): string => present(parts).join(': ');
const toolName = (id: string): string => id.slice(TOOL_ITEM.length);

/** The reader may not have the file, so the line is quoted. In an outline, its heading is. */
function quoteOf({ documents }: Subject, { file, lineStart = 0 }: Annotation['target']): Maybe {
  const shown = documents.find(
    ({ name, path = name, format }) => path === file && format !== 'diff',
  );
  const lines = shown?.text.split('\n').slice(0, lineStart) ?? [];
  const line =
    shown?.format === 'outline' ? lines.findLast((each) => /^\S/.test(each)) : lines[lineStart - 1];
  return line?.trim() && `"${shorten(oneLine(line), MAX_QUOTE)}"`;
}

function annotationPoint(subject: Subject, { type, severity, target, text }: Annotation): string {
  const { file, lineStart, lineEnd = lineStart, region } = target;
  const lines =
    lineStart !== undefined && (lineEnd === lineStart ? `${lineStart}` : `${lineStart}-${lineEnd}`);
  const place = present([file, lines]).join(':');
  const kind = `(${present([type, severity, region]).join(', ')})`;
  return sentenceOf(present([place, !region && quoteOf(subject, target), kind]).join(' '), text);
}

function checkPoints({ checklistItems = [] }: Subject, { checklist }: FeedbackPayload): string[] {
  return checklistItems
    .filter(({ id }) => checklist?.checks[id] === false)
    .map(({ id, label }) => sentenceOf(`Not met: "${label}"`, checklist?.notes[id]));
}

function toolPoints(
  { batchDecisions = [], ranking }: FeedbackPayload,
  { reasons }: BatchExtras,
): string[] {
  const isTool = (id: string): boolean => id.startsWith(TOOL_ITEM);
  const rejected = batchDecisions.filter(
    ({ itemId, decision }) => isTool(itemId) && decision === 'reject',
  );
  const notes = Object.entries(ranking?.perItemNotes ?? {}).filter(([id]) => isTool(id));
  return [
    ...rejected.map(({ itemId }) =>
      sentenceOf(`Rework the tool ${toolName(itemId)}`, reasons?.[itemId]),
    ),
    ...notes.map(([id, note]) => sentenceOf(`The tool ${toolName(id)}`, note)),
  ];
}

/** What should change. With an approval, these are its conditions. */
export function pointsOf(
  subject: Subject,
  feedback: FeedbackPayload,
  extras: BatchExtras,
): string[] {
  const { decision, annotations = [], scores = [], freeText, retrospective } = feedback;
  const notes = (lead: string, given: NonNullable<typeof retrospective>['start'] = []): string[] =>
    given.map(({ text, priority }) =>
      sentenceOf(priority === 'urgent' ? `${lead}, urgently` : lead, text),
    );
  return present([
    ...(decision?.blockers ?? []),
    ...annotations.map((each) => each.type !== 'praise' && annotationPoint(subject, each)),
    ...checkPoints(subject, feedback),
    ...toolPoints(feedback, extras),
    ...scores.map(
      ({ dimension, score, comment }) => comment && `${dimension}, ${score}/10: ${comment}`,
    ),
    freeText?.disliked,
    ...notes('Start', retrospective?.start),
    ...notes('Stop', retrospective?.stop),
    ...(decision?.suggestions ?? []),
  ]);
}

/** Why it was sent back: the person's reason, then what their ratings say. */
export function reasonsOf({ comparison: sides }: Subject, feedback: FeedbackPayload): string[] {
  const {
    decision,
    scores = [],
    comparison,
    temperature,
    confidence,
    estimation,
    ranking,
  } = feedback;
  const low = scores.filter(({ score, comment }) => score < GOOD_SCORE && !comment);
  const list = (lead: string, items: string[] | undefined): Maybe =>
    Boolean(items?.length) && `${lead}: ${items?.join(', ')}.`;
  const tools = ranking?.finalRanking.filter((id) => id.startsWith(TOOL_ITEM)).map(toolName);
  return present([
    decision?.reason,
    feedback.freeText?.generalNotes,
    list('It is about', decision?.tags),
    list(
      'Low scores',
      low.map(({ dimension, score }) => `${dimension} ${score}/10`),
    ),
    comparison?.preferred === 'A' && `What was there before is better (${sides?.names[0]}).`,
    comparison?.preferred === 'A' && list('It is better on', comparison.winningFactors),
    comparison?.preferred === 'neither' && 'Neither this nor what was there before will do.',
    temperature && list(`The reviewer is ${temperature.zone} about`, temperature.drivers),
    confidence?.lowConfidenceReason && `The reviewer is unsure: ${confidence.lowConfidenceReason}`,
    estimation?.context && `The work left: ${estimation.context}`,
    list('The tools, most important first', tools),
    list(
      'Keep',
      [
        feedback.freeText?.liked ?? [],
        ...(feedback.retrospective?.continue_.map(({ text }) => text) ?? []),
      ].flat(),
    ),
  ]);
}
