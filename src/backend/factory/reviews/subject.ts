import type { FactoryModalContext, ModalDimension, ModalItem } from '../../../contracts/modal.ts';
import type { ReviewDetails, ReviewDocument, TextFormat } from '../../../contracts/modal.ts';
import { shorten } from '../../base/text.ts';

const MAX_DOCUMENT_CHARS = 60_000;

type FromContract = 'testResults' | 'diffSummary' | 'checklistItems' | 'persona';

/** All that a modal can show of a task. What the task does not have is left out. */
export interface Subject
  extends
    Pick<FactoryModalContext, FromContract | 'estimationQuestion'>,
    Pick<ReviewDetails, 'choices' | 'approvedElsewhere'> {
  /** In place of the task's summary. */
  preview?: string;
  facts?: (string | undefined | false)[];
  warnings?: (string | undefined | false)[];
  documents: ReviewDocument[];
  dimensions?: ModalDimension[];
  comparison?: { names: [string, string]; before: string; after: string };
  tools?: ModalItem[];
}

/** Nothing for an empty text, so that it can be spread into a list. */
export function documentOf(
  name: string,
  format: TextFormat,
  text: string | undefined,
  path?: string,
): ReviewDocument[] {
  if (!text?.trim()) return [];
  const shown = shorten(text, MAX_DOCUMENT_CHARS);
  const cut = shown === text ? undefined : text.length - shown.length + 1;
  return [{ name, format, text: shown, path, cut }];
}

/** The two sides of a patch, as far as its hunks show them. */
export function comparisonOf(document: ReviewDocument | undefined): Subject['comparison'] {
  if (document?.format !== 'diff') return undefined;
  const lines = document.text.split('\n');
  const hunks = lines.slice(lines.findIndex((line) => line.startsWith('@@')));
  const side = (sign: string): string =>
    hunks.flatMap((line) => (line[0] === sign || line[0] === ' ' ? line.slice(1) : [])).join('\n');
  const [before, after] = [side('-'), side('+')];
  if (!before || !after) return undefined;
  return { names: [`${document.name} now`, 'With the change'], before, after };
}

export function dimension(
  id: ModalDimension['id'],
  name: string,
  weight: number,
  description: string,
): ModalDimension {
  return { id, name, weight, description };
}
